package dev.podwalk.internal.cli;

import java.util.concurrent.Callable;

/** A command of the program. It is called once its arguments are set, and returns the exit code. */
interface Command extends Callable<Integer> {
  /** Adds the command's help text, options and arguments. */
  void declare(CommandSyntax syntax);
}
