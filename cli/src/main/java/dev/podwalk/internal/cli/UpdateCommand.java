package dev.podwalk.internal.cli;

import static java.util.stream.Collectors.joining;

import dev.podwalk.DocumentWrite;
import dev.podwalk.Report;
import dev.podwalk.UpdateException;
import dev.podwalk.UpdateReport;
import dev.podwalk.internal.base.terms.TermSyntax;
import dev.podwalk.internal.text.Flags;
import dev.podwalk.internal.text.Terminal;
import dev.podwalk.solid.Podwalk;
import dev.podwalk.solid.Update;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Statement;

final class UpdateCommand implements Command {
  private final Streams streams;

  private final QueryInput input = new QueryInput();
  private boolean dryRun;
  private boolean insist;
  private boolean mustMatch;
  private final EngineFlags flags = EngineFlags.usingReplica();

  UpdateCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public void declare(CommandSyntax syntax) {
    syntax.description("Writes to pods by SPARQL Update, with documents as graphs.");
    syntax.footer(
        """
        Each changed document is listed with what came of it.
        Exit codes: 0 all written, 1 not all written, 2 bad usage or update, 3 written, by --insist, from a WHERE that was cut short.

        Examples:
          podwalk update 'INSERT DATA { <https://pod.example/notes#1> schema:text "milk" }'
          podwalk update 'DROP GRAPH <https://pod.example/notes>'
          podwalk update -f rename.ru --dry-run
        """);
    input.declare(syntax);
    syntax.flag(
        "--dry-run", "Print the change for each document, and write nothing.", on -> dryRun = on);
    syntax.flag(
        "--insist",
        "Write what can be written, even if a needed document could not be read, an access list locks you out, or a deletion of ?s ?p ?o follows links.",
        on -> insist = on);
    syntax.flag(
        "--must-match",
        "Take a WHERE without rows as a conflict: write nothing, and exit 1.",
        on -> mustMatch = on);
    flags.declare(syntax);
  }

  @Override
  public Integer call() throws IOException {
    if (input.stats != null) {
      throw new IllegalArgumentException(
          "update lists its writes on standard output, and takes no --stats");
    }
    try (Podwalk engine = flags.builder(streams, false).build()) {

      Update update =
          engine.prepareUpdate(input.text(streams, flags.limits.querySize)).insist(insist);
      if (mustMatch) {
        update.mustMatch();
      }
      input.seeds.forEach(update::seed);
      EngineFlags.given(input.base, update::base);
      return runUntilInterrupted(update);
    }
  }

  /** Ctrl-C stops the update, but lets it list what it has written. */
  private int runUntilInterrupted(Update update) throws IOException {
    Thread main = Thread.currentThread();
    var listed = new CompletableFuture<Boolean>();
    Runnable stop =
        () -> {
          main.interrupt();
          listed.completeOnTimeout(false, 5, TimeUnit.SECONDS).join();
        };
    try (var unused = new ShutdownHook(stop)) {
      return runAndList(update);
    } finally {
      listed.complete(true);
    }
  }

  private int runAndList(Update update) throws IOException {
    try {
      UpdateReport report = dryRun ? update.dryRun() : update.run();
      list(report);
      return report.reads().stream().allMatch(Report::complete) ? Main.DONE : Main.CUT_SHORT;
    } catch (UpdateException e) {
      list(e.report());
      throw e;
    }
  }

  private void list(UpdateReport report) throws IOException {
    for (DocumentWrite write : report.writes()) {
      line(
          "%-8s %s -%d +%d%s"
              .formatted(
                  write.outcome().name().toLowerCase(Locale.ROOT).replace('_', ' '),
                  write.url(),
                  write.deleted().size(),
                  write.inserted().size(),
                  write.problem().map(problem -> ": " + Flags.named(problem)).orElse("")));
      if (dryRun) {
        triples("- ", write.deleted());
        triples("+ ", write.inserted());
      }
    }
    streams.out().flush();
    summarise(report);
  }

  private void summarise(UpdateReport report) {
    Stream.concat(
            report.reads().stream().flatMap(read -> Summaries.warningsOfUpdate(read).stream()),
            report.warnings().stream())
        .distinct()
        .forEach(streams::warn);
    for (Report read : report.reads()) {
      read.whyEmpty().ifPresent(reason -> streams.say("podwalk: " + reason));
      streams.say("WHERE: " + Summaries.ofQuery(read));
    }
    long written =
        report.writes().stream()
            .filter(write -> write.outcome() == DocumentWrite.Outcome.WRITTEN)
            .count();
    streams.say(
        (dryRun ? "dry run: would change " : "wrote " + written + " of ")
            + Summaries.plural(report.writes().size(), "document")
            + flags.login.remark());
  }

  private void triples(String sign, List<Statement> triples) throws IOException {
    for (Statement triple : triples) {
      line(
          Stream.of(triple.getSubject(), triple.getPredicate(), triple.getObject())
              .map(TermSyntax::of)
              .collect(joining(" ", sign, " .")));
    }
  }

  private void line(String text) throws IOException {
    streams.out().write(Terminal.safe(text) + "\n");
  }
}
