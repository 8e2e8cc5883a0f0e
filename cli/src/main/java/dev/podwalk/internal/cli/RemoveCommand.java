package dev.podwalk.internal.cli;

import dev.podwalk.RequestException;
import dev.podwalk.solid.Pod;
import java.net.URI;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Deletes a file or a container.",
    footer = {
      "",
      "Examples:",
      "  podwalk rm https://pod.example/photos/wren.png",
      "  podwalk rm -r photos/"
    })
final class RemoveCommand extends WritingPodCommand {
  @Parameters(
      paramLabel = "URL",
      description = "What to delete, or its path in your storage. A container ends in /.")
  String resource = "";

  @Option(
      names = {"-r", "--recursive"},
      description = "Also delete all that a container holds. Refused for a storage's root.")
  boolean recursive;

  RemoveCommand(Streams streams) {
    super(streams);
  }

  @Override
  void run(Pod pod) {
    URI url = resolve(pod, resource);
    try {
      if (recursive) {
        pod.deleteAll(url);
      } else {
        pod.delete(url);
      }
    } catch (RequestException e) {
      if (e.status().orElse(0) == 404 && !resource.endsWith("/")) {
        throw new RequestException(
            e.getMessage() + ", so nothing was deleted. A container's URL ends in a slash",
            e.url(),
            404);
      }
      throw e;
    }
    streams.say("deleted " + url);
  }
}
