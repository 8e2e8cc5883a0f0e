package dev.podwalk.internal.cli;

import dev.podwalk.internal.results.Format;
import dev.podwalk.solid.Podwalk;
import dev.podwalk.solid.Query;
import java.io.IOException;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description = "Answers a query, and keeps the answer true as pods change, until Ctrl-C.",
    footer = {
      "",
      "The timeout and the other limits hold for each traversal, not for the whole watch.",
      "",
      "Examples:",
      "  podwalk watch --follow guided 'SELECT ?n { <https://pod.example/profile/card#me> foaf:knows/foaf:name ?n }'",
      "  podwalk watch -f tasks.rq -t json --poll 1m"
    })
final class WatchCommand implements Callable<Integer> {
  private final Streams streams;

  @Mixin QueryInput input = new QueryInput();

  @Option(
      names = {"-t", "--format"},
      paramLabel = "FORMAT",
      converter = Converters.ToFormat.class,
      description = "table (default; redrawn on a terminal), json (a change a line), csv or tsv.")
  @Nullable Format format;

  @Option(
      names = "--raw-csv",
      description = "Leave cells as they are, even where a spreadsheet would run them as formulas.")
  boolean rawCsv;

  @Mixin LiveFlags live = new LiveFlags();
  @Mixin EngineFlags flags = EngineFlags.usingReplica();

  WatchCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public Integer call() throws IOException {
    try (Podwalk engine = live.applyTo(flags.builder(streams, false)).build()) {
      Query query = input.prepare(engine, streams, flags.limits.querySize);
      Format chosen = format != null ? format : rawCsv ? Format.CSV : Format.TABLE;
      return new LiveView(streams, flags.login, query, chosen, !rawCsv).run(engine, input.stats);
    }
  }
}
