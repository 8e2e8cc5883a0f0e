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
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Serves the SPARQL 1.1 Protocol at /sparql, and the workbench at /.",
    footer = {
      "",
      "Examples:",
      "  podwalk endpoint https://pod.example/profile/card --timeout 60s",
      "  curl localhost:3001/sparql --data-urlencode query@posts.rq"
    })
final class EndpointCommand implements Callable<Integer> {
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

  @Parameters(
      paramLabel = "SEED",
      description = "Documents that every query starts from; else each query's IRIs.")
  List<String> seeds = new ArrayList<>();

  @Option(
      names = {"-p", "--port"},
      paramLabel = "N",
      description = "The port (3001); 0 takes a free one.")
  int port = 3001;

  @Option(
      names = "--host",
      paramLabel = "ADDRESS",
      description = "The address to listen on (loopback).")
  String host = HttpServer.LOOPBACK;

  @Option(
      names = "--allow-host",
      paramLabel = "NAME",
      description = "Another name by which the endpoint may be called. Repeatable.")
  List<String> hosts = new ArrayList<>();

  @Option(
      names = "--cors",
      paramLabel = "ORIGIN",
      description = "Let the pages of this origin, or * for all, call it. Repeatable.")
  List<String> corsOrigins = new ArrayList<>();

  @Option(
      names = "--max-queries",
      paramLabel = "N",
      description = "Answer 503 beyond so many at once (16).")
  int maxQueries = USUAL_MAX_QUERIES;

  @Option(
      names = "--max-watches",
      paramLabel = "N",
      description = "The same for live queries, which ask for text/event-stream (64).")
  int maxWatches = USUAL_MAX_WATCHES;

  @Option(
      names = "--use-replica",
      description = "Answer from the replica of podwalk sync, which by default it does not.")
  boolean useReplica;

  @Mixin LiveFlags live = new LiveFlags();
  @Mixin EngineFlags flags = new EngineFlags();

  EndpointCommand(Streams streams) {
    this.streams = streams;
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
