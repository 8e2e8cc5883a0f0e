package dev.podwalk.internal.base.url;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.IDN;
import java.util.HexFormat;
import java.util.Locale;

/**
 * The one spelling behind {@link Urls#identity}: RFC 3987 section 3.1, then RFC 3986 sections 6.2.2
 * and 6.2.3. Beyond those, punctuation in a path equals its escape, as it does on the Community
 * Solid Server. A slash and a semicolon do not, since servers split paths at them.
 */
final class NormalForm {
  private static final HexFormat HEX = HexFormat.of().withUpperCase();
  private static final String KEPT_IN_PATH = "/;";
  private static final String KEPT_IN_QUERY = ":/?@!$&'()*+,;=";
  private static final boolean[] UNRESERVED = new boolean[128];

  static {
    for (char c = 0; c < UNRESERVED.length; c++) {
      UNRESERVED[c] = Character.isLetterOrDigit(c) || "-._~".indexOf(c) >= 0;
    }
  }

  private NormalForm() {}

  /** Of an HTTP URL without a fragment. */
  static String of(String url) {
    if (isPlain(url)) {
      return url;
    }
    int pathStart = Urls.authorityEnd(url);
    int pathEnd = Urls.withoutQuery(url).length();
    String path = escaped(url.substring(pathStart, pathEnd), KEPT_IN_PATH);
    return start(url.substring(0, pathStart))
        + (path.isEmpty() ? "/" : Urls.withoutDotSegments(path))
        + escaped(url.substring(pathEnd), KEPT_IN_QUERY);
  }

  /** One pass without allocation, which tells that nearly every URL is in normal form already. */
  private static boolean isPlain(String url) {
    int host = url.startsWith("https://") ? 8 : url.startsWith("http://") ? 7 : -1;
    int pathStart = url.indexOf('/', host);
    if (host < 0 || pathStart < 0) {
      return false;
    }
    for (int i = host; i < pathStart; i++) {
      char c = url.charAt(i);
      if (c == ':'
          ? isDefaultPort(url, i, pathStart)
          : !isUnreserved(c) || (c >= 'A' && c <= 'Z')) {
        return false;
      }
    }
    for (int i = pathStart; i < url.length(); i++) {
      char c = url.charAt(i);
      if (c == '/' ? url.startsWith(".", i + 1) : !isUnreserved(c)) {
        return false;
      }
    }
    return true;
  }

  private static boolean isDefaultPort(String url, int colon, int end) {
    String port = url.charAt(4) == ':' ? ":80" : ":443";
    return end == colon + 1 || (end == colon + port.length() && url.startsWith(port, colon));
  }

  /** Scheme and authority. A user's name keeps its case. */
  private static String start(String given) {
    int authority = given.indexOf("//") + 2;
    int hostStart = Math.max(authority, given.lastIndexOf('@') + 1);
    int colon = given.lastIndexOf(':');
    int hostEnd = colon >= hostStart && colon > given.lastIndexOf(']') ? colon : given.length();
    return given.substring(0, authority).toLowerCase(Locale.ROOT)
        + given.substring(authority, hostStart)
        + asciiHost(given.substring(hostStart, hostEnd)).toLowerCase(Locale.ROOT)
        + (isDefaultPort(given, hostEnd, given.length()) ? "" : given.substring(hostEnd));
  }

  private static String asciiHost(String host) {
    try {
      return host.chars().allMatch(c -> c < 128) ? host : IDN.toASCII(host);
    } catch (IllegalArgumentException malformed) {
      // The request reports it.
      return host;
    }
  }

  /** Escapes all but unreserved characters, and those of {@code kept} that stand unescaped. */
  private static String escaped(String text, String kept) {
    byte[] bytes = text.getBytes(UTF_8);
    var out = new StringBuilder(bytes.length + 16);
    for (int i = 0; i < bytes.length; i++) {
      int c = bytes[i] & 0xFF;
      boolean isEscape = Urls.isEscape(bytes, i);
      if (isEscape) {
        c = HexFormat.fromHexDigit(bytes[i + 1]) << 4 | HexFormat.fromHexDigit(bytes[i + 2]);
        i += 2;
      }
      if (isUnreserved(c) || (!isEscape && kept.indexOf(c) >= 0)) {
        out.append((char) c);
      } else {
        HEX.toHexDigits(out.append('%'), (byte) c);
      }
    }
    return out.toString();
  }

  private static boolean isUnreserved(int c) {
    return c < UNRESERVED.length && UNRESERVED[c];
  }
}
