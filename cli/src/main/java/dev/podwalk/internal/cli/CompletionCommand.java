package dev.podwalk.internal.cli;

import java.io.IOException;
import java.util.Objects;
import picocli.AutoComplete;
import picocli.CommandLine;

record CompletionCommand(Streams streams) implements Command {

  @Override
  public void declare(CommandSyntax syntax) {
    syntax.description("Prints a completion script for bash and zsh.");
    syntax.footer(
        """
        Example:
          source <(podwalk completion)
        """);
  }

  @Override
  public Integer call() throws IOException {
    CommandLine root = Picocli.commandLine(streams, "");
    for (CommandLine command : root.getSubcommands().values()) {
      CommandLine.Model.CommandSpec spec = command.getCommandSpec();
      IgnoredFlags.of(spec).stream()
          .map(spec::findOption)
          .filter(Objects::nonNull)
          .forEach(spec::remove);
    }
    streams.print(AutoComplete.bash("podwalk", root));
    return Main.DONE;
  }
}
