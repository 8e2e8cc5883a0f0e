package dev.podwalk.internal.source.stored;

import static java.util.Objects.requireNonNull;

import dev.podwalk.internal.base.quads.Segment;
import dev.podwalk.internal.base.terms.TripleTerms;
import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.source.traversal.Seeds;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.ParsedQuery;
import dev.podwalk.internal.sparql.algebra.Term;
import dev.podwalk.internal.sparql.algebra.Variable;
import dev.podwalk.internal.store.Store;
import dev.podwalk.internal.web.index.CrawledArea;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/**
 * Tells whether a query over stored documents could need one from outside their area. If it cannot,
 * its data is whole from the start, and no demand has to be derived.
 */
public final class LinksOut {
  private final StoredView view;
  private final CrawledArea area;

  private LinksOut(StoredView view, CrawledArea area) {
    this.view = view;
    this.area = area;
  }

  /** True if a variable that joins could be an IRI outside the area, or if that cannot be told. */
  public static boolean arePossible(ParsedQuery query, StoredView view, CrawledArea area) {
    if (!query.computedLinks().isEmpty()
        || !view.alwaysRead.isEmpty()
        || !query.namedIris().stream()
            .allMatch(iri -> view.isAccepted(iri) || Seeds.isVocabulary(iri))) {
      return true;
    }
    Map<Term, Long> uses =
        query.root().patterns().stream()
            .flatMap(pattern -> Stream.of(pattern.subject(), pattern.object()))
            .collect(Collectors.groupingBy(term -> term, Collectors.counting()));
    // The steps of a path join with each other, and a BIND may copy a variable to one that joins.
    query
        .root()
        .descendants()
        .forEach(
            op -> {
              if (op instanceof Op.Closure path) {
                Stream.of(path.start(), path.end(), path.from(), path.to())
                    .forEach(term -> uses.merge(term, 2L, Long::sum));
              } else if (op instanceof Op.TripleTermPattern parts) {
                parts.terms().forEach(term -> uses.merge(term, 1L, Long::sum));
              } else if (op instanceof Op.Extend bind) {
                bind.value()
                    .parts()
                    .filter(Variable.class::isInstance)
                    .forEach(part -> uses.merge((Term) part, 1L, Long::sum));
              }
            });
    var links = new LinksOut(view, area);
    return query.root().patterns().stream()
        .anyMatch(
            pattern ->
                IntStream.of(Store.SUBJECT, Store.OBJECT)
                    .anyMatch(
                        column ->
                            pattern.terms().get(column) instanceof Variable variable
                                && uses.getOrDefault(variable, 0L) > 1
                                && links.leadOut(pattern.constantPredicate(), column)));
  }

  private boolean leadOut(@Nullable Value predicate, int column) {
    Segment segment = view.segment();
    if (segment != null && view.masks != null) {
      int number = predicate == null ? 0 : segment.number(predicate);
      if (segment.predicates().stream()
          .anyMatch(
              each ->
                  (predicate == null || each.term() == number)
                      && requireNonNull(view.masks).leadsOut(segment, each, column, area))) {
        return true;
      }
    }
    return view.acceptedNewer.stream()
        .flatMap(newer -> newer.triples().stream())
        .filter(triple -> predicate == null || predicate.equals(triple.getPredicate()))
        .map(triple -> column == Store.SUBJECT ? triple.getSubject() : triple.getObject())
        .flatMap(TripleTerms::parts)
        .anyMatch(
            term ->
                term.isIRI()
                    && Urls.isHttp(term.stringValue())
                    && !area.covers(term.stringValue()));
  }
}
