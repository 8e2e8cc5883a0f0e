package dev.podwalk.internal.cli;

import dev.podwalk.internal.cli.Parameter.Kind;
import java.io.PrintWriter;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;

/**
 * Gives a {@link CommandSyntax} to picocli, for help, completion and what {@link PlainParser}
 * declines.
 */
final class Picocli {
  private Picocli() {}

  static int run(Streams streams, String... arguments) {
    CommandLine commandLine = commandLine(streams, arguments.length == 0 ? "" : arguments[0]);
    if (arguments.length == 0) {
      commandLine.usage(streams.err());
      return Main.BAD_USAGE;
    }
    return commandLine
        .setOut(new PrintWriter(streams.out(), true))
        .setErr(streams.err())
        .setParameterExceptionHandler((problem, given) -> refuse(problem, given, streams))
        .setExecutionExceptionHandler((problem, command, parsed) -> Main.fail(problem, streams))
        .execute(arguments);
  }

  /** Sets a syntax's values from words. Throws IllegalArgumentException for a mistake in them. */
  static void parse(CommandSyntax syntax, List<String> words) {
    try {
      setValues(
          configured(new CommandLine(spec(syntax))).parseArgs(words.toArray(String[]::new)),
          syntax);
    } catch (ParameterException e) {
      throw new IllegalArgumentException(e.getMessage(), e);
    }
  }

  /** Has only the command {@code wanted}, or all commands if there is none of that name. */
  static CommandLine commandLine(Streams streams, String wanted) {
    CommandSpec program =
        spec(Main.syntax())
            .name("podwalk")
            .version(Main.VERSION)
            .mixinStandardHelpOptions(true)
            .scopeType(ScopeType.INHERIT);
    program.usageMessage().sortOptions(false).abbreviateSynopsis(true);
    var root = new CommandLine(program);
    CommandName only = CommandName.of(wanted);
    for (CommandName name : only == null ? List.of(CommandName.values()) : List.of(only)) {
      root.addSubcommand(name.word(), spec(name.syntax(streams)));
    }
    return HelpLayout.applyTo(configured(root))
        .setUsageHelpWidth(100)
        .setUsageHelpLongOptionsMaxWidth(28);
  }

  private static CommandLine configured(CommandLine commandLine) {
    return commandLine
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setExpandAtFiles(false)
        .setOverwrittenOptionsAllowed(true);
  }

  private static int refuse(ParameterException problem, String[] given, Streams streams) {
    streams.say("podwalk: " + problem.getMessage());
    if (problem.getCommandLine().getParent() == null && UsageMistakes.areForQuery(given)) {
      streams.say("The command is missing. To answer a query, begin with 'podwalk query'.");
    } else {
      CommandLine.UnmatchedArgumentException.printSuggestions(problem, streams.err());
    }
    streams.say("See '" + problem.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
    return Main.BAD_USAGE;
  }

  private static CommandSpec spec(CommandSyntax syntax) {
    Callable<Integer> action = syntax.action;
    CommandSpec spec = action == null ? CommandSpec.create() : new Invocation(syntax, action).spec;
    spec.usageMessage().description(syntax.description.toArray(String[]::new));
    if (!syntax.footer.isEmpty()) {
      spec.usageMessage().footer(("\n" + syntax.footer).lines().toArray(String[]::new));
    }
    for (Parameter option : syntax.options) {
      OptionSpec.Builder builder = OptionSpec.builder(option.names().toArray(String[]::new));
      builder.scopeType(syntax.subcommands.isEmpty() ? ScopeType.LOCAL : ScopeType.INHERIT);
      spec.addOption(withValue(builder, option).build());
    }
    for (int index = 0; index < syntax.arguments.size(); index++) {
      spec.addPositional(positional(syntax.arguments.get(index), index));
    }
    syntax.subcommands.forEach((name, subcommand) -> spec.addSubcommand(name, spec(subcommand)));
    return spec;
  }

  private static OptionSpec.Builder withValue(OptionSpec.Builder builder, Parameter option) {
    builder.userObject(option).description(option.description());
    if (option.kind() == Kind.FLAG) {
      return builder.type(boolean.class).initialValue(false);
    }
    builder.paramLabel(option.label()).auxiliaryTypes(option.types().toArray(Class<?>[]::new));
    builder.type(
        option.kind() == Kind.PAIRS ? Map.class : option.isList() ? List.class : option.type());
    if (option.hasOwnType()) {
      builder.converters(text -> convert(option, text));
    }
    String pattern = option.valuePattern();
    if (pattern != null) {
      builder
          .arity("0..1")
          .parameterConsumer(
              (words, spec, command) ->
                  spec.setValue(
                      !words.isEmpty() && words.peek().matches(pattern) ? words.pop() : ""));
    }
    return builder;
  }

  private static PositionalParamSpec positional(Parameter argument, int index) {
    return PositionalParamSpec.builder()
        .userObject(argument)
        .description(argument.description())
        .paramLabel(argument.label())
        .type(argument.isList() ? List.class : argument.type())
        .auxiliaryTypes(argument.type())
        .index(argument.isList() ? index + "..*" : String.valueOf(index))
        .arity(!argument.isRequired() ? "0..1" : argument.isList() ? "1..*" : "1")
        .required(argument.isRequired())
        .build();
  }

  /** Picocli shows the message of its own exception alone, and any other with its class's name. */
  private static Object convert(Parameter option, String text) {
    try {
      return option.convert(text);
    } catch (IllegalArgumentException e) {
      throw new CommandLine.TypeConversionException(e.getMessage());
    }
  }

  private static void setValues(ParseResult parsed, CommandSyntax syntax) {
    for (ArgSpec matched : parsed.commandSpec().args()) {
      if (matched.userObject() instanceof Parameter parameter && isGiven(matched, parsed)) {
        Object value = matched.getValue();
        Iterable<?> values =
            value instanceof Map<?, ?> pairs
                ? pairs.entrySet()
                : value instanceof List<?> list ? list : List.of(value);
        values.forEach(parameter.setter());
        if (matched.isOption()) {
          syntax.givenOptions.addAll(asWords(parameter, matched));
        }
      }
    }
  }

  /** Picocli does not list an option whose value a consumer took among those matched. */
  private static boolean isGiven(ArgSpec spec, ParseResult parsed) {
    return spec.parameterConsumer() == null
        ? parsed.matchedArgs().contains(spec)
        : spec.getValue() != null;
  }

  private static List<String> asWords(Parameter option, ArgSpec matched) {
    // Picocli keeps no text for a flag, or for a value that a consumer took.
    List<?> values =
        option.kind() == Kind.FLAG || option.kind() == Kind.OPTIONAL_VALUE
            ? List.of(matched.<Object>getValue())
            : matched.originalStringValues();
    return values.stream()
        .map(
            value ->
                value.equals(true) || (option.kind() == Kind.OPTIONAL_VALUE && value.equals(""))
                    ? option.longName()
                    : option.longName() + "=" + value)
        .toList();
  }

  /** What picocli calls once it has accepted a command line. */
  private static final class Invocation implements Callable<Integer> {
    final CommandSpec spec = CommandSpec.wrapWithoutInspection(this);
    private final CommandSyntax syntax;
    private final Callable<Integer> action;

    Invocation(CommandSyntax syntax, Callable<Integer> action) {
      this.syntax = syntax;
      this.action = action;
    }

    @Override
    public Integer call() throws Exception {
      // The parent's options may come before the subcommand's name.
      setValues(spec.parent().commandLine().getParseResult(), syntax);
      setValues(spec.commandLine().getParseResult(), syntax);
      return action.call();
    }
  }
}
