package dev.podwalk.internal.base.url;

import java.util.List;
import java.util.regex.Pattern;

/**
 * Cleans the seeds of a list that was saved on Windows and passed through a shell: byte-order
 * marks, zero bytes and line ends.
 */
public final class SeedLines {
  /** A byte-order mark, also as it looks when its bytes were decoded in another encoding. */
  private static final Pattern MARK =
      Pattern.compile("^(\\x{FEFF}|\\x{FFFD}{2,3}|\\xEF\\xBB\\xBF|\\xFF\\xFE|\\xFE\\xFF)");

  private SeedLines() {}

  /** One line without a byte-order mark, the zero bytes of UTF-16, and white space around it. */
  public static String trim(String line) {
    return MARK.matcher(line.replace("\0", "")).replaceFirst("").strip();
  }

  /**
   * The seeds in some texts, one on each line that is not blank.
   *
   * @throws IllegalArgumentException if there are texts but all are blank, since to give no seed
   *     has a meaning of its own
   */
  public static List<String> in(List<String> texts) {
    List<String> seeds =
        texts.stream()
            .flatMap(String::lines)
            .map(SeedLines::trim)
            .filter(seed -> !seed.isEmpty())
            .toList();
    if (seeds.isEmpty() && !texts.isEmpty()) {
      throw new IllegalArgumentException(
          "a seed must be an http or https URL, but those given are blank");
    }
    return seeds;
  }
}
