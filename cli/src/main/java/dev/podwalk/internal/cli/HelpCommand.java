package dev.podwalk.internal.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    description = "Shows a command's examples and flags.",
    footer = {"", "Examples:", "  podwalk help query", "  podwalk help cache export"})
final class HelpCommand implements Callable<Integer> {
  private final Streams streams;

  @Parameters(paramLabel = "COMMAND", description = "Without one, all commands are listed.")
  List<String> names = new ArrayList<>();

  HelpCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public Integer call() throws IOException {
    CommandLine command = Main.commandLine(streams, names.isEmpty() ? "" : names.get(0));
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
