package dev.podwalk.solid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlacementTest extends PlannedUpdates {
  @BeforeEach
  void fill() {
    pod.put("/card", "<#me> :name 'N' ; :mail 'work' ; rdfs:seeAlso <private> .");
    pod.put("/private", "<card#me> :phone 1 ; :mail 'home' .");
    pod.put("/index", "<> :lists <bo#it> . <bo#it> :name 'B' .").put("/bo", "<#it> :name 'B' .");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "<card#me> :phone 2               | [/card#me phone 2]",
        "<card#me> :phone 2, 3            | [/card#me phone 2, /card#me phone 3]",
        "<card#me> :tel ?old              | [/card#me tel 1]",
        "<card#me> :tel 2                 | [/card#me tel 2]",
        "<card#i> :phone ?old             | [/card#i phone 1]",
        "<card#me> :phone [ :is ?old ]    | [/card#me phone _, _ is 1]",
        "<card#me> :tel [ :is ?old ]      | [/card#me tel _, _ is 1]",
        "<card#me> :tel <card#t> . <card#t> :is ?old | [/card#me tel /card#t, /card#t is 1]"
      })
  void aPrivateValueIsReplacedInItsPrivateDocument(String insert, String inserted) {
    assertThat(
            plan(
                "DELETE { <card#me> :phone ?old } INSERT { "
                    + insert
                    + " } WHERE { <card#me> :phone ?old }"))
        .containsExactly("/private -[/card#me phone 1] +" + inserted);
  }

  @ParameterizedTest
  @CsvSource({
    "DELETE DATA { <card#me> :phone 1 } ; INSERT DATA { <card#me> :phone 2 }",
    "INSERT DATA { <card#me> :phone 2 } ; DELETE DATA { <card#me> :phone 1 }",
    "DELETE WHERE { <card#me> :phone ?old } ; INSERT DATA { <card#me> :phone 2 }",
    "DELETE DATA { GRAPH <private> { <card#me> :phone 1 } } ; INSERT DATA { <card#me> :phone 2 }"
  })
  void aReplacementMayTakeTwoOperations(String text) {
    assertThat(plan(text)).containsExactly("/private -[/card#me phone 1] +[/card#me phone 2]");
  }

  @Test
  void eachRowKeepsItsValueInItsOwnDocument() {
    assertThat(
            plan(
                "DELETE { <card#me> :mail ?old } INSERT { <card#me> :mail ?new } WHERE { <card#me> :mail ?old BIND(UCASE(?old) AS ?new) }"))
        .containsExactly(
            "/card -[/card#me mail work] +[/card#me mail WORK]",
            "/private -[/card#me mail home] +[/card#me mail HOME]");
  }

  @Test
  void valuesThatCannotBePairedWithTheirDocumentsAreRefused() {
    assertThatThrownBy(
            update(
                    "DELETE WHERE { <card#me> :mail ?old } ; INSERT DATA { <card#me> :mail 'a', 'b' }")
                ::run)
        .hasMessageContainingAll("/card", "/private", "GRAPH");
    assertThat(pod.writes).isEmpty();
  }

  @Test
  void anIndexGetsTheNewNameAndNothingElse() {
    assertThat(
            plan(
                "DELETE { ?c :name ?old } INSERT { ?c :name 'C' ; :note 'secret' } WHERE { <index> :lists ?c . ?c :name ?old }"))
        .containsExactly(
            "/bo -[/bo#it name B] +[/bo#it name C, /bo#it note secret]",
            "/index -[/bo#it name B] +[/bo#it name C]");
  }

  @Test
  void eachDocumentGetsABlankValueOfItsOwn() {
    assertThat(
            plan(
                "DELETE { ?c :name ?old } INSERT { ?c :name [ :is ?old ] } WHERE { <index> :lists ?c . ?c :name ?old }"))
        .containsExactly(
            "/bo -[/bo#it name B] +[/bo#it name _, _ is B]",
            "/index -[/bo#it name B] +[/bo#it name _, _ is B]");
  }

  @Test
  void aRenamedSubjectMovesToItsNewDocumentAndStaysInTheIndex() {
    assertThat(
            plan(
                "DELETE { ?c :name ?name } INSERT { <cy#it> :name ?name } WHERE { <index> :lists ?c . ?c :name ?name }"))
        .containsExactly(
            "/bo -[/bo#it name B]",
            "/cy +[/cy#it name B]",
            "/index -[/bo#it name B] +[/cy#it name B]");
  }

  @Test
  void aTripleAboutAPhotoIsInItsDescription() {
    answer("/photo", 200, "image/png", "", "<photo.meta>; rel=\"describedby\"");
    pod.put("/photo.meta", "<photo> :shows 1 .");
    assertThat(plan("INSERT DATA { <photo> :by 2 }")).containsExactly("/photo.meta +[/photo by 2]");
    assertThat(plan("DELETE DATA { <photo> :shows 1 }"))
        .containsExactly("/photo.meta -[/photo shows 1]");
  }

  @ParameterizedTest
  @CsvSource({"INSERT", "DELETE"})
  void aGraphInsideADocumentIsRefused(String verb) {
    answer("/paper", 200, "application/trig", "<#draft> { <#a> <urn:x:p> 1 }", "");
    assertThat(refusal(update(verb + " DATA { GRAPH <paper#draft> { <paper#a> :p 1 } }")))
        .hasMessageContaining("a graph inside a document");
  }

  @Test
  void withAMissingDocumentTheDefaultGraphIsEmpty() {
    String set =
        "WITH <new> DELETE { :x :p ?v } INSERT { :x :p 5 } WHERE { OPTIONAL { :x :p ?v } }";
    assertThat(plan(set)).containsExactly("/new +[x p 5]");
    assertThat(plan(update(set).seed(pod.url("/bo")))).containsExactly("/new +[x p 5]");
  }

  @ParameterizedTest
  @CsvSource({
    "<soup#it> :steps/rdf:rest* ?last . ?last rdf:rest rdf:nil",
    "<soup#it> :steps ?last ; :state <https://terms.example/Done>",
    "?last a :Soup ; :by foaf:Agent . <soup#it> :steps ?steps"
  })
  void theDocumentOfAMereConstantIsNotNeeded(String where) {
    pod.put(
        "/soup",
        "<#it> a :Soup ; :steps (1) ; :state <https://terms.example/Done> ; :by foaf:Agent .");
    assertThat(plan("INSERT { <soup#it> :p 1 } WHERE { " + where + " }")).hasSize(1);
  }

  @Test
  void aConstantIsNeededIfTheWhereAlsoAsksAboutIt() {
    pod.put("/soup", "<#it> :state <https://terms.example/Done> .");
    assertThat(
            refusal(
                update(
                    "INSERT { <soup#it> :p 1 } WHERE { <soup#it> :state <https://terms.example/Done>, ?state FILTER NOT EXISTS { ?state :final true } }")))
        .hasMessageContaining("terms.example");
  }
}
