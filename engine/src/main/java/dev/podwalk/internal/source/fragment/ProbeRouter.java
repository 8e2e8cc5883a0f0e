package dev.podwalk.internal.source.fragment;

import static java.util.Objects.requireNonNull;

import dev.podwalk.internal.exec.Routing;
import dev.podwalk.internal.plan.Plan;
import dev.podwalk.internal.source.demand.Demand;
import dev.podwalk.internal.source.demand.KeySet;
import dev.podwalk.internal.source.demand.Producer;
import dev.podwalk.internal.source.demand.Subscription;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The eddies of Acosta and Vidal, "Networks of Linked Data Eddies: An Adaptive Web Query Processing
 * Engine for RDF Data", for requests. Each key chooses its own order among the patterns that are
 * probed by it, and goes on only once it has a match. So a pattern that turns out to be selective
 * spares the requests for the others, whatever the plan thought.
 */
final class ProbeRouter implements Producer {
  private static final class Stop {
    final PatternRequests requests;
    final KeySet matched;

    /**
     * For each key that waits for a match here, the stops that it has passed, this one included.
     */
    final Map<Integer, BitSet> waiting = new HashMap<>();

    long routed;
    long returned;

    Stop(PatternRequests requests, KeySet matched) {
      this.requests = requests;
      this.matched = matched;
    }
  }

  private final List<Stop> stops = new ArrayList<>();
  private final KeySet keys;
  private final Routing routing;
  private final int window;
  private int admitted;

  /**
   * Only about {@code window} probes are out at a time, so that later keys gain from their outcome.
   */
  ProbeRouter(
      List<PatternRequests> star,
      Demand demand,
      Subscription subscription,
      Routing routing,
      int window) {
    this.keys = requireNonNull(star.get(0).neededKeys());
    this.routing = routing;
    this.window = window;
    subscription.watch(keys);
    for (PatternRequests requests : star) {
      var stop =
          new Stop(requests, demand.matched(requests.pattern, requireNonNull(requests.variable)));
      stops.add(stop);
      subscription.forEach(stop.matched, key -> passOn(stop, key));
    }
  }

  /** Splits a plan into runs of neighbouring bind joins on one variable, whose order is free. */
  static List<List<PatternRequests>> stars(List<PatternRequests> plan) {
    List<List<PatternRequests>> stars = new ArrayList<>();
    for (int i = 0; i < plan.size(); i++) {
      if (i == 0 || !areInterchangeable(plan.get(i - 1), plan.get(i))) {
        stars.add(new ArrayList<>());
      }
      stars.get(stars.size() - 1).add(plan.get(i));
    }
    return stars;
  }

  @SuppressWarnings("ReferenceEquality") // Equal joins in two places have keys of their own.
  private static boolean areInterchangeable(PatternRequests first, PatternRequests second) {
    return first.lookup.join() != null
        && first.lookup.join() == second.lookup.join()
        && first.lookup.before().size() + 1 == second.lookup.before().size()
        && first.variable != null
        && first.variable.equals(second.variable)
        && first.method == Plan.Method.BIND
        && second.method == Plan.Method.BIND;
  }

  void advance() {
    while (admitted < keys.size()
        && stops.stream().mapToInt(stop -> stop.requests.backlog()).sum() < window) {
      route(keys.get(admitted++), new BitSet());
    }
  }

  private void route(int key, BitSet passed) {
    List<Routing.Candidate> eligible =
        IntStream.range(0, stops.size())
            .filter(rank -> !passed.get(rank))
            .mapToObj(
                rank ->
                    new Routing.Candidate(
                        rank, 0, stops.get(rank).routed, stops.get(rank).returned))
            .toList();
    if (eligible.isEmpty()) {
      return;
    }
    int rank = eligible.get(routing.chooseOperator(eligible)).rank();
    Stop stop = stops.get(rank);
    passed.set(rank);
    stop.routed++;
    stop.waiting.put(key, passed);
    stop.requests.accept(key);
    if (stop.matched.contains(key)) {
      passOn(stop, key);
    }
  }

  private void passOn(Stop stop, int key) {
    BitSet passed = stop.waiting.remove(key);
    if (passed != null) {
      stop.returned++;
      route(key, passed);
    }
  }

  @Override
  public Activity activity() {
    return Activity.busyIf(admitted < keys.size());
  }
}
