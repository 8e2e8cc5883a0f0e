package dev.podwalk.internal.cli;

import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.text.Terminal;
import dev.podwalk.solid.Pod;
import java.io.IOException;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.jspecify.annotations.Nullable;

final class ListCommand extends PodCommand {
  private @Nullable String container;
  private boolean detailed;

  ListCommand(Streams streams) {
    super(streams);
  }

  @Override
  public void declare(CommandSyntax syntax) {
    syntax.description("Lists a container.");
    syntax.footer(
        """
        Examples:
          podwalk ls
          podwalk ls -l https://pod.example/photos/
        """);
    super.declare(syntax);
    syntax.optionalArgument(
        "URL",
        String.class,
        "A container, or a path in your storage. Default: your storage.",
        value -> container = value);
    syntax.flag(
        "-l, --long", "Also show bytes, time of change and media type.", on -> detailed = on);
  }

  @Override
  void run(Pod pod) throws IOException {
    if (container == null && login.webId().isEmpty()) {
      throw new IllegalArgumentException(
          "give a container's URL, or run podwalk login to list your own storage");
    }
    String given = container == null ? "" : Urls.document(container);
    List<Pod.Member> members =
        pod.list(resolve(pod, given.contains("?") ? given : given.replaceFirst("/?$", "/")));
    try {
      for (Pod.Member member : members) {
        streams.out().write(Terminal.safe((detailed ? details(member) : "") + member.url()) + "\n");
      }
      streams.out().flush();
    } catch (IOException e) {
      OutputPipe.rethrowUnlessClosed(e);
    }
  }

  private static String details(Pod.Member member) {
    return "%12s  %-20s  %-24s  "
        .formatted(
            member.size().isPresent() && !member.isContainer() ? member.size().getAsLong() : "-",
            member
                .modified()
                .map(time -> time.truncatedTo(ChronoUnit.SECONDS).toString())
                .orElse("-"),
            member.mediaType().orElse("-"));
  }
}
