package dev.podwalk.internal.cli;

import dev.podwalk.InvalidQueryException;
import dev.podwalk.internal.base.settings.Version;
import java.io.PrintWriter;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The entry point, which turns each kind of trouble into one line and an exit code. */
@Command(
    name = "podwalk",
    mixinStandardHelpOptions = true,
    scope = CommandLine.ScopeType.INHERIT,
    version = "podwalk " + Version.NUMBER,
    sortOptions = false,
    abbreviateSynopsis = true,
    description = "Answers SPARQL over Solid pods by following links.",
    footer = {
      "",
      "Examples:",
      "  podwalk demo",
      "  podwalk query https://pod.example/profile/card -q 'SELECT * { ?s foaf:name ?name }'",
      "  podwalk help query"
    })
public final class Main {
  static final int DONE = 0;
  static final int FAILED = 1;
  static final int BAD_USAGE = 2;
  static final int CUT_SHORT = 3;

  private Main() {}

  public static void main(String[] arguments) {
    System.exit(run(Streams.ofProcess(), arguments));
  }

  static int run(Streams streams, String... arguments) {
    // Reading a command's options takes time, so only the one that is asked for is read.
    CommandLine commandLine = commandLine(streams, arguments.length == 0 ? "" : arguments[0]);
    commandLine.setOut(new PrintWriter(streams.out(), true)).setErr(streams.err());
    commandLine.setParameterExceptionHandler(
        (problem, given) -> {
          streams.say("podwalk: " + problem.getMessage());
          if (problem.getCommandLine().getParent() == null && Slips.areForQuery(given)) {
            streams.say("The command is missing. To answer a query, begin with 'podwalk query'.");
          } else {
            CommandLine.UnmatchedArgumentException.printSuggestions(problem, streams.err());
          }
          streams.say(
              "See '" + problem.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
          return BAD_USAGE;
        });
    commandLine.setExecutionExceptionHandler(
        (problem, command, parsed) -> {
          streams.say("podwalk: " + explained(problem));
          return problem instanceof InvalidQueryException
                  || problem instanceof IllegalArgumentException
              ? BAD_USAGE
              : FAILED;
        });
    if (arguments.length == 0) {
      commandLine.usage(streams.err());
      return BAD_USAGE;
    }
    try {
      return commandLine.execute(arguments);
    } catch (OutOfMemoryError e) {
      streams.say("podwalk: out of memory. Raise the heap, as with JAVA_OPTS=-Xmx4g");
      return FAILED;
    }
  }

  /** Has only the command {@code wanted}, or all commands if there is none of that name. */
  static CommandLine commandLine(Streams streams, String wanted) {
    Map<String, Function<Streams, Object>> commands = new LinkedHashMap<>();
    commands.put("query", QueryCommand::new);
    commands.put("watch", WatchCommand::new);
    commands.put("update", UpdateCommand::new);
    commands.put("explain", ExplainCommand::new);
    commands.put("ls", ListCommand::new);
    commands.put("get", GetCommand::new);
    commands.put("put", PutCommand::new);
    commands.put("rm", RemoveCommand::new);
    commands.put("login", SessionCommand.LogIn::new);
    commands.put("whoami", SessionCommand.WhoAmI::new);
    commands.put("logout", SessionCommand.LogOut::new);
    commands.put("share", ShareCommand::new);
    commands.put("sync", SyncCommand::new);
    commands.put("crawl", CrawlCommand::new);
    commands.put("cache", CacheCommand::new);
    commands.put("demo", DemoCommand::new);
    commands.put("endpoint", EndpointCommand::new);
    commands.put("serve", ServeCommand::new);
    commands.put("void", VoidCommand::new);
    commands.put("bench", BenchCommand::new);
    commands.put("help", HelpCommand::new);
    commands.put("completion", CompletionCommand::new);
    var root = new CommandLine(new Main());
    commands.forEach(
        (name, command) -> {
          if (name.equals(wanted) || !commands.containsKey(wanted)) {
            root.addSubcommand(name, command.apply(streams));
          }
        });
    return HelpLayout.applyTo(configured(root))
        .setUsageHelpWidth(100)
        .setUsageHelpLongOptionsMaxWidth(28);
  }

  static CommandLine configured(CommandLine commandLine) {
    return commandLine
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setExpandAtFiles(false)
        .setOverwrittenOptionsAllowed(true);
  }

  private static String explained(Exception problem) {
    if (problem instanceof NoSuchFileException missing) {
      return missing.getFile() + " does not exist";
    } else if (problem instanceof AccessDeniedException denied) {
      return denied.getFile() + ": permission denied";
    }
    return Objects.requireNonNullElse(problem.getMessage(), problem.toString());
  }
}
