package dev.podwalk.internal.cli;

import dev.podwalk.Planner;
import dev.podwalk.internal.endpoint.Endpoint;
import dev.podwalk.internal.results.Format;
import dev.podwalk.internal.sample.SampleNetwork;
import dev.podwalk.internal.sample.SamplePods;
import dev.podwalk.internal.serve.HttpServer;
import dev.podwalk.solid.Podwalk;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

final class DemoCommand implements Command {
  private static final Duration POLL = Duration.ofMillis(300);
  private static final Duration BETWEEN_EDITS = Duration.ofMillis(1_500);

  private final Streams streams;

  private boolean live;
  private boolean web;
  private int port = 3001;
  private int pods = SamplePods.USUAL_COUNT;
  private @Nullable Path stats;
  private final EngineFlags flags = new EngineFlags();

  DemoCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public void declare(CommandSyntax syntax) {
    syntax.description(
        "Starts sample pods, runs a query over them, and shows the rows and what it took.");
    syntax.footer(
        """
        Examples:
          podwalk demo --follow guided --latency 50ms
          podwalk demo --live
          podwalk demo --web
        """);
    syntax.flag(
        "--live", "Keep editing the sample pods, and watch the rows move.", on -> live = on);
    syntax.flag("--web", "Open the workbench on the sample pods instead.", on -> web = on);
    syntax.option(
        "--port=N",
        Integer.class,
        "The workbench's port (3001); 0 takes a free one.",
        value -> port = value);
    syntax.option("--pods=N", Integer.class, "How many pods to make (12).", value -> pods = value);
    syntax.option(
        "--stats=FILE",
        Path.class,
        "Write the query's figures there as JSON.",
        value -> stats = value);
    flags.declare(syntax);
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (pods < 1) {
      throw new IllegalArgumentException("--pods must be at least 1");
    }
    StatsFile.checkFolder(stats);
    flags.folderFallback = EngineFlags.FolderFallback.NONE;
    flags.login.sessionIsOptIn = true;
    // No proxy could reach the sample pods.
    Podwalk.Builder builder = flags.builder(streams, false).proxyVariables(Map.of("no_proxy", "*"));
    try (var network = new SampleNetwork(pods)) {
      Runtime.getRuntime().addShutdownHook(new Thread(network::close));
      if (web || flags.planning.planner == Planner.PARETO) {
        builder.sourceIndex(network.writeIndex());
      }
      try (Podwalk engine = builder.onlyOrigin(network.url()).poll(POLL).build()) {
        streams.say(pods + " sample pods are at " + network.url());
        if (live) {
          network.keepEditing(BETWEEN_EDITS);
        }
        return web
            ? openWorkbench(engine, network)
            : runQuery(engine, network.queries().values().iterator().next());
      }
    }
  }

  private int runQuery(Podwalk engine, String text) throws IOException {
    streams.err().println("\n" + text);
    if (live) {
      return new LiveView(streams, flags.login, engine.query(text), Format.TABLE, true)
          .run(engine, stats);
    }
    var progress = new Progress(streams, flags, stats);
    Writer out = progress.output();
    return progress.run(
        engine.query(text),
        answer -> {
          answer.printTo(out, Format.TABLE, /* defuseFormulas= */ true, streams.screen());
          out.flush();
          streams.say("");
        });
  }

  private int openWorkbench(Podwalk engine, SampleNetwork network) throws InterruptedException {
    var setup =
        new Endpoint.Setup(
            Set.of(),
            Set.of(),
            EndpointCommand.USUAL_MAX_QUERIES,
            EndpointCommand.USUAL_MAX_WATCHES,
            flags.limits.querySize,
            network.queries(),
            true,
            flags.login::currentWebId);
    try (var server = new HttpServer(HttpServer.LOOPBACK, port, new Endpoint(engine, setup))) {
      streams.say("The workbench is at " + server.url() + " (Ctrl-C stops it)");
      if (streams.interactive() && !Desktop.browse(server.url(), streams)) {
        streams.say("Open that address in a browser.");
      }
      server.join();
      return Main.DONE;
    }
  }
}
