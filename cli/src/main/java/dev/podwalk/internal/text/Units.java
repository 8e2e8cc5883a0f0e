package dev.podwalk.internal.text;

import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Quantities as people type them. Each method throws {@link IllegalArgumentException} with an
 * example.
 */
public final class Units {
  private static final Pattern QUANTITY = Pattern.compile("(\\d+(?:\\.\\d+)?)\\s*(\\S*)");

  private Units() {}

  /** A bare number is seconds. */
  public static Duration duration(String text) {
    return Duration.ofNanos(
        (long)
            parse(
                text,
                "a duration such as 250ms, 60s or 5m",
                Map.of(
                    "ms", 1e6, "", 1e9, "s", 1e9, "m", 6e10, "min", 6e10, "h", 3.6e12, "d",
                    8.64e13)));
  }

  public static long bytes(String text) {
    return (long)
        parse(
            text.toLowerCase(Locale.ROOT).replaceFirst("i?b$", ""),
            "a size such as 512k or 32MB",
            Map.of("", 1.0, "k", 0x1p10, "m", 0x1p20, "g", 0x1p30));
  }

  public static long bitsPerSecond(String text) {
    return (long)
        parse(
            text.toLowerCase(Locale.ROOT).replaceFirst("(bps|bit(/s)?)$", ""),
            "a bandwidth such as 512kbps or 2Mbps",
            Map.of("", 1.0, "k", 1e3, "m", 1e6, "g", 1e9));
  }

  public static double perSecond(String text) {
    return parse(
        text, "a rate such as 20/s", Map.of("", 1.0, "/s", 1.0, "/m", 1 / 60.0, "/min", 1 / 60.0));
  }

  private static double parse(String text, String expected, Map<String, Double> units) {
    Matcher quantity = QUANTITY.matcher(text.strip());
    Double unit = quantity.matches() ? units.get(quantity.group(2)) : null;
    if (unit == null) {
      throw new IllegalArgumentException("'" + text + "' is not " + expected);
    }
    return Double.parseDouble(quantity.group(1)) * unit;
  }
}
