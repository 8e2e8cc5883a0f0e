package dev.podwalk.internal.cli;

import dev.podwalk.Follow;
import dev.podwalk.Report;
import dev.podwalk.Results;
import dev.podwalk.internal.results.Answer;
import dev.podwalk.internal.text.Screen;
import dev.podwalk.internal.web.http.Web;
import dev.podwalk.solid.Query;
import java.io.FilterWriter;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Tells the user how a query goes: a progress line, what went wrong, and a summary. */
final class Progress {
  private static final String HINT = "; try --follow guided";
  private static final Duration WORTH_A_HINT = Duration.ofSeconds(3);

  /** What is done with a running query. */
  interface Use {
    void of(Answer answer) throws IOException;
  }

  /** Takes all results of something that runs. */
  private interface Work {
    void run() throws IOException;
  }

  private final Streams streams;
  private final @Nullable Path stats;
  private final boolean couldBeGuided;
  private final LoginFlags login;
  private Function<Report, String> status = this::statusOfQuery;
  private Function<Report, String> summary = Summaries::ofQuery;
  private @Nullable QuickerWay quickerWay;

  private final AtomicBoolean concluded = new AtomicBoolean();

  Progress(Streams streams, EngineFlags flags, @Nullable Path stats) {
    this.streams = streams;
    this.stats = stats;
    this.login = flags.login;
    this.couldBeGuided = flags.follow == null || flags.follow == Follow.MATCH;
  }

  /** Has the summary come with advice, where there is any. */
  Progress advising(QuickerWay advice) {
    quickerWay = advice;
    return this;
  }

  /** Runs a query to its end, or to Ctrl-C, and returns the exit code. */
  int run(Query query, Use use) throws IOException {
    try (var answer = new Answer(query)) {
      return track(answer.results(), () -> use.of(answer));
    }
  }

  /** The same for a crawl. */
  int crawl(Results<String> crawl) throws IOException {
    status = Progress::counts;
    summary = report -> Summaries.ofCrawl("crawled", report);
    return track(crawl, () -> crawl.forEach(url -> {}));
  }

  /** The same for a sync. */
  int sync(Results<String> sync) throws IOException {
    status = new ProgressBar()::line;
    summary =
        report ->
            Summaries.ofCrawl("synced", report)
                + (report.rows() > report.documents()
                    ? "; " + (report.rows() - report.documents()) + " more are unchanged"
                    : "");
    return track(sync, () -> sync.forEach(url -> {}));
  }

  private int track(Results<?> answer, Work work) throws IOException {
    try (answer;
        var unusedHook = new ShutdownHook(() -> conclude(answer, true))) {
      ScheduledExecutorService ticker =
          Executors.newSingleThreadScheduledExecutor(Web.daemons("podwalk-progress"));
      var unused =
          ticker.scheduleWithFixedDelay(() -> tick(answer), 200, 100, TimeUnit.MILLISECONDS);
      boolean failed = true;
      try {
        work.run();
        failed = false;
        return answer.report().complete() || streams.isOutClosed().getAsBoolean()
            ? Main.DONE
            : Main.CUT_SHORT;
      } catch (IOException e) {
        OutputPipe.rethrowUnlessClosed(e);
        failed = false;
        return Main.DONE;
      } finally {
        ticker.shutdownNow();
        conclude(answer, !failed);
      }
    }
  }

  /** Standard output, which takes the progress line off the screen before rows are written. */
  Writer output() {
    return !streams.interactive()
        ? streams.out()
        : new FilterWriter(streams.out()) {
          @Override
          public void flush() throws IOException {
            synchronized (Progress.this) {
              streams.status("");
              super.flush();
            }
          }
        };
  }

  private void tick(Results<?> answer) {
    if (streams.isOutClosed().getAsBoolean()) {
      answer.close();
    } else if (streams.interactive()) {
      showProgress(answer.report());
    }
  }

  private synchronized void showProgress(Report report) {
    if (!concluded.get()) {
      streams.status(status.apply(report));
    }
  }

  private String statusOfQuery(Report report) {
    boolean hint =
        couldBeGuided
            && report.asOf().isEmpty()
            && report.elapsed().compareTo(WORTH_A_HINT) > 0
            && report.pending() > 0;
    String counts = Summaries.plural(report.rows(), "row") + ", " + counts(report);
    Screen screen = streams.screen();
    boolean hasRoom = counts.length() + HINT.length() < (screen == null ? 80 : screen.columns());
    return counts + (hint && hasRoom ? HINT : "");
  }

  private static String counts(Report report) {
    return Summaries.plural(report.documents(), "document")
        + ", "
        + report.pending()
        + " to go, "
        + report.elapsed().toSeconds()
        + " s";
  }

  /** Runs once, whether the end of the work or Ctrl-C gets here first. */
  private synchronized void conclude(Results<?> answer, boolean withSummary) {
    if (concluded.getAndSet(true)) {
      return;
    }
    answer.close();
    Report report = answer.report();
    if (withSummary) {
      Summaries.warnings(report).forEach(streams::warn);
      report.whyEmpty().ifPresent(reason -> streams.say("podwalk: " + reason));
      if (quickerWay != null) {
        quickerWay.after(report).ifPresent(advice -> streams.say("podwalk: " + advice));
      }
      streams.say(summary.apply(report) + login.remark());
    }
    StatsFile.write(stats, report);
  }
}
