package dev.podwalk.internal.cli;

import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.text.Terminal;
import dev.podwalk.internal.web.http.Head;
import dev.podwalk.internal.web.parse.Syntax;
import dev.podwalk.solid.Pod;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;

final class GetCommand extends PodCommand {
  private String resource = "";

  GetCommand(Streams streams) {
    super(streams);
  }

  @Override
  public void declare(CommandSyntax syntax) {
    syntax.description("Writes the bytes of a file to standard output.");
    syntax.footer(
        """
        Exit code 1 says that the output is not the whole file.

        Example:
          podwalk get https://pod.example/photos/wren.png > wren.png
        """);
    super.declare(syntax);
    syntax.argument(
        "URL", String.class, "The file, or its path in your storage.", value -> resource = value);
  }

  @Override
  void run(Pod pod) throws IOException {
    try (Pod.Content content = pod.get(resolve(pod, Urls.document(resource)))) {
      if (streams.screen() == null) {
        copy(content);
      } else {
        show(content);
      }
    }
  }

  private void copy(Pod.Content content) throws IOException {
    try (var progress = new TransferProgress(streams, content.size().orElse(-1))) {
      var block = new byte[1 << 16];
      long done = 0;
      for (int count = content.read(block); count >= 0; count = content.read(block)) {
        try {
          streams.bytesOut().write(block, 0, count);
        } catch (IOException e) {
          OutputPipe.rethrowUnlessClosed(e);
          return;
        }
        done += count;
        progress.accept(done);
      }
    }
  }

  /**
   * Shows a file on a terminal, but only as plain text, since control characters from a pod could
   * steer the terminal.
   */
  private void show(Pod.Content content) throws IOException {
    String type = Head.withoutParameters(content.mediaType());
    if (!type.matches("text/.*|.*(json|xml)") && Syntax.declared(type) == null) {
      throw new IllegalArgumentException(
          resource + " is " + type + ", which a terminal cannot show. Add > FILE");
    }
    var text = new BufferedReader(new InputStreamReader(content, StandardCharsets.UTF_8));
    for (String line = text.readLine(); line != null; line = text.readLine()) {
      streams.print(Terminal.safe(line.replace("\t", "    ")) + "\n");
    }
  }
}
