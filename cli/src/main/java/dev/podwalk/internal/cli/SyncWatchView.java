package dev.podwalk.internal.cli;

import dev.podwalk.Report;
import dev.podwalk.SyncWatch;
import dev.podwalk.internal.web.http.Web;
import dev.podwalk.solid.Podwalk;
import java.nio.file.Path;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Shows {@code sync --watch}: the first sync as a plain one is shown, and then each outage. */
final class SyncWatchView {
  private static final Duration TICK = Duration.ofMillis(200);

  private final Streams streams;
  private final LoginFlags login;
  private final @Nullable Path stats;

  SyncWatchView(Streams streams, LoginFlags login, @Nullable Path stats) {
    this.streams = streams;
    this.login = login;
    this.stats = stats;
  }

  /** Runs until Ctrl-C, which closes the engine, to end its subscriptions. */
  int run(Podwalk engine, SyncWatch watch) {
    Runnable stop =
        () -> {
          watch.close();
          engine.close();
          streams.status("");
        };
    try (watch;
        var unused = new ShutdownHook(stop)) {
      Report first = awaitFirstSync(watch);
      StatsFile.write(stats, first);
      if (!watch.await(Duration.ZERO)) {
        Summaries.warnings(first).forEach(streams::warn);
        streams.say(Summaries.ofCrawl("synced", first) + login.remark() + "; watching for changes");
      }
      var outages = new OutageNotices(streams);
      var fallbacks = new Fallbacks();
      while (!watch.await(TICK)) {
        outages.show(watch.outages());
        fallbacks.newIn(watch.fallbacks()).forEach(streams::warn);
        streams.status(
            watch
                    .asOf()
                    .map(time -> "fresh as of " + time.truncatedTo(ChronoUnit.SECONDS))
                    .orElse("not confirmed")
                + "; Ctrl-C stops");
      }
      return Main.DONE;
    }
  }

  private Report awaitFirstSync(SyncWatch watch) {
    var bar = new ProgressBar();
    ScheduledExecutorService ticker =
        Executors.newSingleThreadScheduledExecutor(Web.daemons("podwalk-progress"));
    var unused =
        ticker.scheduleWithFixedDelay(
            () -> streams.status(bar.line(watch.report())), 200, 100, TimeUnit.MILLISECONDS);
    try {
      return watch.awaitFirstSync();
    } finally {
      ticker.shutdownNow();
    }
  }
}
