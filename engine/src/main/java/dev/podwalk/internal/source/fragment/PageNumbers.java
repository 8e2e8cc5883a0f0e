package dev.podwalk.internal.source.fragment;

import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Guesses the URL of the page after a numbered one, so that it can be fetched ahead. The response
 * is used only once the page before links to that URL.
 */
final class PageNumbers {
  private static final Pattern NUMBERED =
      Pattern.compile("(.*[?&](page|offset)=)(\\d{1,12})(&.*)?");

  private PageNumbers() {}

  /** Null if the URL has neither a page number nor an offset. */
  static @Nullable String after(String url, int pageSize) {
    Matcher parts = NUMBERED.matcher(url);
    if (!parts.matches()) {
      return null;
    }
    long number = Long.parseLong(parts.group(3)) + (parts.group(2).equals("page") ? 1 : pageSize);
    return parts.group(1) + number + Objects.requireNonNullElse(parts.group(4), "");
  }
}
