package dev.podwalk.internal.cli;

import dev.podwalk.RequestException;
import dev.podwalk.solid.Pod;
import java.net.URI;

final class RemoveCommand extends WritingPodCommand {
  private String resource = "";
  private boolean recursive;

  RemoveCommand(Streams streams) {
    super(streams);
  }

  @Override
  public void declare(CommandSyntax syntax) {
    syntax.description("Deletes a file or a container.");
    syntax.footer(
        """
        Examples:
          podwalk rm https://pod.example/photos/wren.png
          podwalk rm -r photos/
        """);
    super.declare(syntax);
    syntax.argument(
        "URL",
        String.class,
        "What to delete, or its path in your storage. A container ends in /.",
        value -> resource = value);
    syntax.flag(
        "-r, --recursive",
        "Also delete all that a container holds. Refused for a storage's root.",
        on -> recursive = on);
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
