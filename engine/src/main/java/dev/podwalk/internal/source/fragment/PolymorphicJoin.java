package dev.podwalk.internal.source.fragment;

import dev.podwalk.internal.plan.Plan;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.Consumer;

/**
 * The polymorphic bind and hash joins of Heling and Acosta, "Robust query processing for linked
 * data fragments", as the choice of requests for one pattern: a probe for each left row, or a scan
 * of the whole pattern. The store is a set, so a triple that comes both ways does no harm, and a
 * switch needs no record of the rows produced.
 */
final class PolymorphicJoin {
  /** The requests that can be made for the pattern. */
  interface Requests {
    void probe(IntList key);

    /** Reads the whole pattern, with no later switch back to probes. */
    void scanToEnd();

    void startScan();

    void stopScan();

    /** What a whole scan costs, in probes. */
    double scanCost();

    /** What the rest of a running scan costs, in probes. */
    double costLeft();
  }

  /** {@code lambda} and {@code epsilon} are infinite for joins that keep their method. */
  record Sensitivity(double lambda, double epsilon) {}

  private enum Phase {
    HASH,
    BIND,
    HASH_FOR_GOOD
  }

  private final Requests requests;
  private final Sensitivity sensitivity;
  private final Consumer<String> onSwitch;
  private final Set<IntList> keys = new LinkedHashSet<>();
  private Phase phase;

  PolymorphicJoin(
      Plan.Method method, Requests requests, Sensitivity sensitivity, Consumer<String> onSwitch) {
    this.phase = method == Plan.Method.HASH ? Phase.HASH : Phase.BIND;
    this.requests = requests;
    this.sensitivity = sensitivity;
    this.onSwitch = onSwitch;
  }

  /** Takes the pattern as one left row binds it. */
  void accept(IntList key) {
    if (phase == Phase.HASH_FOR_GOOD || !keys.add(key)) {
      return;
    }
    if (phase == Phase.BIND) {
      requests.probe(key);
      if (keys.size() > sensitivity.lambda() * requests.scanCost()) {
        phase = Phase.HASH_FOR_GOOD;
        onSwitch.accept("from bind to hash after " + keys.size() + " probes");
        requests.scanToEnd();
      }
    } else {
      if (keys.size() == 1) {
        requests.startScan();
      }
      commitIfCheaper();
    }
  }

  /** Once probing every key would cost more than the rest of the scan, the scan is final. */
  private void commitIfCheaper() {
    if (sensitivity.epsilon() * keys.size() >= requests.costLeft()) {
      phase = Phase.HASH_FOR_GOOD;
      requests.scanToEnd();
    }
  }

  /** Says that no more left rows are expected. Any that do come are still joined. */
  void leftEnded() {
    if (phase == Phase.HASH && !keys.isEmpty()) {
      commitIfCheaper();
    }
    if (phase == Phase.HASH && !keys.isEmpty()) {
      phase = Phase.BIND;
      onSwitch.accept("from hash to bind for " + keys.size() + " rows");
      requests.stopScan();
      keys.forEach(requests::probe);
    }
  }
}
