package dev.podwalk.internal.cli;

import dev.podwalk.internal.results.Format;
import dev.podwalk.solid.Podwalk;
import dev.podwalk.solid.Query;
import java.io.IOException;
import java.io.Writer;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description = "Answers a query, writing rows as they are found.",
    footer = {
      "",
      "Exit codes: 0 done, 1 failed, 2 bad usage or query, 3 cut short by a budget or the timeout.",
      "",
      "Examples:",
      "  podwalk query -q 'SELECT ?n { <https://pod.example/profile/card#me> foaf:knows/foaf:name ?n }'",
      "  podwalk query https://pod.example/profile/card -f posts.rq --follow guided -t csv"
    })
final class QueryCommand implements Callable<Integer> {
  private final Streams streams;

  @Mixin QueryInput input = new QueryInput();

  @Option(
      names = {"-t", "--format"},
      paramLabel = "FORMAT",
      converter = Converters.ToFormat.class,
      description =
          "table (default for rows), json, xml, csv, tsv, turtle (default for triples), ntriples, nquads, trig, jsonld, rdfxml, or a media type.")
  @Nullable Format format;

  @Option(
      names = "--raw-csv",
      description = "The exact W3C form, even where a spreadsheet would run a cell as a formula.")
  boolean rawCsv;

  @Mixin EngineFlags flags = EngineFlags.usingReplica();

  QueryCommand(Streams streams) {
    this.streams = streams;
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
