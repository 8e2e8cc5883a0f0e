package dev.podwalk.internal.cli;

import dev.podwalk.internal.serve.HttpServer;
import dev.podwalk.internal.serve.PodHandler;
import java.io.IOException;
import java.nio.file.Path;

final class ServeCommand implements Command {
  private final Streams streams;

  private Path folder = Path.of("");
  private int port = 3000;

  ServeCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public void declare(CommandSyntax syntax) {
    syntax.description("Serves a folder of RDF files as read-only pods, on loopback.");
    syntax.footer(
        """
        Example:
          podwalk serve out-fragments/http/localhost_3000
        """);
    syntax.argument(
        "DIR", Path.class, "The folder. DIR/a/b.ttl is served as /a/b.", value -> folder = value);
    syntax.option(
        "-p, --port=N",
        Integer.class,
        "The port (3000); 0 takes a free one.",
        value -> port = value);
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
