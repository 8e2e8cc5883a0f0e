package dev.podwalk.internal.cli;

import dev.podwalk.internal.cli.Parameter.Kind;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/**
 * Parses a correct command line in the usual spellings, {@code --name value} and {@code
 * --name=value}. Loading picocli takes longer than a small query, since its classes are too old for
 * Java's class-data archive.
 *
 * <p>Everything else is left to {@link Picocli}: mistakes, {@code --help}, joined short flags, and
 * values that begin with a dash. So this class has no messages of its own.
 */
final class PlainParser {
  private final CommandSyntax command;
  private final CommandSyntax parent;
  private final Deque<String> words;
  private int arguments;

  private PlainParser(CommandSyntax command, CommandSyntax parent, List<String> words) {
    this.command = command;
    this.parent = parent;
    this.words = new ArrayDeque<>(words);
  }

  /** Returns what to run, or null to decline. Some values may then be set: discard the command. */
  static @Nullable Callable<Integer> parse(CommandSyntax syntax, List<String> words) {
    CommandSyntax subcommand = words.isEmpty() ? null : syntax.subcommands.get(words.get(0));
    PlainParser parser =
        subcommand == null
            ? new PlainParser(syntax, syntax, words)
            : new PlainParser(subcommand, syntax, words.subList(1, words.size()));
    try {
      return parser.takeAll() ? parser.command.action : null;
    } catch (IllegalArgumentException badValue) {
      return null;
    }
  }

  private boolean takeAll() {
    while (!words.isEmpty()) {
      String word = words.remove();
      if (!(looksLikeOption(word) ? takeOption(word) : takeArgument(word))) {
        return false;
      }
    }
    return arguments >= command.arguments.size() || !command.arguments.get(arguments).isRequired();
  }

  private boolean takeOption(String word) {
    int equals = word.indexOf('=');
    String name = equals < 0 ? word : word.substring(0, equals);
    Parameter own = command.findOption(name);
    Parameter option = own != null ? own : parent.findOption(name);
    if (option == null || option.kind() == Kind.PAIRS || option.kind() == Kind.OPTIONAL_VALUE) {
      return false;
    } else if (option.kind() == Kind.FLAG) {
      option.setter().accept(true);
      command.givenOptions.add(option.longName());
      return equals < 0;
    }
    String value = equals < 0 ? words.poll() : word.substring(equals + 1);
    if (value == null || value.isEmpty() || looksLikeOption(value)) {
      return false;
    }
    option.setter().accept(option.convert(value));
    command.givenOptions.add(option.longName() + "=" + value);
    return true;
  }

  private boolean takeArgument(String word) {
    int last = command.arguments.size() - 1;
    if (last < 0 || (arguments > last && !command.arguments.get(last).isList())) {
      return false;
    }
    Parameter argument = command.arguments.get(Math.min(arguments++, last));
    argument.setter().accept(argument.convert(word));
    return true;
  }

  /** A dash alone stands for standard input. */
  private static boolean looksLikeOption(String word) {
    return word.length() > 1 && word.charAt(0) == '-';
  }
}
