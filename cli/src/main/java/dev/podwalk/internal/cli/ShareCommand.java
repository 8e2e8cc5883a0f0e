package dev.podwalk.internal.cli;

import dev.podwalk.internal.text.Terminal;
import dev.podwalk.solid.Access;
import dev.podwalk.solid.Pod;
import java.io.IOException;
import java.net.URI;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Gives, withdraws or lists access to a document or a container.",
    footer = {
      "",
      "It ends by listing who has access. Without a WebID, that is all it does.",
      "",
      "Examples:",
      "  podwalk share notes/ https://friend.example/profile/card#me --write",
      "  podwalk share notes/wren.ttl everyone --revoke"
    })
final class ShareCommand extends PodCommand {
  private static final String EVERYONE = "everyone";

  @Parameters(index = "0", paramLabel = "URL", description = "Or a path in your storage.")
  String resource = "";

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "WEBID",
      description = "Who may read it, or 'everyone'.")
  @Nullable String webId;

  @Option(names = "--write", description = "Let them also change and delete it.")
  boolean write;

  @Option(names = "--revoke", description = "Withdraw their access.")
  boolean revoke;

  ShareCommand(Streams streams) {
    super(streams);
  }

  @Override
  void run(Pod pod) throws IOException {
    if (write && revoke) {
      throw new IllegalArgumentException(
          "--revoke withdraws all access. To leave reading, share again without --write");
    } else if (webId == null && (write || revoke)) {
      throw new IllegalArgumentException(
          "say whose access to change: a WebID, or '" + EVERYONE + "'");
    }
    URI url = resolve(pod, resource);
    if (webId != null) {
      URI agent = webId.equals(EVERYONE) ? Pod.EVERYONE : URI.create(webId);
      if (revoke) {
        pod.unshare(url, agent);
      } else {
        pod.share(url, agent, write ? Access.WRITE : Access.READ);
      }
    }
    for (Map.Entry<URI, Set<Access>> holder : pod.access(url).entrySet()) {
      String modes =
          holder.getValue().stream()
              .map(mode -> mode.name().toLowerCase(Locale.ROOT))
              .collect(Collectors.joining(" "));
      streams
          .out()
          .write(
              Terminal.safe(
                      "%-25s  %s"
                          .formatted(
                              modes,
                              holder.getKey().equals(Pod.EVERYONE) ? EVERYONE : holder.getKey()))
                  + "\n");
    }
    streams.out().flush();
  }
}
