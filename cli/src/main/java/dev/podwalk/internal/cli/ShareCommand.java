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

final class ShareCommand extends PodCommand {
  private static final String EVERYONE = "everyone";

  private String resource = "";
  private @Nullable String webId;
  private boolean write;
  private boolean revoke;

  ShareCommand(Streams streams) {
    super(streams);
  }

  @Override
  public void declare(CommandSyntax syntax) {
    syntax.description("Gives, withdraws or lists access to a document or a container.");
    syntax.footer(
        """
        It ends by listing who has access. Without a WebID, that is all it does.

        Examples:
          podwalk share notes/ https://friend.example/profile/card#me --write
          podwalk share notes/wren.ttl everyone --revoke
        """);
    super.declare(syntax);
    syntax.argument("URL", String.class, "Or a path in your storage.", value -> resource = value);
    syntax.optionalArgument(
        "WEBID", String.class, "Who may read it, or 'everyone'.", value -> webId = value);
    syntax.flag("--write", "Let them also change and delete it.", on -> write = on);
    syntax.flag("--revoke", "Withdraw their access.", on -> revoke = on);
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
