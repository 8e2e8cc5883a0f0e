package dev.podwalk.internal.cli;

import dev.podwalk.internal.results.Format;
import dev.podwalk.solid.Podwalk;
import dev.podwalk.solid.Query;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

final class WatchCommand implements Command {
  private final Streams streams;

  private final QueryInput input = new QueryInput();
  private @Nullable Format format;
  private boolean rawCsv;
  private final LiveFlags live = new LiveFlags();
  private final EngineFlags flags = EngineFlags.usingReplica();

  WatchCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public void declare(CommandSyntax syntax) {
    syntax.description("Answers a query, and keeps the answer true as pods change, until Ctrl-C.");
    syntax.footer(
        """
        The timeout and the other limits hold for each traversal, not for the whole watch.

        Examples:
          podwalk watch --follow guided 'SELECT ?n { <https://pod.example/profile/card#me> foaf:knows/foaf:name ?n }'
          podwalk watch -f tasks.rq -t json --poll 1m
        """);
    input.declare(syntax);
    syntax.option(
        "-t, --format=FORMAT",
        Format.class,
        "table (default; redrawn on a terminal), json (a change a line), csv or tsv.",
        value -> format = value);
    syntax.flag(
        "--raw-csv",
        "Leave cells as they are, even where a spreadsheet would run them as formulas.",
        on -> rawCsv = on);
    live.declare(syntax);
    flags.declare(syntax);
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
