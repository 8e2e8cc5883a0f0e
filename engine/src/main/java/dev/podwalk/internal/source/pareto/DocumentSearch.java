package dev.podwalk.internal.source.pareto;

import dev.podwalk.internal.base.quads.Segment;
import dev.podwalk.internal.base.quads.SortedQuads;
import dev.podwalk.internal.base.terms.LiteralForms;
import dev.podwalk.internal.web.index.QuadIndex;
import java.util.BitSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/** Names the stored documents that have a triple of some pattern, from the index of quads. */
final class DocumentSearch {
  private final QuadIndex index;

  DocumentSearch(QuadIndex index) {
    this.index = index;
  }

  boolean isEmpty() {
    Segment segment = index.segment();
    return index.newer().isEmpty()
        && (segment == null || index.replaced().cardinality() == segment.documents());
  }

  /** Roughly how many triples have a predicate. Null is any. */
  long triples(@Nullable Value predicate) {
    Segment segment = index.segment();
    long inSegment =
        segment == null
            ? 0
            : rangesOf(segment, predicate).mapToLong(Segment.Predicate::triples).sum();
    return inSegment + index.newer().stream().flatMap(newer -> triplesOf(newer, predicate)).count();
  }

  Set<String> withPredicate(@Nullable Value predicate) {
    return find(predicate, true, value -> true, segment -> number -> true);
  }

  Set<String> withSubject(@Nullable Value predicate, Set<Value> subjects) {
    return find(predicate, true, subjects::contains, segment -> numbersOf(segment, subjects)::get);
  }

  /** A literal also matches its other spellings. */
  Set<String> withObject(@Nullable Value predicate, Set<Value> objects) {
    Set<String> forms =
        objects.stream()
            .filter(Value::isLiteral)
            .map(object -> LiteralForms.comparable((Literal) object))
            .collect(Collectors.toSet());
    Predicate<Value> matches =
        value ->
            value instanceof Literal literal
                ? forms.contains(LiteralForms.comparable(literal))
                : objects.contains(value);
    return find(
        predicate,
        false,
        matches,
        segment ->
            forms.isEmpty()
                ? numbersOf(segment, objects)::get
                : number -> matches.test(segment.term(number)));
  }

  /** Tests each triple's subject or object: as a value in newer documents, else by its number. */
  private Set<String> find(
      @Nullable Value predicate,
      boolean bySubject,
      Predicate<Value> matches,
      Function<Segment, IntPredicate> numberTest) {
    Set<String> urls = new TreeSet<>();
    Segment segment = index.segment();
    if (segment != null) {
      SortedQuads quads = bySubject ? segment.bySubject() : segment.byObject();
      IntPredicate wanted = numberTest.apply(segment);
      var documents = new BitSet();
      rangesOf(segment, predicate).forEach(range -> collect(quads, range, wanted, documents));
      documents.andNot(index.replaced());
      documents.stream().forEach(document -> urls.add(segment.document(document).url()));
    }
    for (QuadIndex.Newer newer : index.newer()) {
      if (triplesOf(newer, predicate)
          .map(triple -> bySubject ? triple.getSubject() : triple.getObject())
          .anyMatch(matches)) {
        urls.add(newer.document().url());
      }
    }
    return urls;
  }

  private static void collect(
      SortedQuads quads, Segment.Predicate range, IntPredicate wanted, BitSet documents) {
    int term = 0;
    boolean isWanted = false;
    for (int at = range.start(); at < range.end(); at++) {
      if (quads.first().get(at) != term) {
        term = quads.first().get(at);
        isWanted = wanted.test(term);
      }
      if (isWanted) {
        documents.set(quads.document().get(at));
      }
    }
  }

  private static BitSet numbersOf(Segment segment, Set<Value> values) {
    var numbers = new BitSet();
    values.forEach(value -> numbers.set(segment.number(value)));
    return numbers;
  }

  private static Stream<Segment.Predicate> rangesOf(Segment segment, @Nullable Value predicate) {
    int number = predicate == null ? 0 : segment.number(predicate);
    return segment.predicates().stream()
        .filter(range -> predicate == null || range.term() == number);
  }

  private static Stream<Statement> triplesOf(QuadIndex.Newer newer, @Nullable Value predicate) {
    return newer.triples().stream()
        .filter(triple -> predicate == null || predicate.equals(triple.getPredicate()));
  }
}
