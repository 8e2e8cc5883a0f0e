package dev.podwalk.internal.cli;

import dev.podwalk.internal.results.Format;
import dev.podwalk.solid.Podwalk;
import dev.podwalk.solid.Query;
import java.io.IOException;
import java.io.Writer;
import org.jspecify.annotations.Nullable;

final class QueryCommand implements Command {
  private final Streams streams;

  private final QueryInput input = new QueryInput();
  private @Nullable Format format;
  private boolean rawCsv;
  private final EngineFlags flags = EngineFlags.usingReplica();

  QueryCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public void declare(CommandSyntax syntax) {
    syntax.description("Answers a query, writing rows as they are found.");
    syntax.footer(
        """
        Exit codes: 0 done, 1 failed, 2 bad usage or query, 3 cut short by a budget or the timeout.

        Examples:
          podwalk query -q 'SELECT ?n { <https://pod.example/profile/card#me> foaf:knows/foaf:name ?n }'
          podwalk query https://pod.example/profile/card -f posts.rq --follow guided -t csv
        """);
    input.declare(syntax);
    syntax.option(
        "-t, --format=FORMAT",
        Format.class,
        "table (default for rows), json, xml, csv, tsv, turtle (default for triples), ntriples, nquads, trig, jsonld, rdfxml, or a media type.",
        value -> format = value);
    syntax.flag(
        "--raw-csv",
        "The exact W3C form, even where a spreadsheet would run a cell as a formula.",
        on -> rawCsv = on);
    flags.declare(syntax);
  }

  @Override
  public Integer call() throws IOException {
    try (Podwalk engine = flags.builder(streams, false).build()) {
      Query query = input.prepare(engine, streams, flags.limits.querySize);
      Format chosen =
          format != null
              ? format
              : rawCsv
                  ? Format.CSV
                  : Format.givesGraph(query.form()) ? Format.TURTLE : Format.TABLE;
      if (!chosen.canWrite(query.form())) {
        throw new IllegalArgumentException(
            chosen
                + " is a format for triples, which "
                + query.form()
                + " does not give. Use table, json, xml, csv or tsv");
      }
      var progress =
          new Progress(streams, flags, input.stats)
              .advising(new QuickerWay(streams, flags, input.seeds));
      Writer out = progress.output();
      return progress.run(
          query,
          answer -> {
            answer.printTo(out, chosen, !rawCsv, streams.screen());
            out.flush();
          });
    }
  }
}
