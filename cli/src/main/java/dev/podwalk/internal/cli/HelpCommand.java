package dev.podwalk.internal.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine;

final class HelpCommand implements Command {
  private final Streams streams;

  private final List<String> names = new ArrayList<>();

  HelpCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public void declare(CommandSyntax syntax) {
    syntax.description("Shows a command's examples and flags.");
    syntax.footer(
        """
        Examples:
          podwalk help query
          podwalk help cache export
        """);
    syntax.arguments("COMMAND", String.class, "Without one, all commands are listed.", names::add);
  }

  @Override
  public Integer call() throws IOException {
    CommandLine command = Picocli.commandLine(streams, names.isEmpty() ? "" : names.get(0));
    for (String name : names) {
      CommandLine named = command.getSubcommands().get(name);
      if (named == null) {
        String parent = command.getCommandSpec().qualifiedName();
        throw new IllegalArgumentException(
            "there is no command '%s %s'. See '%s --help'".formatted(parent, name, parent));
      }
      command = named;
    }
    streams.print(command.getUsageMessage());
    return Main.DONE;
  }
}
