package dev.podwalk.solid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.podwalk.InvalidQueryException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GraphManagementTest extends PlannedUpdates {
  @BeforeEach
  void fill() {
    pod.put("/a", ":x :p 1 .").put("/b", ":x :p 2 .").put("/c/d", "[] :p 3 .");
    pod.put("/torn", ":x :p 4, <a b> .");
    answer("/down", 500, "text/plain", "", "");
    answer("/photo", 200, "image/png", "", "");
    answer("/quads", 200, "application/trig", "<#g> { <#a> <#b> 1 }", "");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "CREATE GRAPH <new>                      | [/new]",
        "CREATE SILENT GRAPH <a>                 | []",
        "DROP GRAPH <a>                          | [/a -[x p 1]]",
        "DROP SILENT GRAPH <new>                 | []",
        "CLEAR GRAPH <a>                         | [/a -[x p 1]]",
        "LOAD <a#it> INTO GRAPH <new>            | [/new +[x p 1]]",
        "ADD <a> TO GRAPH <b>                    | [/b +[x p 1]]",
        "COPY <a> TO <b>                         | [/b -[x p 2] +[x p 1]]",
        "MOVE <a> TO <b>                         | [/a -[x p 1], /b -[x p 2] +[x p 1]]",
        "MOVE <a> TO <a>                         | []",
        "COPY SILENT <new> TO <b>                | []",
        "MOVE SILENT <a> TO <down>               | []",
        "LOAD SILENT <urn:nowhere>               | []",
        "CREATE GRAPH <new> ; DROP GRAPH <new>   | []",
        "MOVE <a> TO <new> ; MOVE <new> TO <a>   | []",
        "ADD <c/d> TO <new> ; ADD <c/d> TO <new> | [/new +[_ p 3, _ p 3]]",
        "DROP GRAPH <a> ; INSERT { <b> :q 1 } WHERE { GRAPH <a> { :x :p ?o } } | [/a -[x p 1]]",
        "CREATE GRAPH <e> ; INSERT { <b> :q 1 } WHERE { GRAPH <e> {} } | [/b +[/b q 1], /e]"
      })
  void documentsAreGraphs(String text, String changes) {
    assertThat(plan(text)).hasToString(changes);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "CREATE GRAPH <a>                 | /a exists already",
        "CREATE GRAPH <photo>             | /photo exists already",
        "DROP GRAPH <new>                 | /new does not exist",
        "DROP GRAPH <a> ; CLEAR GRAPH <a> | /a does not exist",
        "COPY <new> TO <b>                | /new does not exist",
        "COPY <down> TO <b>               | /down answered 500",
        "COPY <torn> TO <b>               | /torn could not be read whole",
        "MOVE <torn> TO <new>             | /torn could not be read whole",
        "MOVE <quads> TO <new>            | holds more than triples",
        "MOVE <a> TO <down>               | /down answered 500",
        "DROP GRAPH <photo>               | is not RDF",
        "DROP GRAPH <a#it>                | a part of a document",
        "DROP GRAPH <c/>                  | a container with members",
        "CLEAR GRAPH <c/>                 | is a container",
        "LOAD <a>                         | Add INTO GRAPH",
        "LOAD SILENT <a>                  | Add INTO GRAPH"
      })
  void aFailedOperationStopsTheUpdateEvenIfTheUserInsists(String text, String why) {
    assertThat(refusal(update("INSERT DATA { <b> :q 1 } ; " + text).insist(true)))
        .hasMessageContaining(why);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "CLEAR GRAPH <b> ; LOAD SILENT <down> INTO GRAPH <b>",
        "COPY SILENT <a> TO <down> ; DROP GRAPH <a>",
        "ADD <torn> TO <b> ; DROP GRAPH <torn>"
      })
  void aCopyThatFellShortHoldsBackTheDeletionBesideIt(String text) {
    assertThat(refusal(update(text))).hasMessageContaining("insist(true)");
  }

  @Test
  void aContainerCanBeDroppedAfterItsMembers() {
    assertThat(plan("DROP GRAPH <c/d> ; DROP GRAPH <c/>")).hasSize(2);
  }

  @Test
  void aSourceIsNotOpenedForWriting() {
    try (var other = new WritablePod()) {
      other.put("/list", "<#it> :p 1 .");
      String load = "LOAD <" + other.url("/list") + "> INTO GRAPH <new> ; ";
      Update update = update(load + "INSERT { ?s :q 1 } WHERE { GRAPH <new> { ?s :p 1 } }");
      assertThat(refusal(update.onlyOrigin(other.url("/")))).hasMessageContaining("trustOrigin(");
      assertThat(other.writes).isEmpty();
    }
  }

  @Test
  void twoOperationsCannotShareABlankNodeInTheirData() {
    assertThatThrownBy(update("INSERT DATA { <a> :p _:b } ; INSERT DATA { <a> :q _:b }")::run)
        .isInstanceOf(InvalidQueryException.class)
        .hasMessageContaining("_:b");
  }
}
