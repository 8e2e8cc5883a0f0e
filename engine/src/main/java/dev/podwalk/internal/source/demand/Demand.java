package dev.podwalk.internal.source.demand;

import dev.podwalk.internal.exec.OperatorContext;
import dev.podwalk.internal.exec.PageRows;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.Variable;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.IRI;
import org.jspecify.annotations.Nullable;

/**
 * What one query needs of its sources, as keys that grow with the store. A source subscribes to the
 * keys of its patterns, and asks for nothing else.
 *
 * <ul>
 *   <li>Documents are found only by their own IRIs, so their demand goes from subject to object
 *       where it can, and depends on no plan.
 *   <li>A source that can be probed by any position gives its own order.
 *   <li>Services come after all that can be found without them.
 * </ul>
 */
public final class Demand {
  private final Op root;
  private final OperatorContext context;
  private final Inputs inputs;
  private final boolean followsLinks;
  private final DependencyGraph graph = new DependencyGraph();
  private final KeySets sets;
  private final ComputedIris computed;
  private final List<ServiceDemand> services;
  private final IdentityHashMap<Op.Slice, PageKeys> pages = new IdentityHashMap<>();

  public Demand(Op root, OperatorContext context, Inputs inputs, boolean followsLinks) {
    this.root = root;
    this.followsLinks = followsLinks;
    this.context = context;
    this.inputs = inputs;
    this.sets = new KeySets(root, context, inputs);
    this.computed = new ComputedIris(sets, context, inputs);
    this.services = ServiceDemands.of(root, sets, context.scopes(), followsLinks);
  }

  public DependencyGraph graph() {
    return graph;
  }

  /** Whether what one source brings can lead to documents. */
  public boolean followsLinks() {
    return followsLinks;
  }

  public Inputs inputs() {
    return inputs;
  }

  /**
   * Passes on the documents that are needed.
   *
   * @param isSelective whether only these documents are read. If demand just orders the links, keys
   *     do not wait for the rows of an ordered sub-select
   */
  public Coverage subscribeToDocuments(
      Subscription subscription,
      Starts starts,
      boolean isSelective,
      DocumentSubscriber subscriber) {
    Flow flow =
        new Flows(
                root,
                context,
                sets,
                computed,
                services,
                starts,
                slice -> isSelective ? pageOf(slice) : null)
            .of(root, Map.of());
    for (Need need : flow.needs()) {
      subscription.forEach(
          need.keys(), key -> need.tell(subscriber, context.store().dictionary().value(key)));
    }
    return new Coverage(flow.direction(), flow.searched());
  }

  private @Nullable PageKeys pageOf(Op.Slice slice) {
    return PageRows.isPage(slice)
        ? pages.computeIfAbsent(slice, key -> new PageKeys(slice, context, inputs, graph))
        : null;
  }

  /**
   * Passes on each IRI that a BIND makes from any matches, which is a link like those in the data.
   */
  public void subscribeToComputedIris(
      Subscription subscription, Op.Extend bind, Consumer<String> action) {
    KeySet iris = computed.of(bind, Map.of());
    if (iris != null) {
      inputs.documents.followLinksFrom(iris);
      subscription.forEach(
          iris,
          key -> {
            if (context.store().dictionary().value(key) instanceof IRI iri) {
              action.accept(iri.stringValue());
            }
          });
    }
  }

  /**
   * What is needed of each pattern and list of graphs, if they are looked up in the given order.
   */
  public List<Lookup> lookups(JoinOrder order) {
    return Lookups.of(root, new SemiJoins(sets, context.scopes(), false), context.scopes(), order)
        .stream()
        .filter(lookup -> !(lookup.op() instanceof Op.Service))
        .toList();
  }

  /** The values that a variable has in the matches of one pattern so far. */
  public KeySet matched(Op.Pattern pattern, Variable variable) {
    return sets.matches(pattern, variable, Map.of());
  }

  public List<ServiceDemand> services() {
    return services;
  }

  /**
   * Whether a SERVICE in one operand may be asked by keys from another, which must then come first.
   */
  public boolean isNarrowedBy(Op operand, Op other) {
    List<Node> feeding =
        Stream.concat(
                other.patterns().stream().map(inputs::matchesOf),
                other.services().stream().map(service -> inputs.rowsOf(service).node))
            .toList();
    return services.stream()
        .filter(demand -> operand.services().contains(demand.service()))
        .flatMap(
            demand ->
                Stream.<Node>concat(
                    Stream.concat(
                        demand.keys().values().stream(), Stream.ofNullable(demand.endpoints())),
                    Stream.of(inputs.rowsOf(demand.service()).node)))
        .anyMatch(keys -> !Collections.disjoint(keys.upstream(false), feeding));
  }
}
