package dev.podwalk.internal.source.service;

import static java.util.Objects.requireNonNull;

import dev.podwalk.Event;
import dev.podwalk.PodwalkException;
import dev.podwalk.ServiceJoin;
import dev.podwalk.internal.source.Reporter;
import dev.podwalk.internal.source.demand.DependencyGraph;
import dev.podwalk.internal.source.demand.KeySet;
import dev.podwalk.internal.source.demand.Node;
import dev.podwalk.internal.source.demand.Producer;
import dev.podwalk.internal.source.demand.ServiceDemand;
import dev.podwalk.internal.sparql.algebra.Variable;
import dev.podwalk.internal.web.http.FetchException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.eclipse.rdf4j.query.BindingSet;
import org.eclipse.rdf4j.query.impl.EmptyBindingSet;
import org.jspecify.annotations.Nullable;

/**
 * The rows of one SERVICE from one endpoint: by a scan, or by keys from the moment that this is
 * faster or the scan turns out to be capped.
 */
final class RemoteInput implements Producer {
  /** Up to this many keys, if all are known at the start, are sent without a scan or a COUNT. */
  private static final int FEW_KEYS = 4 * KeyedRequests.KEYS_PER_BLOCK;

  final Node node;

  private final RemoteEndpoint endpoint;
  private final ServiceDemand demand;
  private final RemoteTable table;
  private final DependencyGraph graph;
  private final ServiceJoin method;

  /**
   * Whether keys may be sent. SILENT must fail as a whole, so it takes one request, and an endpoint
   * that data names must not learn private values.
   */
  private final boolean maySendKeys;

  private @Nullable CheckedCall scan;
  private @Nullable KeyedRequests keyed;

  /** Set while keys are to be used, and none has come that would tell which variable to use. */
  private Map<Variable, KeySet> awaited = Map.of();

  RemoteInput(
      RemoteEndpoint endpoint,
      ServiceDemand demand,
      RemoteTable table,
      DependencyGraph graph,
      ServiceJoin method) {
    this.endpoint = endpoint;
    this.demand = demand;
    this.table = table;
    this.graph = graph;
    this.method = method;
    this.maySendKeys = !demand.service().silent() && endpoint.from() == null;
    this.node = graph.add(this);
    table.output.node.dependOn(node);
  }

  static PodwalkException fatal(FetchException failure) {
    return failure.fatal(
        "SERVICE failed: " + failure.message() + ". Write SERVICE SILENT to go on without it");
  }

  void start() {
    boolean known =
        demand.keys().values().stream()
            .anyMatch(keys -> keys.size() <= FEW_KEYS && keys.hasEnded());
    if (maySendKeys
        && !demand.keys().isEmpty()
        && method != ServiceJoin.HASH
        && (method != ServiceJoin.ADAPTIVE || known)) {
      await(demand.keys());
      return;
    }
    scan = new CheckedCall(endpoint, endpoint.queries().all(), new Scan());
    if (method == ServiceJoin.ADAPTIVE) {
      scan.count();
    }
  }

  private void await(Map<Variable, KeySet> keys) {
    awaited = keys;
    keys.values().forEach(node::dependOn);
  }

  void advance() {
    if (scan != null) {
      scan.advance();
      if (endpoint.from() == null) {
        table.output.count = scan.total();
      }
    }
    // The variable with most keys is likely to be the most selective.
    awaited.entrySet().stream()
        .filter(entry -> entry.getValue().size() > 0)
        .max(Comparator.comparingInt(entry -> entry.getValue().size()))
        .ifPresent(
            entry ->
                useKeys(
                    entry.getKey(), entry.getValue(), scan == null ? method : ServiceJoin.BIND));
    if (keyed != null) {
      keyed.advance();
    }
  }

  /** How far the scan has come; null if it was given up or never begun. */
  @Nullable ScanProgress progress() {
    return scan == null || keyed != null || !awaited.isEmpty() ? null : scan.progress();
  }

  boolean maySwitch() {
    return maySendKeys && method == ServiceJoin.ADAPTIVE && scan != null && !scan.isOver();
  }

  void switchTo(Variable variable, KeySet keys, ServiceJoin chosen, String why) {
    requireNonNull(scan).cancel();
    useKeys(variable, keys, chosen);
    announce(chosen, why);
    advance();
  }

  private void announce(ServiceJoin chosen, String why) {
    Reporter reporter = endpoint.io().reporter();
    reporter.report(
        new Event.PlanChanged(
            reporter.elapsed(),
            false,
            endpoint.url()
                + " switched to "
                + chosen.name().toLowerCase(Locale.ROOT)
                + ": "
                + why));
  }

  private void useKeys(Variable variable, KeySet keys, ServiceJoin chosen) {
    awaited = Map.of();
    node.dependOn(keys);
    keyed =
        new KeyedRequests(
            endpoint,
            table,
            variable,
            keys,
            chosen,
            () -> graph.onceEnded(node, () -> requireNonNull(keyed).settleBlankRows()));
  }

  @Override
  public Activity activity() {
    if (keyed != null) {
      return keyed.activity();
    }
    return awaited.isEmpty()
        ? Activity.busyIf(scan == null || !scan.isOver())
        : Activity.busyIf(awaited.values().stream().anyMatch(keys -> keys.size() > 0));
  }

  @Override
  public void inputEnded() {
    requireNonNull(keyed).sendBlock();
  }

  /** Keys that lose no row, and do not themselves wait for this input. */
  private Map<Variable, KeySet> soundKeys() {
    Map<Variable, KeySet> sound = new LinkedHashMap<>(demand.keys());
    sound.values().removeIf(keys -> keys.dependsOn(node));
    if (sound.isEmpty()) {
      demand.partners().stream()
          .filter(partner -> !partner.keys().dependsOn(node))
          .findFirst()
          .ifPresent(partner -> sound.put(partner.variable(), partner.keys()));
    }
    return sound;
  }

  private final class Scan implements RemoteCall.Listener {
    private final RemoteTable.Response response = table.newResponse(endpoint.url());

    /** Whether no request by keys can follow, so that rows with blank nodes need not wait. */
    private final boolean isFinal =
        !maySendKeys
            || (demand.lastResort().isEmpty()
                && demand.keys().isEmpty()
                && demand.partners().isEmpty());

    /**
     * A SILENT service gives all its rows or one empty row, so its rows wait for the response's
     * end.
     */
    private final List<BindingSet> held = new ArrayList<>();

    @Override
    public void row(BindingSet row) {
      if (demand.service().silent()) {
        table.meter.charge(200L * (row.size() + 1));
        held.add(row);
        return;
      }
      response.add(row);
      if (isFinal) {
        response.releaseBlankRows();
      }
    }

    @Override
    public void ended(@Nullable String cut) {
      held.forEach(response::add);
      if (cut != null) {
        getTheRest(cut);
      }
      if (awaited.isEmpty()) {
        response.releaseBlankRows();
      }
    }

    private void getTheRest(String cut) {
      Map<Variable, KeySet> sound = maySendKeys ? soundKeys() : Map.of();
      if (sound.isEmpty()) {
        endpoint.reportCut(cut);
      }
      Map<Variable, KeySet> keys =
          new LinkedHashMap<>(sound.isEmpty() && maySendKeys ? demand.lastResort() : sound);
      keys.values().removeIf(each -> each.dependsOn(node));
      if (!keys.isEmpty()) {
        await(keys);
        announce(ServiceJoin.BIND, "it " + cut);
      }
    }

    @Override
    public void failed(FetchException failure) {
      if (!demand.service().silent()) {
        throw fatal(failure);
      }
      endpoint.io().reporter().warn("SERVICE SILENT failed: " + failure.message());
      response.add(EmptyBindingSet.getInstance());
    }
  }
}
