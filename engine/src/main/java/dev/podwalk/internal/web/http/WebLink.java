package dev.podwalk.internal.web.http;

import dev.podwalk.internal.base.url.Urls;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One link of a {@code Link} header, by RFC 8288.
 *
 * @param target an absolute URL
 * @param relations in lower case
 * @param type the media type that the target is said to have, in lower case and without parameters
 */
public record WebLink(String target, List<String> relations, @Nullable String type) {
  private static final String QUOTED = "\"((?:[^\"\\\\]++|\\\\.)*+)\"?";
  private static final Pattern TARGET = Pattern.compile("[\\s,]*+<([^>]*+)>");
  private static final Pattern PARAMETER =
      Pattern.compile("\\s*+;\\s*+([^\\s;,=]*+)\\s*+(?:=\\s*+(?:" + QUOTED + "|([^;,]*+)))?");
  private static final Pattern REST = Pattern.compile("(?:[^,\"]++|" + QUOTED + ")*+,?");

  /** The links in a header that are about {@code url}. A malformed one does not hide the next. */
  static List<WebLink> parse(String header, String url) {
    List<WebLink> links = new ArrayList<>();
    Matcher matcher = TARGET.matcher(header);
    int position = 0;
    while (position < header.length()) {
      if (matchesAt(matcher, TARGET, position)) {
        String target = matcher.group(1).strip();
        Map<String, String> parameters = new HashMap<>();
        for (position = matcher.end();
            matchesAt(matcher, PARAMETER, position);
            position = matcher.end()) {
          parameters.putIfAbsent(matcher.group(1).toLowerCase(Locale.ROOT), value(matcher));
        }
        String anchor = parameters.getOrDefault("anchor", "");
        if (anchor.isEmpty() || Urls.resolve(url, anchor).equals(url)) {
          links.add(of(Urls.resolve(url, target), parameters));
        }
      }
      position = matchesAt(matcher, REST, position) ? matcher.end() : header.length();
    }
    return links;
  }

  private static boolean matchesAt(Matcher matcher, Pattern pattern, int position) {
    return matcher.usePattern(pattern).region(position, matcher.regionEnd()).lookingAt();
  }

  private static String value(Matcher parameter) {
    String quoted = parameter.group(2);
    return quoted != null
        ? quoted.replaceAll("\\\\(.)", "$1")
        : Objects.requireNonNullElse(parameter.group(3), "").strip();
  }

  private static WebLink of(String target, Map<String, String> parameters) {
    String relations = parameters.getOrDefault("rel", "").strip().toLowerCase(Locale.ROOT);
    String type = parameters.get("type");
    return new WebLink(
        target,
        List.of(relations.split("\\s+")),
        type == null ? null : Head.withoutParameters(type));
  }
}
