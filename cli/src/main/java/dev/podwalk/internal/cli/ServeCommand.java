package dev.podwalk.internal.cli;

import dev.podwalk.internal.serve.HttpServer;
import dev.podwalk.internal.serve.PodHandler;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Serves a folder of RDF files as read-only pods, on loopback.",
    footer = {"", "Example:", "  podwalk serve out-fragments/http/localhost_3000"})
final class ServeCommand implements Callable<Integer> {
  private final Streams streams;

  @Parameters(paramLabel = "DIR", description = "The folder. DIR/a/b.ttl is served as /a/b.")
  Path folder = Path.of("");

  @Option(
      names = {"-p", "--port"},
      paramLabel = "N",
      description = "The port (3000); 0 takes a free one.")
  int port = 3000;

  ServeCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    try (HttpServer server = PodHandler.serve(folder, port)) {
      streams.say("Serving " + folder + " at " + server.url());
      server.join();
      return Main.DONE;
    }
  }
}
