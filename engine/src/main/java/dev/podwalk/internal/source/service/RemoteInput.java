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
 * Gets the rows of one SERVICE from one endpoint. It either <i>scans</i>, which is to send the
 * clause as it is, or asks only for the rows of some keys. It gives up a scan for keys if that is
 * faster or the endpoint caps its rows, and never goes back.
 *
 * <pre>
 * from           when                                                    to
 * NEW            keys may be sent, and the user chose a join by keys     AWAITING_KEYS
 * NEW            keys may be sent, and are few and all known (adaptive)  AWAITING_KEYS
 * NEW            otherwise                                               SCANNING
 * SCANNING       AdaptiveJoin finds that keys are faster                 BY_KEYS
 * SCANNING       the response was cut, and keys may get the rest         AWAITING_KEYS
 * SCANNING       the response ends otherwise, or fails under SILENT      SCANNED
 * AWAITING_KEYS  some variable has a key                                 BY_KEYS
 * </pre>
 *
 * <p>If no key ever comes, no row could join, and the input ends in AWAITING_KEYS. A failure
 * without SILENT ends the query. {@link RemoteTable} drops the rows that come both by the scan and
 * by keys.
 */
final class RemoteInput implements Producer {
  private enum State {
    /** Nothing has been sent. */
    NEW,
    /** The request for all rows is under way. */
    SCANNING,
    /** The scan is over, and no request follows. */
    SCANNED,
    /** Keys are to be used, but none has come that would tell which variable to ask by. */
    AWAITING_KEYS,
    /** The keys of one variable are sent as they come. */
    BY_KEYS
  }

  /** Up to this many keys, if all are known at the start, are sent without a scan or a COUNT. */
  private static final int FEW_KEYS = 4 * KeyedRequests.KEYS_PER_BLOCK;

  final Node node;

  private final RemoteEndpoint endpoint;
  private final ServiceDemand demand;
  private final RemoteTable table;
  private final DependencyGraph graph;
  private final ServiceJoin method;

  /**
   * Whether keys may be sent. A SILENT service must succeed or fail as a whole, so it gets a single
   * request. An endpoint whose URL comes from the data gets no keys either, since they may be
   * private.
   */
  private final boolean maySendKeys;

  private State state = State.NEW;

  /** Null if no scan was begun. */
  private @Nullable CheckedCall scan;

  /** Null before {@link State#BY_KEYS}. */
  private @Nullable KeyedRequests keyed;

  /** The variables to choose from in {@link State#AWAITING_KEYS}. */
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
    state = State.SCANNING;
    scan = new CheckedCall(endpoint, endpoint.queries().all(), new Scan());
    if (method == ServiceJoin.ADAPTIVE) {
      scan.count();
    }
  }

  private void await(Map<Variable, KeySet> keys) {
    state = State.AWAITING_KEYS;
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
    if (state == State.AWAITING_KEYS) {
      chooseVariable();
    }
    if (state == State.BY_KEYS) {
      requireNonNull(keyed).advance();
    }
  }

  /**
   * Asks by the variable with most keys, which is likely to be the most selective, if any has a
   * key.
   */
  private void chooseVariable() {
    awaited.entrySet().stream()
        .filter(entry -> entry.getValue().size() > 0)
        .max(Comparator.comparingInt(entry -> entry.getValue().size()))
        .ifPresent(
            entry ->
                useKeys(
                    entry.getKey(), entry.getValue(), scan == null ? method : ServiceJoin.BIND));
  }

  /** How far the scan has come; null if it was given up or never begun. */
  @Nullable ScanProgress progress() {
    return state == State.SCANNING || state == State.SCANNED
        ? requireNonNull(scan).progress()
        : null;
  }

  boolean maySwitch() {
    return maySendKeys && method == ServiceJoin.ADAPTIVE && state == State.SCANNING;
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
    state = State.BY_KEYS;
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
    return switch (state) {
      case NEW, SCANNING -> Activity.BUSY;
      case SCANNED -> Activity.IDLE;
      case AWAITING_KEYS ->
          Activity.busyIf(awaited.values().stream().anyMatch(keys -> keys.size() > 0));
      case BY_KEYS -> requireNonNull(keyed).activity();
    };
  }

  @Override
  public void inputEnded() {
    requireNonNull(keyed).sendBlock();
  }

  /**
   * The keys by which the endpoint can be asked without losing a row. Keys that are derived from
   * this input's own rows are left out, since they would never come.
   */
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
      state = State.SCANNED;
      held.forEach(response::add);
      if (cut != null) {
        getTheRest(cut);
      }
      if (state == State.SCANNED) {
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
      state = State.SCANNED;
      endpoint.io().reporter().warn("SERVICE SILENT failed: " + failure.message());
      response.add(EmptyBindingSet.getInstance());
    }
  }
}
