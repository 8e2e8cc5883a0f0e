package dev.podwalk.internal.cli;

import dev.podwalk.internal.base.url.Urls;
import java.util.Arrays;
import java.util.regex.Pattern;

/** Recognises the slips that people make on the command line, to answer each with its own hint. */
final class UsageMistakes {
  private static final Pattern QUERY =
      Pattern.compile("(?is).*\\b(?:select|ask|construct|describe|insert|delete)[\\s{*?<].*");
  private static final Pattern QUERY_FILE = Pattern.compile("(?i)[^{<\\n]*\\.(?:rq|ru|sparql)");
  private static final Pattern QUERY_FLAG = Pattern.compile("(?s)-[qf].*|--(?:query|file)(?:=.*)?");

  private UsageMistakes() {}

  static boolean isQuery(String argument) {
    return QUERY.matcher(argument).matches();
  }

  static boolean isQueryFile(String argument) {
    return QUERY_FILE.matcher(argument).matches() && !Urls.isHttp(argument);
  }

  /** Whether arguments that name no command are those of {@code query}. */
  static boolean areForQuery(String... arguments) {
    return Arrays.stream(arguments)
        .anyMatch(
            argument ->
                isQuery(argument)
                    || isQueryFile(argument)
                    || Urls.isHttp(argument)
                    || QUERY_FLAG.matcher(argument).matches());
  }

  static IllegalArgumentException fileWithoutFlag(String file) {
    return new IllegalArgumentException(
        file + " looks like a file, not a query. If it holds the query, give it as -f " + file);
  }
}
