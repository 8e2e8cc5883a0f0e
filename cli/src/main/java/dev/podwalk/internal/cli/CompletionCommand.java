package dev.podwalk.internal.cli;

import java.io.IOException;
import java.util.Objects;
import java.util.concurrent.Callable;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;

@Command(
    description = "Prints a completion script for bash and zsh.",
    footer = {"", "Example:", "  source <(podwalk completion)"})
record CompletionCommand(Streams streams) implements Callable<Integer> {
  @Override
  public Integer call() throws IOException {
    CommandLine root = Main.commandLine(streams, "");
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
