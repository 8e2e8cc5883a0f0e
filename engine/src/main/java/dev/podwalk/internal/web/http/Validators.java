package dev.podwalk.internal.web.http;

import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Decides when the ETag or date of a response can be trusted to stand for its content, for reads
 * and writes alike (RFC 9110, section 8.8).
 *
 * <p>Many servers make both from the second of the last change. A response that was made within
 * that second may share them with a later version, so it cannot be revalidated or guard a write.
 */
public final class Validators {
  private static final Pattern EPOCH_MILLIS =
      Pattern.compile("(?<!\\d)(\\d{10})(?!000)\\d{3}(?!\\d)");
  private static final Pattern COMPRESSION_MARKS =
      Pattern.compile("^W/|-(?:gzip|br|deflate|zstd)(?=\"$)");

  private Validators() {}

  /** Whether a later version of the document could have the validators of this response. */
  public static boolean areAmbiguous(Head head) {
    Duration age = head.until("Last-Modified");
    // The Date may be set a moment after the content was read, and so lie in the next second.
    return age != null && age.compareTo(Duration.ofSeconds(-1)) >= 0 && !tagHasMilliseconds(head);
  }

  private static boolean tagHasMilliseconds(Head head) {
    Matcher time = EPOCH_MILLIS.matcher(Objects.requireNonNullElse(head.header("ETag"), ""));
    return time.find()
        && Instant.ofEpochSecond(Long.parseLong(time.group(1))).equals(head.date("Last-Modified"));
  }

  /** How long after an ambiguous response the second of its last change is surely over. */
  public static Duration untilUnambiguous(Head head) {
    Duration age = head.until("Last-Modified");
    // A file's time comes from a clock that lags by some milliseconds.
    return Duration.ofMillis(
        age != null && age.isNegative() && head.date("Date") != null ? 20 : 1020);
  }

  /** Makes a read conditional on the known response, if that can be trusted. */
  public static Request ifChanged(Request request, Head known) {
    String tag = known.header("ETag");
    String date = known.header("Last-Modified");
    if (!known.isSuccess() || areAmbiguous(known)) {
      return request;
    } else if (tag != null) {
      return request.with("If-None-Match", tag);
    }
    return date == null || known.date("Last-Modified") == null
        ? request
        : request.with("If-Modified-Since", date);
  }

  /**
   * The tag to send in {@code If-Match}; null if the server gives no strong one. A proxy that
   * compresses marks the server's tag, but passes conditions on as they are, so the mark is
   * removed.
   */
  public static @Nullable String strongTag(Head head) {
    String tag = head.header("ETag");
    if (tag != null
        && !"identity"
            .equals(Objects.requireNonNullElse(head.header("Content-Encoding"), "identity"))) {
      return unmarked(tag);
    }
    return tag == null || tag.startsWith("W/") ? null : tag;
  }

  /** Whether both responses have an ETag, and these name different versions. */
  public static boolean tagsDiffer(Head first, Head second) {
    String one = first.header("ETag");
    String other = second.header("ETag");
    return one != null && other != null && !unmarked(one).equals(unmarked(other));
  }

  /** Whether two responses are known to have the same content. */
  public static boolean proveSameVersion(Head first, Head second) {
    return first.header("ETag") != null
        && second.header("ETag") != null
        && !tagsDiffer(first, second)
        && !areAmbiguous(first)
        && !areAmbiguous(second);
  }

  private static String unmarked(String tag) {
    return COMPRESSION_MARKS.matcher(tag).replaceAll("");
  }
}
