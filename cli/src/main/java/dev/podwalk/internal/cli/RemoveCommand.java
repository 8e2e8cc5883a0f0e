package dev.podwalk.internal.cli;

import dev.podwalk.RequestException;
import dev.podwalk.solid.Pod;
import java.net.URI;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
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
final class RemoveCommand extends PodCommand {
  @Parameters(
      paramLabel = "URL",
      description = "What to delete, or its path in your storage. A container ends in /.")
  String resource = "";

  @Option(
      names = {"-r", "--recursive"},
      description = "Also delete all that a container holds. Refused for a storage's root.")
  boolean recursive;

  @Option(
      names = "--cache-dir",
      paramLabel = "DIR",
      description =
          "The cache to keep up to date. Default: "
              + CacheFolder.VARIABLE
              + ", else the replica of podwalk sync.")
  @Nullable Path cache;

  RemoveCommand(Streams streams) {
    super(streams);
  }

  @Override
  @Nullable Path cacheDirectory() {
    return namedOrReplica(cache);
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
