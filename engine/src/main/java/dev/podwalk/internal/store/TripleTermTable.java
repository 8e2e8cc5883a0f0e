package dev.podwalk.internal.store;

import dev.podwalk.internal.base.limit.WorkMeter;
import dev.podwalk.internal.base.quads.Segment;
import dev.podwalk.internal.base.terms.TripleTerms;
import dev.podwalk.internal.sparql.algebra.Constant;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.Term;
import dev.podwalk.internal.sparql.algebra.TripleTermPatterns;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Triple;
import org.eclipse.rdf4j.model.Value;

/**
 * The triple terms that a query's {@link Op.TripleTermPattern}s can match, each with its parts.
 * They are kept apart from the triples, since a triple term is not asserted.
 */
final class TripleTermTable {
  /** Subject, predicate, object and the term. */
  final Tuples rows;

  private final Op root;
  private final Map<Term, Op.TripleTermPattern> byVariable;
  private final Patterns patterns;
  private final Dictionary dictionary;
  private final BitSet known = new BitSet();

  TripleTermTable(Op root, Dictionary dictionary, WorkMeter meter) {
    this.root = root;
    this.rows = new Tuples(4, meter);
    this.byVariable = TripleTermPatterns.byVariable(root);
    this.patterns =
        new Patterns(root.tripleTermPatterns().stream().map(Op.TripleTermPattern::parts).toList());
    this.dictionary = dictionary;
    // A path of length zero matches its constant end, whether or not the data has it.
    pathEnds()
        .forEach(
            end -> {
              if (end instanceof Constant constant && constant.value() instanceof Triple term) {
                add(dictionary.id(term), term);
              }
            });
  }

  private Stream<Term> pathEnds() {
    return root.descendants()
        .flatMap(
            op ->
                op instanceof Op.Closure path
                    ? Stream.of(path.start(), path.end())
                    : Stream.<Term>empty());
  }

  /** Takes a term, which has this number, and those nested in it. */
  void add(int id, Triple term) {
    if (byVariable.isEmpty() || known.get(id)) {
      return;
    }
    known.set(id);
    Statement parts = TripleTerms.asStatement(term);
    if (patterns.candidates(parts).stream().anyMatch(pattern -> Patterns.matches(pattern, parts))) {
      int object = dictionary.id(term.getObject());
      rows.append(dictionary.id(term.getSubject()), dictionary.id(term.getPredicate()), object, id);
      if (term.getObject() instanceof Triple inner) {
        add(object, inner);
      }
    }
  }

  /** Takes the terms that the query's patterns find among the quads that are read in place. */
  void addIndexed(Segment segment, IndexScan scan, Function<List<Term>, int[]> keyOf) {
    if (byVariable.isEmpty()) {
      return;
    }
    // Any object may come to stand at the end of a path.
    boolean endsPath = pathEnds().anyMatch(byVariable::containsKey);
    for (Op.Pattern pattern : root.patterns()) {
      Op.TripleTermPattern parts = byVariable.get(pattern.object());
      if (parts != null || endsPath) {
        var unused =
            scan.forEach(
                keyOf.apply(pattern.terms().subList(0, 3)),
                parts != null
                        && parts.subject() instanceof Constant subject
                        && subject.value() instanceof IRI iri
                    ? about(iri, segment)
                    : TermRanges.tripleTerms(segment),
                (subject, predicate, object, source) -> {
                  if (!known.get(object)) {
                    add(object, (Triple) segment.term(object));
                  }
                  return true;
                });
      }
    }
  }

  /** Triple terms are sorted by their subjects: blank nodes, then IRIs by code point. */
  private static TermRanges about(IRI subject, Segment segment) {
    int[] sought = subject.stringValue().codePoints().toArray();
    ToIntFunction<Value> place =
        term ->
            term instanceof Triple triple && triple.getSubject() instanceof IRI iri
                ? Arrays.compare(iri.stringValue().codePoints().toArray(), sought)
                : -1;
    return TermRanges.between(
        TermRanges.first(segment, term -> place.applyAsInt(term) >= 0),
        TermRanges.first(segment, term -> place.applyAsInt(term) > 0));
  }
}
