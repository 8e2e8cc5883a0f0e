package dev.podwalk.internal.cli;

import dev.podwalk.internal.base.url.SeedLines;
import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.endpoint.Endpoint;
import dev.podwalk.internal.serve.HttpServer;
import dev.podwalk.internal.web.fetch.DiskCache;
import dev.podwalk.solid.Podwalk;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

final class EndpointCommand implements Command {
  static final int USUAL_MAX_QUERIES = 16;
  static final int USUAL_MAX_WATCHES = 64;

  private static final Map<String, String> EXAMPLES =
      new TreeMap<>(
          Map.of(
              "friends (give a WebID as the seed)",
                  "SELECT ?friend ?name WHERE {\n  ?me foaf:knows ?friend .\n  ?friend foaf:name ?name\n}\nLIMIT 50\n",
              "kinds of things (give a WebID as the seed)",
                  "SELECT ?class (COUNT(*) AS ?things) WHERE {\n  ?container ldp:contains ?document .\n  GRAPH ?document { ?thing a ?class }\n}\nGROUP BY ?class\n"));

  private final Streams streams;

  private final List<String> seeds = new ArrayList<>();
  private int port = 3001;
  private String host = HttpServer.LOOPBACK;
  private final List<String> hosts = new ArrayList<>();
  private final List<String> corsOrigins = new ArrayList<>();
  private int maxQueries = USUAL_MAX_QUERIES;
  private int maxWatches = USUAL_MAX_WATCHES;
  private boolean useReplica;
  private final LiveFlags live = new LiveFlags();
  private final EngineFlags flags = new EngineFlags();

  EndpointCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public void declare(CommandSyntax syntax) {
    syntax.description("Serves the SPARQL 1.1 Protocol at /sparql, and the workbench at /.");
    syntax.footer(
        """
        Examples:
          podwalk endpoint https://pod.example/profile/card --timeout 60s
          curl localhost:3001/sparql --data-urlencode query@posts.rq
        """);
    syntax.arguments(
        "SEED",
        String.class,
        "Documents that every query starts from; else each query's IRIs.",
        seeds::add);
    syntax.option(
        "-p, --port=N",
        Integer.class,
        "The port (3001); 0 takes a free one.",
        value -> port = value);
    syntax.option(
        "--host=ADDRESS",
        String.class,
        "The address to listen on (loopback).",
        value -> host = value);
    syntax.repeatable(
        "--allow-host=NAME",
        "Another name by which the endpoint may be called. Repeatable.",
        hosts::add);
    syntax.repeatable(
        "--cors=ORIGIN",
        "Let the pages of this origin, or * for all, call it. Repeatable.",
        corsOrigins::add);
    syntax.option(
        "--max-queries=N",
        Integer.class,
        "Answer 503 beyond so many at once (16).",
        value -> maxQueries = value);
    syntax.option(
        "--max-watches=N",
        Integer.class,
        "The same for live queries, which ask for text/event-stream (64).",
        value -> maxWatches = value);
    syntax.flag(
        "--use-replica",
        "Answer from the replica of podwalk sync, which by default it does not.",
        on -> useReplica = on);
    live.declare(syntax);
    flags.declare(syntax);
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (maxQueries < 1) {
      throw new IllegalArgumentException("--max-queries must be at least 1");
    } else if (maxWatches < 0) {
      throw new IllegalArgumentException("--max-watches must be at least 0");
    }
    flags.login.sessionIsOptIn = true;
    if (useReplica) {
      flags.folderFallback = EngineFlags.FolderFallback.REPLICA;
      Path folder = flags.cacheDirectory(streams);
      if (folder == null || !DiskCache.hasReplica(folder)) {
        throw new IllegalArgumentException(
            "--use-replica needs a replica. "
                + (flags.noCache ? "Leave out --no-cache" : "Run podwalk sync"));
      }
    }
    Podwalk.Builder builder = live.applyTo(flags.builder(streams, true));
    SeedLines.in(seeds).forEach(builder::seed);
    var setup =
        new Endpoint.Setup(
            Stream.concat(hosts.stream(), Stream.of(host))
                .map(name -> name.toLowerCase(Locale.ROOT))
                .collect(Collectors.toSet()),
            corsOrigins.stream()
                .map(origin -> Urls.isHttp(origin) ? Urls.origin(origin) : origin)
                .collect(Collectors.toSet()),
            maxQueries,
            maxWatches,
            flags.limits.querySize,
            EXAMPLES,
            flags.planning.sourceIndex != null,
            flags.login::currentWebId);
    try (Podwalk engine = builder.build();
        var server = new HttpServer(host, port, new Endpoint(engine, setup))) {
      streams.say(
          "The endpoint is at "
              + server.url()
              + "sparql, and the workbench at "
              + server.url()
              + flags.login.remark());
      // Servers keep a subscription for days unless they are told that it is over.
      Runtime.getRuntime().addShutdownHook(new Thread(engine::close));
      server.join();
      return Main.DONE;
    }
  }
}
