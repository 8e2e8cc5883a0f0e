package dev.podwalk.internal.text;

import java.util.Locale;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The library's messages name its builder's methods. On the command line they must name flags. */
public final class Flags {
  private static final Map<String, String> BY_METHOD =
      Map.ofEntries(
          Map.entry("allowPrivateAddresses", "--allow-private"),
          Map.entry("authenticator", "podwalk login or --client-id"),
          Map.entry("cacheDirectory", "--cache-dir"),
          Map.entry("cacheLimit", "--cache-limit"),
          Map.entry("deleteAll", "podwalk rm -r"),
          Map.entry("follow", "--follow"),
          Map.entry("insist", "--insist"),
          Map.entry("maxDepth", "--max-depth"),
          Map.entry("maxDocuments", "--max-documents"),
          Map.entry("maxDocumentSize", "--max-document-size"),
          Map.entry("maxMemory", "--max-memory"),
          Map.entry("maxNesting", "--max-nesting"),
          Map.entry("maxQuerySize", "--max-query-size"),
          Map.entry("maxRedirects", "--max-redirects"),
          Map.entry("maxStale", "--max-stale"),
          Map.entry("offline", "--offline"),
          Map.entry("onlyOrigin", "--only-origin"),
          Map.entry("rateLimit", "--rate-limit"),
          Map.entry("replace", "--overwrite"),
          Map.entry("requestTimeout", "--request-timeout"),
          Map.entry("sourceIndex", "--source-index"),
          Map.entry("timeout", "--timeout"),
          Map.entry("trustAnyOrigin", "--trust-any-origin"),
          Map.entry("trustOrigin", "--trust-origin"),
          Map.entry("update", "podwalk update"));

  /** Only a whole word counts, so that a URL or a quoted text stays as it is. */
  private static final Pattern CALL =
      Pattern.compile("(?<!\\S)(\\w+)\\(([^\\s()]*)\\)(?![^\\s,.:;])");

  private Flags() {}

  /** Turns {@code maxDepth(3)} into {@code --max-depth 3}. */
  public static String named(String message) {
    return CALL.matcher(message).replaceAll(call -> Matcher.quoteReplacement(flagFor(call)));
  }

  /** The message of a failure, with flags named in it. */
  public static String messageOf(Exception failure) {
    return named(String.valueOf(failure.getMessage()));
  }

  private static String flagFor(MatchResult call) {
    String flag = BY_METHOD.get(call.group(1));
    String argument = call.group(2);
    if (flag == null) {
      return call.group();
    }
    return argument.isEmpty() || argument.equals("true")
        ? flag
        : flag + " " + argument.toLowerCase(Locale.ROOT);
  }
}
