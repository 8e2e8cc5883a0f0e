package dev.podwalk.internal.source.backlinks;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.exec.OperatorContext;
import dev.podwalk.internal.source.Source;
import dev.podwalk.internal.source.demand.Demand;
import dev.podwalk.internal.source.demand.Lookup;
import dev.podwalk.internal.source.demand.Subscription;
import dev.podwalk.internal.sparql.algebra.Constant;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.Term;
import dev.podwalk.internal.sparql.algebra.Variable;
import dev.podwalk.internal.store.Dictionary;
import dev.podwalk.internal.web.index.CrawledArea;
import dev.podwalk.internal.web.index.DocumentIndex;
import dev.podwalk.internal.web.index.IndexKey;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.eclipse.rdf4j.model.Value;

/**
 * Where a finished crawl covers the seeds, the index can be probed by any position, as a fragment
 * server can. So demand starts where the query is most selective, and no pod is searched.
 */
public final class CrawledData implements Source {
  private final DocumentIndex index;

  private final CrawledArea area;
  private final boolean followsEveryLinkOut;
  private final Demand demand;
  private final Dictionary dictionary;
  private final Consumer<String> read;
  private final Consumer<String> needed;
  private final List<PatternLookup> patterns = new ArrayList<>();
  private final List<Lookup> lookups;

  /**
   * {@code read} takes the documents that the index names. {@code needed} takes the IRIs whose own
   * documents are needed, which may lie outside the crawl.
   */
  public CrawledData(
      DocumentIndex index,
      CrawledArea area,
      IndexCounts counts,
      OperatorContext context,
      Demand demand,
      Consumer<String> read,
      Consumer<String> needed,
      boolean followsEveryLinkOut) {
    this.needed = needed;
    this.area = area;
    this.followsEveryLinkOut = followsEveryLinkOut;
    this.index = index;

    this.demand = demand;
    this.dictionary = context.store().dictionary();
    this.read = read;
    var order = new SelectiveOrder(counts, context.scopes(), context.meter());
    this.lookups = demand.lookups(order);
    lookups.stream()
        .filter(lookup -> lookup.op() instanceof Op.Pattern)
        .forEach(
            lookup ->
                patterns.add(new PatternLookup(lookup, index, counts, order, read, this::readOwn)));
  }

  private void readOwn(String iri) {
    if (Urls.isHttp(iri)) {
      needed.accept(iri);
    }
  }

  @Override
  public void start() {
    Subscription subscription = demand.graph().newSubscription();
    index.unindexed(area).forEach(read);
    if (followsEveryLinkOut) {
      readPatternsThatLink();
    }
    patterns.forEach(
        pattern ->
            pattern.start((term, action) -> forEach(term, pattern.lookup, subscription, action)));
    for (Lookup lookup : lookups) {
      if (lookup.op() instanceof Op.GraphNames names) {
        if (names.graph() instanceof Variable graph && !lookup.keys().containsKey(graph)) {
          index.documents(List.of(IndexKey.EVERY_DOCUMENT), List.of()).forEach(read);
        } else {
          forEach(names.graph(), lookup, subscription, graph -> readOwn(graph.stringValue()));
        }
      }
    }
  }

  /**
   * The most selective start may lie outside, where only a link from another pattern's match leads.
   */
  private void readPatternsThatLink() {
    List<Op.Pattern> all =
        lookups.stream().flatMap(lookup -> lookup.op().patterns().stream()).toList();
    Set<Term> subjects = all.stream().map(Op.Pattern::subject).collect(Collectors.toSet());
    if (all.stream()
        .anyMatch(
            pattern ->
                pattern.object() instanceof Variable && subjects.contains(pattern.object()))) {
      index
          .documents(
              all.stream()
                  .map(
                      pattern ->
                          pattern.predicate() instanceof Constant predicate
                              ? IndexKey.ofPredicate(predicate.value())
                              : IndexKey.EVERY_DOCUMENT)
                  .toList(),
              List.of())
          .forEach(read);
    }
  }

  private void forEach(
      Term term, Lookup lookup, Subscription subscription, Consumer<Value> action) {
    if (term instanceof Constant constant) {
      action.accept(constant.value());
    } else {
      subscription.forEach(
          requireNonNull(lookup.keys().get((Variable) term)),
          key -> action.accept(requireNonNull(dictionary.value(key))));
    }
  }

  @Override
  public void advance() {
    patterns.forEach(PatternLookup::advance);
  }

  @Override
  public String explain() {
    return "\nLookups in the index of the cache\n"
        + patterns.stream().map(PatternLookup::explain).collect(joining());
  }
}
