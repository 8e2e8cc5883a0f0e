package dev.podwalk.internal.cli;

import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.AutoComplete;
import picocli.CommandLine.Command;

@Command(
    description = "Prints a completion script for bash and zsh.",
    footer = {"", "Example:", "  source <(podwalk completion)"})
record CompletionCommand(Streams streams) implements Callable<Integer> {
  @Override
  public Integer call() throws IOException {
    streams.print(AutoComplete.bash("podwalk", Main.commandLine(streams, "")));
    return Main.DONE;
  }
}
