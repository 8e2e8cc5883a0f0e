package dev.podwalk.internal.source.fragment;

import static java.util.stream.Collectors.joining;

import dev.podwalk.internal.exec.OperatorContext;
import dev.podwalk.internal.exec.Routing;
import dev.podwalk.internal.plan.estimate.Estimate;
import dev.podwalk.internal.plan.estimate.PatternEstimator;
import dev.podwalk.internal.source.Intake;
import dev.podwalk.internal.source.Source;
import dev.podwalk.internal.source.SourceIo;
import dev.podwalk.internal.source.demand.Demand;
import dev.podwalk.internal.source.demand.KeySet;
import dev.podwalk.internal.source.demand.Node;
import dev.podwalk.internal.source.demand.Producer;
import dev.podwalk.internal.source.demand.Subscription;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.Scopes;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The datasets behind fragment servers. It gets each pattern's count, orders the demand by a plan
 * made from those counts, and then probes or scans for each pattern's keys. All datasets share one
 * order, since a match in one may be the key that another waits for.
 */
public final class FragmentSource implements Source {
  private final List<Op.Pattern> patterns;
  private final FragmentPlanning planning;
  private final SourceIo io;
  private final OperatorContext context;
  private final Demand demand;
  private final Intake intake;
  private final FragmentOrigins origins;
  private final Set<String> templates = new HashSet<>();
  private final List<Pager> counting = new ArrayList<>();
  private final List<Pager> datasets = new ArrayList<>();
  private final List<UnnamedDataset> unnamed = new ArrayList<>();
  private final List<PatternRequests> plan = new ArrayList<>();
  private final List<ProbeRouter> routers = new ArrayList<>();
  private List<String> remarks = List.of();
  private @Nullable Subscription subscription;
  private int otherSeeds;

  public FragmentSource(
      Op root,
      FragmentPlanning planning,
      SourceIo io,
      OperatorContext context,
      Demand demand,
      Intake intake,
      FragmentOrigins origins,
      int seeds) {
    this.patterns = root.patterns();
    this.planning = planning;
    this.io = io;
    this.context = context;
    this.demand = demand;
    this.intake = intake;
    this.origins = origins;
    this.otherSeeds = seeds;
    demand
        .inputs()
        .documents
        .dependOn(demand.graph().add(() -> Producer.Activity.busyIf(!counting.isEmpty())));
  }

  public void add(Controls controls, boolean isSeed) {
    otherSeeds -= isSeed ? 1 : 0;
    if (!templates.add(controls.template())) {
      return;
    }
    var pager = new Pager(controls, io, intake, context.store().dictionary(), context.meter());
    if (origins.mayProbe(controls.entry())) {
      counting.add(pager);
      patterns.forEach(pattern -> whole(pager, pattern));
    } else {
      var dataset = new UnnamedDataset(pager, io.reporter());
      unnamed.add(dataset);
      demand.inputs().documents.dependOn(demand.graph().add(dataset));
    }
  }

  private Fragment whole(Pager pager, Op.Pattern pattern) {
    return pager.fragment(PatternRequests.openKey(pattern, context.store()), null);
  }

  @Override
  public void start() {
    subscription = demand.graph().newSubscription();
  }

  @Override
  public void advance() {
    unnamed.forEach(UnnamedDataset::advance);
    counting.forEach(Pager::sendRequests);
    if (!counting.isEmpty()
        && counting.stream()
            .allMatch(
                pager ->
                    patterns.stream().allMatch(pattern -> whole(pager, pattern).isCounted()))) {
      addCounted(List.copyOf(counting));
    }
    routers.forEach(ProbeRouter::advance);
    plan.forEach(PatternRequests::advance);
    datasets.forEach(Pager::sendRequests);
  }

  private void addCounted(List<Pager> counted) {
    boolean first = datasets.isEmpty();
    datasets.addAll(counted);
    counting.clear();
    if (first) {
      makePlan();
    }
    if (subscription != null) {
      counted.forEach(
          pager -> plan.forEach(requests -> requests.add(pager, planning, io.reporter())));
      if (first) {
        subscribe(subscription);
      }
    }
  }

  private long count(Op.Pattern pattern) {
    return datasets.stream().mapToLong(pager -> whole(pager, pattern).count).sum();
  }

  private void makePlan() {
    var counts =
        new PatternEstimator() {
          @Override
          public Estimate estimate(Op.Pattern pattern) {
            return Estimate.of((double) count(pattern), Scopes.variablesIn(pattern.terms()));
          }

          @Override
          public OptionalDouble rows(Op.Service service) {
            return context.planning().estimator().rows(service);
          }
        };
    var order =
        new ProbeOrder(
            planning.planner(),
            new ProbeOrder.Knowledge(counts, datasets.get(0).paging(), otherSeeds <= 0),
            context,
            demand);
    demand.lookups(order).stream()
        .filter(lookup -> lookup.op() instanceof Op.Pattern)
        .forEach(
            lookup ->
                plan.add(new PatternRequests(lookup, order.stepOf(lookup.op()), context.store())));
    remarks = order.remarks;
  }

  private void subscribe(Subscription subscription) {
    Supplier<Routing> eddies = planning.eddies();
    for (List<PatternRequests> star :
        eddies == null ? plan.stream().map(List::of).toList() : ProbeRouter.stars(plan)) {
      KeySet keys = star.get(0).neededKeys();
      Node feeder = keys;
      if (eddies != null && keys != null && star.size() > 1) {
        var router =
            new ProbeRouter(
                star, demand, subscription, eddies.get(), io.http().pacing().inFlightPerOrigin());
        routers.add(router);
        feeder = demand.graph().add(router);
        feeder.dependOn(keys);
      } else if (keys != null) {
        subscription.forEach(keys, star.get(0)::accept);
      }
      for (PatternRequests requests : star) {
        connect(requests, feeder);
      }
    }
    demand.graph().advance();
  }

  private void connect(PatternRequests requests, @Nullable Node feeder) {
    Node node = demand.graph().add(requests);
    if (feeder != null) {
      node.dependOn(feeder);
    }
    demand.inputs().matchesOf(requests.pattern).dependOn(node);
    if (demand.followsLinks()) {
      demand.inputs().documents.followLinksFrom(node);
    }
  }

  @Override
  public String explain() {
    if (datasets.isEmpty()) {
      return "";
    }
    return "\nRequests to the fragments at "
        + datasets.stream().map(pager -> pager.controls.url()).collect(joining(", "))
        + "\n"
        + remarks.stream().map(remark -> "join " + remark + "\n").collect(joining())
        + plan.stream()
            .map(requests -> requests.explain(count(requests.pattern)))
            .collect(joining());
  }
}
