package dev.podwalk.internal.source.stored;

import static java.util.Objects.requireNonNull;

import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.exec.OperatorContext;
import dev.podwalk.internal.source.Source;
import dev.podwalk.internal.source.demand.Demand;
import dev.podwalk.internal.source.demand.Lookup;
import dev.podwalk.internal.source.demand.Subscription;
import dev.podwalk.internal.sparql.algebra.Constant;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.Printer;
import dev.podwalk.internal.sparql.algebra.Term;
import dev.podwalk.internal.sparql.algebra.Variable;
import dev.podwalk.internal.store.Store;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.stream.Collectors;
import org.eclipse.rdf4j.model.IRI;
import org.jspecify.annotations.Nullable;

/**
 * Has the traversal read those unconfirmed documents that hold a triple in demand. The index can be
 * probed by any position, so demand starts where the query is most selective, and no pod is
 * searched.
 */
public final class UnconfirmedDocuments implements Source {
  private final Demand demand;
  private final Store store;
  private final DocumentFinder finder;
  private final Consumer<String> needed;
  private final boolean followsEveryLinkOut;
  private final SelectiveOrder order;
  private final List<Lookup> lookups;

  /**
   * @param read takes the documents that the index names
   * @param needed takes the IRIs whose own documents are needed, which need not be stored
   * @param followsEveryLinkOut whether the most selective start may lie outside what is stored
   */
  public UnconfirmedDocuments(
      StoredView view,
      IndexCounts counts,
      OperatorContext context,
      Demand demand,
      Consumer<String> read,
      Consumer<String> needed,
      boolean followsEveryLinkOut) {
    this.demand = demand;
    this.store = context.store();
    this.finder = new DocumentFinder(view, store, read);
    this.needed = needed;
    this.followsEveryLinkOut = followsEveryLinkOut;
    this.order = new SelectiveOrder(counts, context.scopes(), context.meter());
    this.lookups = demand.lookups(order);
  }

  @Override
  public void start() {
    Subscription subscription = demand.graph().newSubscription();
    boolean readsAllMatches = followsEveryLinkOut && followsALink();
    for (Lookup lookup : lookups) {
      if (lookup.op() instanceof Op.Pattern pattern) {
        subscribe(pattern, lookup, subscription);
        if (readsAllMatches) {
          finder.readWith(keyOf(pattern));
        }
      } else if (lookup.op() instanceof Op.GraphNames names && isKnown(names.graph(), lookup)) {
        forEachKey(names.graph(), lookup, subscription, this::readOwn);
      } else if (lookup.op() instanceof Op.GraphNames) {
        finder.readAll();
      }
    }
  }

  private boolean followsALink() {
    List<Op.Pattern> all =
        lookups.stream().flatMap(lookup -> lookup.op().patterns().stream()).toList();
    Set<Term> subjects = all.stream().map(Op.Pattern::subject).collect(Collectors.toSet());
    return store.hasTripleTermPatterns()
        || all.stream()
            .anyMatch(
                pattern ->
                    pattern.object() instanceof Variable && subjects.contains(pattern.object()));
  }

  private void subscribe(Op.Pattern pattern, Lookup lookup, Subscription subscription) {
    int column = entryOf(pattern, lookup);
    int[] constants = keyOf(pattern);
    if (column == Store.GRAPH) {
      forEachKey(requireNonNull(pattern.graph()), lookup, subscription, this::readOwn);
    } else if (!isKnown(pattern.terms().get(column), lookup)) {
      finder.readWith(constants);
    } else {
      forEachKey(
          pattern.terms().get(column),
          lookup,
          subscription,
          term -> {
            int[] key = constants.clone();
            key[column] = term;
            finder.readWith(key);
            if (column == Store.SUBJECT) {
              readOwn(term);
            }
          });
    }
  }

  private int[] keyOf(Op.Pattern pattern) {
    return Arrays.copyOf(store.key(pattern.terms()), 3);
  }

  /** The column by whose keys a pattern is looked up. */
  private int entryOf(Op.Pattern pattern, Lookup lookup) {
    if (isKnown(pattern.graph(), lookup)) {
      return Store.GRAPH;
    }
    if (!(pattern.subject() instanceof Variable subject)) {
      return Store.SUBJECT;
    }
    if (!isKnown(pattern.object(), lookup)) {
      return isKnown(subject, lookup) ? Store.SUBJECT : Store.PREDICATE;
    }
    double byObject =
        pattern.object() instanceof Variable object
            ? order.matches(pattern, object, order.keys(pattern, object))
            : order.size(pattern);
    return isKnown(subject, lookup)
            && order.keys(pattern, subject) <= Math.max(SelectiveOrder.FEW, byObject)
        ? Store.SUBJECT
        : Store.OBJECT;
  }

  private static boolean isKnown(@Nullable Term term, Lookup lookup) {
    return term instanceof Constant
        || (term instanceof Variable variable && lookup.keys().containsKey(variable));
  }

  private void forEachKey(Term term, Lookup lookup, Subscription subscription, IntConsumer action) {
    if (term instanceof Constant constant) {
      action.accept(store.dictionary().id(constant.value()));
    } else {
      subscription.forEach(requireNonNull(lookup.keys().get((Variable) term)), action);
    }
  }

  private void readOwn(int term) {
    if (store.dictionary().value(term) instanceof IRI iri && Urls.isHttp(iri.stringValue())) {
      needed.accept(iri.stringValue());
    }
  }

  @Override
  public void advance() {}

  @Override
  public String explain() {
    var text = new StringBuilder("\nLookups in the index of the cache\n");
    for (Lookup lookup : lookups) {
      if (lookup.op() instanceof Op.Pattern pattern) {
        text.append("  by ")
            .append(
                List.of("subject", "predicate", "object", "graph").get(entryOf(pattern, lookup)))
            .append(": ")
            .append(Printer.abbreviate(Printer.label(pattern)))
            .append('\n');
      }
    }
    return text.toString();
  }
}
