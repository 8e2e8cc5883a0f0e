package dev.podwalk.internal.source.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.XSD;

/**
 * A Bloom filter of 8 bits an element and 6 hashes that any endpoint can test in standard SPARQL.
 * The bits travel as hexadecimal digits. Each hash takes five digits of the key's MD5: four choose
 * a digit of the filter, and the fifth a bit of that digit.
 */
final class BloomFilter {
  static final int BITS_PER_KEY = 8;

  /** The most keys for which four digits can address the whole filter. */
  static final int MOST_KEYS = 32_768;

  /** The share of other keys that pass. */
  static final double FALSE_POSITIVES = 0.022;

  private static final int HASHES = 6;
  private static final int POSITIONS = 1 << 16;
  private static final String DIGITS = "0123456789abcdef";

  /** For each bit, the eight digits that have it set. */
  private static final String DIGITS_WITH_BIT = "13579bdf" + "2367abef" + "4567cdef" + "89abcdef";

  /** Virtuoso hashes other bytes than UTF-8 for text beyond ASCII, so such text is not tested. */
  private static final Pattern BEYOND_ASCII = Pattern.compile("[^ -~]");

  private final int[] digits;
  private final boolean hasKeyBeyondAscii;
  private final boolean hasTripleTerm;

  BloomFilter(List<Value> keys) {
    digits = new int[Math.max(1, keys.size() * BITS_PER_KEY / 4)];
    hasKeyBeyondAscii =
        keys.stream().anyMatch(key -> BEYOND_ASCII.matcher(key.stringValue()).find());
    hasTripleTerm = keys.stream().anyMatch(Value::isTriple);
    for (Value key : keys) {
      String hash = md5(key.stringValue());
      for (int i = 0; i < HASHES; i++) {
        long position =
            Long.parseLong(hash.substring(5 * i, 5 * i + 4), 16) * digits.length / POSITIONS;
        digits[(int) position] |= 1 << (Character.digit(hash.charAt(5 * i + 4), 16) / 4);
      }
    }
  }

  /** BINDs and a FILTER that test a variable. All that they bind begins with {@code ?prefix}. */
  String condition(String variable, String prefix) {
    String key = "STR(?" + variable + ")";
    String filter = Arrays.stream(digits).mapToObj(Integer::toHexString).collect(joining());
    var tests = new StringJoiner(" && ");
    for (int i = 0; i < HASHES; i++) {
      String number = digit(prefix, 5 * i);
      for (int next = 1; next < 4; next++) {
        number = "(" + number + " * 16 + " + digit(prefix, 5 * i + next) + ")";
      }
      tests.add(
          "CONTAINS(SUBSTR(\"%s\", 8 * %s + 1, 8), SUBSTR(?%sf, %s + 1, 1))"
              .formatted(
                  DIGITS_WITH_BIT,
                  quotient(digit(prefix, 5 * i + 4), 4),
                  prefix,
                  quotient(number + " * " + digits.length, POSITIONS)));
    }
    String untested = hasKeyBeyondAscii ? "REGEX(%s, \"%s\") || ".formatted(key, BEYOND_ASCII) : "";
    if (hasTripleTerm) {
      // A triple term has no text to hash, so all pass, by a test that SPARQL 1.1 can read too.
      untested += "!(isIRI(?%1$s) || isLiteral(?%1$s) || isBlank(?%1$s)) || ".formatted(variable);
    }
    return "BIND(MD5(%s) AS ?%sh) BIND(\"%s\" AS ?%sd) BIND(\"%s\" AS ?%sf) FILTER(%s)"
        .formatted(key, prefix, DIGITS, prefix, filter, prefix, untested + tests);
  }

  private static String digit(String prefix, int position) {
    return "STRLEN(STRBEFORE(?"
        + prefix
        + "d, SUBSTR(?"
        + prefix
        + "h, "
        + (position + 1)
        + ", 1)))";
  }

  /** The divisors are powers of two, so division in doubles is exact. */
  private static String quotient(String dividend, int divisor) {
    return "<" + XSD.INTEGER + ">(FLOOR(" + dividend + " / " + divisor + "e0))";
  }

  private static String md5(String text) {
    try {
      return HexFormat.of()
          .formatHex(MessageDigest.getInstance("MD5").digest(text.getBytes(UTF_8)));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java has MD5", e);
    }
  }
}
