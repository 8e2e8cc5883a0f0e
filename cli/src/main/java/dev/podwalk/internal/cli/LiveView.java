package dev.podwalk.internal.cli;

import static java.util.stream.Collectors.joining;

import dev.podwalk.Change;
import dev.podwalk.Report;
import dev.podwalk.Watch;
import dev.podwalk.internal.results.ChangeWriter;
import dev.podwalk.internal.results.Format;
import dev.podwalk.internal.text.Flags;
import dev.podwalk.internal.text.Screen;
import dev.podwalk.internal.text.Terminal;
import dev.podwalk.solid.Podwalk;
import dev.podwalk.solid.Query;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Shows a watch: as a table that is redrawn on a terminal, and elsewhere as a line for each change.
 */
final class LiveView {
  private static final Duration TICK = Duration.ofMillis(200);
  private static final int MOST_NOTES = 5;

  private final Streams streams;
  private final LoginFlags login;
  private final Query query;
  private final ChangeWriter writer;
  private final OutageNotices outages;
  private final @Nullable Screen screen;
  private List<String> lastNotes = List.of();

  private final Fallbacks fallbacks = new Fallbacks();
  private final List<String> fallbacksOnScreen = new ArrayList<>();
  private @Nullable Change drawn;
  private int linesDrawn;
  private boolean hasSettled;

  LiveView(Streams streams, LoginFlags login, Query query, Format format, boolean defuseFormulas) {
    this.streams = streams;
    this.login = login;
    this.query = query;
    this.outages = new OutageNotices(streams);
    this.writer = new ChangeWriter(streams.out(), query, format, defuseFormulas);
    this.screen = format == Format.TABLE ? streams.screen() : null;
  }

  /**
   * Runs until Ctrl-C, or until nobody reads. Ctrl-C closes the engine, to end its subscriptions.
   */
  int run(Podwalk engine, @Nullable Path stats) throws IOException {
    try (Watch watch = query.watch();
        var unused =
            new ShutdownHook(
                () -> {
                  StatsFile.write(stats, watch.report());
                  engine.close();
                })) {
      try {
        follow(watch, stats);
      } catch (IOException e) {
        OutputPipe.rethrowUnlessClosed(e);
      }
      return Main.DONE;
    }
  }

  private void follow(Watch watch, @Nullable Path stats) throws IOException {
    while (!streams.isOutClosed().getAsBoolean()) {
      boolean wasReady = watch.ready();
      Change change = watch.next(TICK).orElse(null);
      if (change != null) {
        show(change);
        if (change.settled()) {
          StatsFile.write(stats, change.report());
        }
      } else if (wasReady && watch.ready()) {
        // A watch that stays ready, yet gives no change, has been closed.
        return;
      }
      showFallbacks(fallbacks.newIn(watch.fallbacks()));
    }
  }

  private void showFallbacks(List<String> notices) throws IOException {
    if (screen == null) {
      notices.forEach(streams::warn);
    } else if (fallbacksOnScreen.addAll(notices) && drawn != null) {
      redraw(drawn, screen);
    }
  }

  private void show(Change change) throws IOException {
    if (screen == null) {
      append(change);
    } else {
      redraw(change, screen);
    }
  }

  /** Writes the change's rows, and on standard error whatever has not been said yet. */
  private void append(Change change) throws IOException {
    writer.write(change);
    streams.out().flush();
    if (change.settled()) {
      List<String> notes = notes(change.report());
      notes.stream().filter(note -> !lastNotes.contains(note)).forEach(streams::warn);
      lastNotes = notes;
    }
    outages.show(change.outages());
    if (change.settled() && !hasSettled) {
      hasSettled = true;
      change.report().whyEmpty().ifPresent(reason -> streams.say("podwalk: " + reason));
      streams.say(Summaries.ofQuery(change.report()) + login.remark() + "; watching for changes");
    }
  }

  private static List<String> notes(Report report) {
    List<String> notes = new ArrayList<>();
    report.cutShort().ifPresent(reason -> notes.add("incomplete, cut short: " + reason));
    notes.addAll(Summaries.warnings(report));
    return notes;
  }

  /**
   * What is drawn must fit the screen, since the cursor cannot go back to lines that scrolled off.
   */
  private void redraw(Change change, Screen size) throws IOException {
    Report report = change.report();
    List<String> below = new ArrayList<>(change.outages());
    if (change.settled()) {
      below.addAll(notes(report));
      report
          .searchedAround()
          .forEach(
              pattern ->
                  below.add(
                      "rows may be missing: searched only around the object of { "
                          + pattern
                          + " }"));
      report.whyEmpty().ifPresent(below::add);
    }
    drawn = change;
    below.addAll(fallbacksOnScreen);
    below.subList(Math.min(MOST_NOTES, below.size()), below.size()).clear();
    int room = Math.max(1, size.lines() - below.size() - 5);
    int rows = change.rows().size();
    List<String> lines = new ArrayList<>(writer.asTable(change.rows(), room, size));
    lines.add("");
    below.forEach(note -> lines.add(Terminal.safe(Flags.named(note))));
    lines.add(
        (rows > room ? room + " of " : "")
            + Summaries.plural(rows, "row")
            + " from "
            + Summaries.plural(report.documents(), "document")
            + (change.settled()
                ? " at "
                    + LocalTime.now(ZoneId.systemDefault()).truncatedTo(ChronoUnit.SECONDS)
                    + "; watching, Ctrl-C stops"
                : " so far; reading")
            + login.remark());
    // Wrapping is off, so that each line takes one row of the screen.
    streams.print(
        (linesDrawn == 0 ? "" : "\u001b[" + linesDrawn + "A")
            + "\r\u001b[?7l"
            + lines.stream().map(line -> "\u001b[K" + line + "\n").collect(joining())
            + "\u001b[J\u001b[?7h");
    linesDrawn = lines.size();
  }
}
