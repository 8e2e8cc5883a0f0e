package dev.podwalk.internal.exec;

import static org.assertj.core.api.Assertions.assertThat;

import dev.podwalk.internal.sparql.algebra.Variable;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.util.Values;
import org.junit.jupiter.api.Test;

/** The steps of the example in the comment of {@link Subplan}. */
class SubplanExampleTest {
  private static final String NAMESPACE = "urn:x:";
  private static final Variable POST = new Variable("post");
  private static final Variable WHO = new Variable("who");
  private static final Variable NAME = new Variable("name");

  private final LocalQuery query =
      new LocalQuery("SELECT * { ?post <urn:x:author> ?who OPTIONAL { ?who <urn:x:name> ?name } }");
  private final List<String> seen = new ArrayList<>();

  @Test
  void matchedRowsStreamAndTheUnmatchedRowWaitsForTheEnd() {
    query.listener = row -> seen.add(text(row));

    assertThat(after("p1", "author", iri("ann"))).isEmpty();
    assertThat(after("ann", "name", Values.literal("Ann"))).containsExactly("p1 ann Ann");
    assertThat(after("p2", "author", iri("ann"))).containsExactly("p2 ann Ann");
    assertThat(after("p3", "author", iri("bob"))).isEmpty();
    query.end();
    assertThat(seen).containsExactly("p3 bob");
  }

  @Test
  void eachKeyIsPushedInsideOnceWithItsTagAndWithoutThePost() {
    Set<Variable> outer = Set.of(POST, WHO);
    var subplan =
        new Subplan(
            new Input(outer, outer, Set.of(), /* keysOnly= */ false),
            Set.of(WHO),
            Set.of(WHO, NAME),
            query.context,
            sink -> key -> seen.add(text(key) + ", tag " + key[Slots.TAG]),
            (row, inner, merged) -> {});

    subplan.accept(row("p1", "ann"));
    subplan.accept(row("p2", "ann"));
    subplan.accept(row("p3", "bob"));

    assertThat(seen).containsExactly("ann, tag 0", "bob, tag 1");
  }

  /** The rows that one more triple gives. */
  private List<String> after(String subject, String predicate, Value object) {
    seen.clear();
    query.add(
        List.of(Values.getValueFactory().createStatement(iri(subject), iri(predicate), object)));
    return List.copyOf(seen);
  }

  private int[] row(String post, String who) {
    Slots slots = query.context.slots();
    int[] row = slots.emptyRow();
    row[slots.of(POST)] = query.context.store().dictionary().id(iri(post));
    row[slots.of(WHO)] = query.context.store().dictionary().id(iri(who));
    return row;
  }

  private String text(int[] row) {
    return Stream.of(POST, WHO, NAME)
        .map(
            variable ->
                query.context.store().dictionary().value(row[query.context.slots().of(variable)]))
        .filter(Objects::nonNull)
        .map(value -> value.stringValue().replace(NAMESPACE, ""))
        .collect(Collectors.joining(" "));
  }

  private static IRI iri(String name) {
    return Values.iri(NAMESPACE + name);
  }
}
