package dev.podwalk.internal.cli;

import dev.podwalk.internal.cli.Parameter.Kind;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What a command takes, and where each value goes. Parsing, help and completion all read this.
 *
 * <pre>{@code
 * syntax.option("-p, --port=N", Integer.class, "The port (3000).", value -> port = value);
 * }</pre>
 *
 * An option is written as the help shows it. A setter is called only for a value that is given.
 * Descriptions are format strings, so a percent sign is doubled.
 */
final class CommandSyntax {
  final List<Parameter> options = new ArrayList<>();
  final List<Parameter> arguments = new ArrayList<>();
  final Map<String, CommandSyntax> subcommands = new LinkedHashMap<>();

  /** Null if there is nothing to run, as when a subcommand must be named. */
  final @Nullable Callable<Integer> action;

  List<String> description = List.of();
  String footer = "";

  /** The options that were given, each as one word such as {@code --port=80}. */
  final List<String> givenOptions = new ArrayList<>();

  CommandSyntax(@Nullable Callable<Integer> action) {
    this.action = action;
  }

  static CommandSyntax of(Command command) {
    var syntax = new CommandSyntax(command);
    command.declare(syntax);
    return syntax;
  }

  /** The first paragraph is also shown in the list of commands. */
  void description(String... paragraphs) {
    description = List.of(paragraphs);
  }

  /** Examples and exit codes. */
  void footer(String text) {
    footer = text;
  }

  /** A subcommand also takes this command's options. */
  CommandSyntax subcommand(String name, Callable<Integer> action) {
    var subcommand = new CommandSyntax(action);
    subcommands.put(name, subcommand);
    return subcommand;
  }

  void flag(String names, String description, Consumer<Boolean> setter) {
    addOption(Kind.FLAG, names, List.of(Boolean.class), description, setter, null);
  }

  /** {@link Parameter#convert} lists the types. If the option is repeated, the last one counts. */
  <T> void option(String usage, Class<T> type, String description, Consumer<T> setter) {
    addOption(Kind.VALUE, usage, List.of(type), description, setter, null);
  }

  /** A number of bytes, such as 4g. */
  void size(String usage, String description, Consumer<Long> setter) {
    addOption(Kind.SIZE, usage, List.of(Long.class), description, setter, null);
  }

  /** Takes the next word only if it matches, and else the empty text, so that a seed can follow. */
  void optionWithOptionalValue(
      String usage, String pattern, String description, Consumer<String> setter) {
    addOption(Kind.OPTIONAL_VALUE, usage, List.of(String.class), description, setter, pattern);
  }

  void repeatable(String usage, String description, Consumer<String> adder) {
    addOption(Kind.REPEATABLE, usage, List.of(String.class), description, adder, null);
  }

  /** A repeatable option whose value is KEY=VALUE. */
  <K, V> void pairs(
      String usage, Class<K> key, Class<V> value, String description, BiConsumer<K, V> adder) {
    Consumer<Map.Entry<K, V>> setter = pair -> adder.accept(pair.getKey(), pair.getValue());
    addOption(Kind.PAIRS, usage, List.of(key, value), description, setter, null);
  }

  <T> void argument(String label, Class<T> type, String description, Consumer<T> setter) {
    addArgument(Kind.ARGUMENT, label, type, description, setter);
  }

  <T> void optionalArgument(String label, Class<T> type, String description, Consumer<T> setter) {
    addArgument(Kind.OPTIONAL_ARGUMENT, label, type, description, setter);
  }

  <T> void arguments(String label, Class<T> type, String description, Consumer<T> adder) {
    addArgument(Kind.ARGUMENTS, label, type, description, adder);
  }

  <T> void oneOrMoreArguments(String label, Class<T> type, String description, Consumer<T> adder) {
    addArgument(Kind.ONE_OR_MORE_ARGUMENTS, label, type, description, adder);
  }

  @Nullable Parameter findOption(String name) {
    for (Parameter option : options) {
      if (option.names().contains(name)) {
        return option;
      }
    }
    return null;
  }

  private void addOption(
      Kind kind,
      String usage,
      List<Class<?>> types,
      String description,
      Consumer<?> setter,
      @Nullable String pattern) {
    int equals = usage.indexOf('=');
    String label = equals < 0 ? "" : usage.substring(equals + 1);
    String names = equals < 0 ? usage : usage.substring(0, equals);
    int comma = names.indexOf(", ");
    List<String> split =
        comma < 0 ? List.of(names) : List.of(names.substring(0, comma), names.substring(comma + 2));
    options.add(new Parameter(kind, split, label, types, description, untyped(setter), pattern));
  }

  private void addArgument(
      Kind kind, String label, Class<?> type, String description, Consumer<?> setter) {
    arguments.add(
        new Parameter(kind, List.of(), label, List.of(type), description, untyped(setter), null));
  }

  @SuppressWarnings("unchecked") // The methods above tie each setter to its parameter's types.
  private static Consumer<Object> untyped(Consumer<?> setter) {
    return (Consumer<Object>) setter;
  }
}
