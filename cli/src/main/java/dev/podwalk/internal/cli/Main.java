package dev.podwalk.internal.cli;

import dev.podwalk.InvalidQueryException;
import dev.podwalk.internal.base.settings.Version;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/** The entry point, which turns each kind of trouble into one line and an exit code. */
public final class Main {
  static final String VERSION = "podwalk " + Version.NUMBER;

  static final int DONE = 0;
  static final int FAILED = 1;
  static final int BAD_USAGE = 2;
  static final int CUT_SHORT = 3;

  private Main() {}

  public static void main(String[] arguments) {
    if (arguments.length > 0 && !arguments[0].startsWith("-")) {
      Preloader.start();
    }
    System.exit(run(Streams.ofProcess(), arguments));
  }

  static int run(Streams streams, String... arguments) {
    try {
      Callable<Integer> command = parsePlainly(streams, List.of(arguments));
      return command == null ? Picocli.run(streams, arguments) : command.call();
    } catch (Exception e) {
      return fail(e, streams);
    } catch (OutOfMemoryError e) {
      streams.say("podwalk: out of memory. Raise the heap, as with JAVA_OPTS=-Xmx4g");
      return FAILED;
    }
  }

  /** The program's own help text. */
  static CommandSyntax syntax() {
    var syntax = new CommandSyntax(null);
    syntax.description("Answers SPARQL over Solid pods by following links.");
    syntax.footer(
        """
        Examples:
          podwalk demo
          podwalk query https://pod.example/profile/card -q 'SELECT * { ?s foaf:name ?name }'
          podwalk help query
        """);
    return syntax;
  }

  static int fail(Exception problem, Streams streams) {
    streams.say("podwalk: " + explained(problem));
    return problem instanceof InvalidQueryException || problem instanceof IllegalArgumentException
        ? BAD_USAGE
        : FAILED;
  }

  /** Null if it takes picocli to read the words. */
  private static @Nullable Callable<Integer> parsePlainly(Streams streams, List<String> words) {
    if (words.equals(List.of("--version")) || words.equals(List.of("-V"))) {
      return () -> {
        streams.print(VERSION + System.lineSeparator());
        return DONE;
      };
    }
    CommandName name = words.isEmpty() ? null : CommandName.of(words.get(0));
    return name == null
        ? null
        : PlainParser.parse(name.syntax(streams), words.subList(1, words.size()));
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
