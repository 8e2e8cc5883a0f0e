package dev.podwalk.internal.source.fragment;

import dev.podwalk.Event;
import dev.podwalk.internal.plan.Plan;
import dev.podwalk.internal.source.Reporter;
import dev.podwalk.internal.source.demand.KeySet;
import dev.podwalk.internal.source.demand.Lookup;
import dev.podwalk.internal.source.demand.Producer;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.Printer;
import dev.podwalk.internal.sparql.algebra.Scopes;
import dev.podwalk.internal.sparql.algebra.Variable;
import dev.podwalk.internal.store.Store;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Asks every dataset for what is needed of one pattern: by the keys of one variable, or whole. */
final class PatternRequests implements Producer {
  final Op.Pattern pattern;
  final Lookup lookup;
  final Plan.Method method;

  /** The variable that probes bind; null if the pattern is scanned. */
  final @Nullable Variable variable;

  private final int leftHeight;
  private final IntList open;
  private final IntList keys = new IntArrayList();
  private final List<DatasetRequests> datasets = new ArrayList<>();

  PatternRequests(Lookup lookup, ProbeOrder.Step step, Store store) {
    this.pattern = (Op.Pattern) lookup.op();
    this.lookup = lookup;
    this.method = step.method();
    this.leftHeight = step.leftHeight();
    this.open = openKey(pattern, store);
    // Prefer the subject, which has the fewest triples, and take the predicate last.
    this.variable =
        Scopes.variablesIn(List.of(pattern.subject(), pattern.object(), pattern.predicate()))
            .stream()
            .filter(lookup.keys()::containsKey)
            .findFirst()
            .orElse(null);
  }

  /** The subject, predicate and object of a pattern, with its variables left open. */
  static IntList openKey(Op.Pattern pattern, Store store) {
    return IntList.of(store.key(pattern.terms().subList(0, 3)));
  }

  @Nullable KeySet neededKeys() {
    return variable == null ? null : lookup.keys().get(variable);
  }

  void add(Pager pager, FragmentPlanning planning, Reporter reporter) {
    var dataset =
        new DatasetRequests(
            pager,
            open,
            method,
            planning.sensitivity(leftHeight),
            change ->
                reporter.report(
                    new Event.PlanChanged(
                        reporter.elapsed(), false, label() + " switched " + change)));
    datasets.add(dataset);
    if (variable == null) {
      dataset.scanToEnd();
    }
    keys.forEach(key -> dataset.accept(bound(key)));
  }

  void accept(int key) {
    keys.add(key);
    datasets.forEach(dataset -> dataset.accept(bound(key)));
  }

  private IntList bound(int key) {
    return IntList.of(
        IntStream.range(0, 3)
            .map(
                position ->
                    pattern.terms().get(position).equals(variable) ? key : open.getInt(position))
            .toArray());
  }

  /**
   * Lets a hash join see whether probing has become cheaper. Keys that do come later are still
   * joined.
   */
  void advance() {
    KeySet needed = neededKeys();
    if (method == Plan.Method.HASH && needed != null && backlog() > 0 && needed.hasPaused()) {
      datasets.forEach(dataset -> dataset.join.leftEnded());
    }
  }

  int backlog() {
    return datasets.stream().mapToInt(DatasetRequests::backlog).sum();
  }

  @Override
  public Activity activity() {
    return Activity.busyIf(backlog() > 0);
  }

  private String label() {
    return Printer.abbreviate(Printer.label(pattern));
  }

  String explain(long matches) {
    String how =
        variable == null ? "scan" : method.name().toLowerCase(Locale.ROOT) + " on " + variable;
    return "  "
        + how
        + " "
        + label()
        + "  [estimated "
        + matches
        + (keys.isEmpty() ? "" : ", keys " + keys.size())
        + "]\n";
  }
}
