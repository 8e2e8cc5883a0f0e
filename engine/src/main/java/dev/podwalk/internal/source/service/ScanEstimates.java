package dev.podwalk.internal.source.service;

import static java.util.Objects.requireNonNull;

import dev.podwalk.ServiceJoin;
import dev.podwalk.internal.source.demand.KeySet;
import dev.podwalk.internal.source.demand.ServiceDemand;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.Variable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Estimates, for one scan, how long it would take to ask by each set of keys instead. The thesis
 * takes keys only from an input that has ended; here they may also be those of another scan that is
 * still running, since its COUNT says how many more will come.
 */
final class ScanEstimates {
  private static final int SAMPLE = 1_000;

  /**
   * Added to the number of keys that match in the sample, since a sample without a match does not
   * prove that the whole has none.
   */
  private static final int UNSEEN_MATCHES = 3;

  /** With so many rows for each key, sending the keys costs little even if every row matches. */
  private static final int MANY_ROWS_PER_KEY = 10;

  /** Keys to ask by. {@code source} is the scan that still adds to them; null if all are known. */
  private record Candidate(Variable variable, KeySet keys, @Nullable ScanProgress source) {
    /** The keys in the end, as a multiple of those so far. */
    double growth() {
      return source == null ? 1 : source.total() / source.arrived();
    }
  }

  /** Asking this scan's endpoint by the keys of one variable. */
  record Option(ScanEstimates scan, Variable variable, KeySet keys, RemainingTime time) {
    void take() {
      scan.input.switchTo(variable, keys, time.fastest(), time.summary());
    }
  }

  private final RemoteInput input;
  private final ServiceDemand demand;
  private final RemoteTable table;
  private final Function<Op.Service, @Nullable ScanProgress> progressOf;
  private double arrivedAtLastEstimate;
  private int candidatesAtLastEstimate;

  ScanEstimates(
      RemoteInput input,
      ServiceDemand demand,
      RemoteTable table,
      Function<Op.Service, @Nullable ScanProgress> progressOf) {
    this.input = input;
    this.demand = demand;
    this.table = table;
    this.progressOf = progressOf;
  }

  /** Null unless the scan is running and may be given up. */
  private @Nullable ScanProgress switchableProgress() {
    ScanProgress own = input.maySwitch() ? input.progress() : null;
    return own == null || own.hasEnded() ? null : own;
  }

  /** The time that the scan still needs; zero if it is over or has no COUNT yet. */
  double secondsLeft() {
    ScanProgress own = input.progress();
    return own == null ? 0 : own.secondsLeft();
  }

  /** Whether the scan has gained a tenth more rows, or new keys, since its last options. */
  boolean hasAdvanced() {
    ScanProgress own = switchableProgress();
    return own != null
        && own.isSampled()
        && (own.arrived() > arrivedAtLastEstimate * 1.1
            || candidates().size() > candidatesAtLastEstimate);
  }

  /** One option for each set of keys; none while there is no sample to estimate from. */
  List<Option> options() {
    ScanProgress own = switchableProgress();
    if (own == null || !own.isSampled()) {
      return List.of();
    }
    List<Candidate> candidates = candidates();
    candidatesAtLastEstimate = candidates.size();
    arrivedAtLastEstimate = own.arrived();
    return candidates.stream()
        .map(each -> new Option(this, each.variable(), each.keys(), remainingTime(own, each)))
        .toList();
  }

  /**
   * Decides without a sample, since an endpoint that buffers sends no row until much of a long scan
   * is done. One block costs less than waiting even for the COUNT.
   */
  void switchIfKeysAreFew() {
    ScanProgress own = switchableProgress();
    if (own == null || own.isSampled()) {
      return;
    }
    for (Candidate candidate : candidates()) {
      KeySet keys = candidate.keys();
      long expected = Math.round(keys.size() * candidate.growth());
      if (candidate.source() == null && expected <= KeyedRequests.KEYS_PER_BLOCK) {
        input.switchTo(
            candidate.variable(), keys, ServiceJoin.BIND, "all " + expected + " keys are known");
        return;
      } else if (own.total() >= (double) (MANY_ROWS_PER_KEY * expected)) {
        input.switchTo(
            candidate.variable(),
            keys,
            ServiceJoin.BIND,
            "it counts " + Math.round(own.total()) + " rows for about " + expected + " keys");
        return;
      }
    }
  }

  private List<Candidate> candidates() {
    List<Candidate> candidates = new ArrayList<>();
    demand
        .keys()
        .forEach(
            (variable, keys) -> {
              if (keys.hasPaused()) {
                candidates.add(new Candidate(variable, keys, null));
              }
            });
    for (ServiceDemand.Partner partner : demand.partners()) {
      ScanProgress source = progressOf.apply(partner.service());
      if (partner.keys().hasPaused() || (source != null && source.hasEnded())) {
        candidates.add(new Candidate(partner.variable(), partner.keys(), null));
      } else if (source != null && source.isSampled()) {
        candidates.add(new Candidate(partner.variable(), partner.keys(), source));
      }
    }
    candidates.removeIf(candidate -> candidate.keys().dependsOn(input.node));
    return candidates;
  }

  private RemainingTime remainingTime(ScanProgress own, Candidate candidate) {
    ScanProgress source = candidate.source();
    KeySet keys = candidate.keys();
    double growth = candidate.growth();
    int[] sample = table.sample(candidate.variable(), SAMPLE);
    double rowsPerKey =
        sample.length == 0
            ? 1
            : (double) sample.length / (double) Arrays.stream(sample).distinct().count();
    double joining =
        (double) Arrays.stream(sample).filter(keys::contains).count() + UNSEEN_MATCHES * rowsPerKey;
    double reduced =
        growth
            * Math.min(
                keys.size() * rowsPerKey, joining / Math.max(1, sample.length) * own.total());
    double bytesPerKey =
        IntStream.range(0, Math.min(keys.size(), 30))
            .map(
                key ->
                    requireNonNull(table.dictionary.value(keys.get(key))).stringValue().length()
                        + 20)
            .average()
            .orElse(0);
    boolean timed = own.isTimed() && (source == null || source.isTimed());
    double keysDueIn =
        source == null
            ? 0
            : (source.total() - source.arrived())
                * (timed ? source.secondsPerRow() : ScanProgress.USUAL_SECONDS_PER_ROW);
    return new RemainingTime(
        own.total(),
        own.arrived(),
        Math.min(reduced, own.total()),
        keys.size() * growth,
        keysDueIn,
        bytesPerKey,
        own.bytes() / own.arrived(),
        timed ? own.secondsPerRow() : ScanProgress.USUAL_SECONDS_PER_ROW,
        own.latency());
  }
}
