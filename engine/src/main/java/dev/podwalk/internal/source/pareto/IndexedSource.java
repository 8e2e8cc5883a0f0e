package dev.podwalk.internal.source.pareto;

import static java.util.Objects.requireNonNull;

import dev.podwalk.Authenticator;
import dev.podwalk.Event;
import dev.podwalk.internal.base.limit.WorkMeter;
import dev.podwalk.internal.base.settings.PlanSettings;
import dev.podwalk.internal.source.Source;
import dev.podwalk.internal.source.SourceIo;
import dev.podwalk.internal.source.demand.Demand;
import dev.podwalk.internal.source.demand.Producer;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.ParsedQuery;
import dev.podwalk.internal.sparql.algebra.Printer;
import dev.podwalk.internal.web.fetch.DiskCache;
import dev.podwalk.internal.web.fetch.UserCache;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Gives the traversal the documents of the best plan for the query's budget and LIMIT, and further
 * ones whenever those turn out not to be enough.
 */
public final class IndexedSource implements Source, Producer {
  private final boolean wantsAll;
  private final Consumer<String> fetch;
  private final Demand demand;
  private final Front front;
  private final Front.@Nullable Point chosen;
  private final List<String> urls;
  private final long budget;
  private int released;

  /** {@code fetch} hands a document to the traversal, for which {@code demand} waits. */
  public IndexedSource(
      ParsedQuery query,
      PlanSettings settings,
      long budget,
      WorkMeter meter,
      Demand demand,
      SourceIo io,
      Consumer<String> fetch) {
    this.demand = demand;
    this.fetch = fetch;
    Candidates candidates = candidatesIn(requireNonNull(settings.sourceIndex()), query, io, meter);
    this.budget = budget;
    this.front = new Front(candidates, ParetoSettings.of(settings), budget);
    // ORDER BY and aggregates need all rows, whatever the LIMIT.
    boolean needsAll =
        query.root().descendants().anyMatch(op -> op instanceof Op.Order || op instanceof Op.Group);
    long wanted =
        query.root() instanceof Op.Slice slice && !needsAll ? slice.end() : Op.Slice.UNLIMITED;
    this.chosen = front.choose(budget, wanted);
    this.urls = front.urls(chosen);
    this.wantsAll = wanted == Op.Slice.UNLIMITED;
    List<Event.Tradeoff> plans =
        front.points().stream()
            .map(
                point ->
                    new Event.Tradeoff(point.documents().cardinality(), point.cost(), point.rows()))
            .toList();
    io.reporter().report(new Event.FrontFound(plans, front.points().indexOf(chosen)));
  }

  private static Candidates candidatesIn(
      Path index, ParsedQuery query, SourceIo io, WorkMeter meter) {
    if (!Files.isDirectory(index)) {
      return Candidates.read(index, query, meter);
    }
    try (DiskCache cache = DiskCache.openExisting(index)) {
      Authenticator user = io.http().access().authenticator();
      UserCache userCache = cache.userCache(user == null ? null : io.fetcher().webIdOf(user));
      Candidates candidates = Candidates.lookUp(userCache, query, meter);
      userCache.warnings().forEach(io.reporter()::warn);
      if (new DocumentSearch(userCache.quads()).isEmpty()) {
        io.reporter().warn("the source index " + index + " holds no document for this user");
      }
      return candidates;
    }
  }

  /** The order that was chosen together with the documents; empty if none was. */
  public List<Op.Pattern> joinOrder() {
    return chosen == null ? List.of() : front.joinOrder(chosen);
  }

  @Override
  public void start() {
    demand.graph().add(this).dependOn(demand.inputs().documents);
    release(chosen == null || wantsAll ? urls.size() : chosen.documents().cardinality());
  }

  @Override
  public void advance() {}

  @Override
  public Activity activity() {
    return released < urls.size() ? Activity.HOLDING : Activity.IDLE;
  }

  /** The documents so far have been read and joined, and the LIMIT is not reached. */
  @Override
  public void inputEnded() {
    release(Math.max(1, released / 2));
  }

  /** Documents beyond the budget are queued too: the traversal leaves them, and reports that. */
  private void release(int count) {
    int end = (int) Math.min(urls.size(), (long) released + count);
    end = end >= budget ? urls.size() : end;
    urls.subList(released, end).forEach(fetch);
    released = end;
  }

  @Override
  public String explain() {
    var text =
        new StringBuilder(
            "\nPareto front over "
                + urls.size()
                + " documents, by "
                + front.method()
                + "\n  documents      cost          rows\n");
    for (Front.Point point : front.points()) {
      text.append(
          String.format(
              Locale.ROOT,
              "%s %9d %9.1f %13.1f%n",
              point.equals(chosen) ? "*" : " ",
              point.documents().cardinality(),
              point.cost(),
              point.rows()));
    }
    if (chosen != null) {
      text.append("Documents for each pattern in the chosen plan\n");
      front
          .documentsByPattern(chosen)
          .forEach(
              (pattern, count) ->
                  text.append(
                      String.format(
                          Locale.ROOT,
                          "  %9d  %s%n",
                          count,
                          Printer.abbreviate(Printer.label(pattern)))));
    }
    return text.toString();
  }
}
