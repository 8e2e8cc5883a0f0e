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
 * Works out what one query needs of its sources, while the data arrives.
 *
 * <p>A <i>key</i> of a variable is a value that it may have in a row, as far as the triples read so
 * far tell. Each variable has a set of keys, which only grows. Sources subscribe to these sets, and
 * turn each new key into a request. No row is built here; the operators do that.
 *
 * <h2>Which documents are wanted</h2>
 *
 * <ol>
 *   <li>The query's constant IRIs are keys from the start.
 *   <li>If a pattern's subject has keys, each key's document (its IRI without the fragment) is
 *       <i>wanted</i>.
 *   <li>Each stored triple that matches this pattern with such a subject gives keys to the
 *       pattern's other variables. It does not matter which document held the triple.
 * </ol>
 *
 * <p>So keys pass from subject to object, whatever the order of the patterns or the plan. A
 * variable that is no pattern's subject wants no document. A later pattern never takes a key back,
 * but a FILTER on a single variable keeps out the keys that fail it. Only a pattern whose subject
 * gets no keys in this way is searched for, as {@link Direction} lists: for {@code ?s :p <o>}, the
 * document of {@code o} is wanted, with those that the pod's layout puts around it, and the matches
 * give keys to {@code ?s}.
 *
 * <h2>A worked query</h2>
 *
 * <pre>{@code
 * SELECT ?name { </ann#me> :knows ?friend . ?friend :worksAt ?firm . ?firm :name ?name }
 *
 * /ann   </eve#me> :worksAt </zeta#it> .  <#me> :knows </bob#me>, </cy#me> .
 * /bob   <#me> :worksAt </acme#it> .      /acme  <#it> :name "Acme" .
 * /cy    <#me> :worksAt </bolt#it> .      /bolt  <#it> :name "Bolt" .
 *
 * after    keys of ?friend  keys of ?firm     newly wanted  fetched next
 * (start)  -                -                 /ann          /ann
 * /ann     bob#me, cy#me    -                 /bob, /cy     /cy
 * /cy      bob#me, cy#me    bolt#it           /bolt         /bob
 * /bob     bob#me, cy#me    bolt#it, acme#it  /acme         /acme
 * /acme    bob#me, cy#me    bolt#it, acme#it  -             /bolt
 * }</pre>
 *
 * <p>Eve's triple matches the second pattern, but she is no key of {@code ?friend}, so neither
 * {@code /eve} nor {@code /zeta} is wanted. The keys are brought up to date after a document is
 * stored and before the next is chosen. Documents become wanted pattern by pattern, in the order in
 * which keys pass through the patterns, and within a pattern in the order of the triples that gave
 * the keys.
 *
 * <p>Demand only says what is wanted. {@code Frontier} decides the last column, and goes on with
 * this example. {@code WorkedQueryTest} follows the same steps.
 *
 * <h2>Other sources</h2>
 *
 * <p>{@link Flows} derives the above for documents, which can be found only by their own IRIs. A
 * fragment server or an index can be asked by any position of a pattern, so it chooses its own
 * order of patterns ({@link #lookups}). A SERVICE is asked after all that can be found without it
 * ({@link #services}).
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

  /** Whether the query follows links, so that data from any source can lead to more documents. */
  public boolean followsLinks() {
    return followsLinks;
  }

  public Inputs inputs() {
    return inputs;
  }

  /**
   * Tells a subscriber of each document that is wanted, now and as the keys grow.
   *
   * @param isSelective whether only wanted documents are read, as under {@code guided}. Then a
   *     sub-select with ORDER BY and LIMIT passes on only the keys of its rows (see {@link
   *     PageKeys})
   * @return how well demand covers the query, by which the caller can tell whether to rely on it
   */
  public Coverage subscribeToDocuments(
      Subscription subscription,
      SearchStarts starts,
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
    for (DocumentNeed need : flow.needs()) {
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
   * Passes on each IRI that a BIND computes from the matches so far. Such an IRI is a link, like
   * those in the data.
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
   * The keys by which to ask for each pattern and each list of graph names, if the operands of
   * every join are asked for in the given order.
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
   * Whether a SERVICE in {@code operand} may take its keys from {@code other}. If so, {@code other}
   * must be asked for first.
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
