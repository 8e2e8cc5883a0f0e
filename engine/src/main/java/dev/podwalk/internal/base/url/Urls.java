package dev.podwalk.internal.base.url;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.IDN;
import java.net.URI;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Works on the text of IRIs. {@link URI} refuses many that pods hold, and respelling one would
 * break the join between a link and the document that it names.
 */
public final class Urls {
  private static final String SAFE_PUNCTUATION = "-._~:/?@!$&'()*+,;=";

  private static final Pattern CLIMB =
      Pattern.compile("(?i)([/\\\\]|%2F|%5C)(\\.|%2E){2}([/\\\\]|%2F|%5C|$)");

  private static final Pattern NAMED_AUTHORITY =
      Pattern.compile("(?:[^@]*@)?(?=[\\d.-]*[A-Za-z_])([\\w.-]+)(?::(\\d{1,5})?)?");

  private Urls() {}

  public static boolean isAbsolute(String reference) {
    for (int i = 0; i < reference.length(); i++) {
      char c = reference.charAt(i);
      if (c == ':') {
        return i > 0;
      } else if (!isAsciiLetter(c)
          && (i == 0 || !((c >= '0' && c <= '9') || c == '+' || c == '-' || c == '.'))) {
        return false;
      }
    }
    return false;
  }

  /** Whether an IRI is absolute, and can stand between angle brackets in Turtle and SPARQL. */
  public static boolean isWritable(String iri) {
    return isAbsolute(iri) && iri.chars().allMatch(Urls::canStandInIri);
  }

  /** Whether Turtle and SPARQL allow a character between the angle brackets of an IRI. */
  public static boolean canStandInIri(int c) {
    return c > ' ' && "<>\"{}|^`\\".indexOf(c) < 0;
  }

  public static boolean isHttp(String iri) {
    // Nearly every IRI is in lower case, which is much quicker to test for.
    return iri.startsWith("http://")
        || iri.startsWith("https://")
        || iri.regionMatches(true, 0, "http://", 0, 7)
        || iri.regionMatches(true, 0, "https://", 0, 8);
  }

  /** Resolves a reference by RFC 3986. Those of the JDK and RDF4J refuse or respell odd ones. */
  public static String resolve(String base, String reference) {
    if (isAbsolute(reference)) {
      return reference;
    } else if (reference.isEmpty() || reference.charAt(0) == '#') {
      return before(base, '#') + reference;
    }
    String path = before(before(reference, '#'), '?');
    String rest = reference.substring(path.length());
    String basePath = before(before(base, '#'), '?');
    String scheme = basePath.substring(0, basePath.indexOf(':') + 1);
    if (path.isEmpty()) {
      return basePath + rest;
    } else if (path.startsWith("//")) {
      return scheme + reference;
    }
    String root =
        basePath.startsWith("//", scheme.length())
            ? basePath.substring(0, authorityEnd(basePath))
            : scheme;
    String folder =
        basePath.substring(root.length(), Math.max(root.length(), basePath.lastIndexOf('/') + 1));
    String merged =
        path.startsWith("/")
            ? path
            : (folder.isEmpty() && !root.equals(scheme) ? "/" : folder) + path;
    return root + withoutDotSegments(merged) + rest;
  }

  static String withoutDotSegments(String path) {
    Deque<String> kept = new ArrayDeque<>();
    String[] segments = path.split("/", -1);
    for (int i = 0; i < segments.length; i++) {
      boolean dots = segments[i].equals(".") || segments[i].equals("..");
      if (segments[i].equals("..") && kept.size() > 1) {
        kept.removeLast();
      }
      if (!dots || i == segments.length - 1) {
        kept.add(dots ? "" : segments[i]);
      }
    }
    return String.join("/", kept);
  }

  /** The document that an HTTP IRI names: the IRI without its fragment. */
  public static String document(String iri) {
    String url = before(iri, '#');
    boolean hasPath = url.indexOf('/', "https://".length()) >= 0;
    return !hasPath && isHttp(url) && authorityEnd(url) == url.length() ? url + "/" : url;
  }

  public static String withoutQuery(String url) {
    return before(url, '?');
  }

  /** Scheme, host and port, in lower case and without a default port. */
  public static String origin(String url) {
    String origin = url.substring(0, authorityEnd(url)).toLowerCase(Locale.ROOT);
    String defaultPort = origin.startsWith("https") ? ":443" : ":80";
    return origin.endsWith(defaultPort)
        ? origin.substring(0, origin.length() - defaultPort.length())
        : origin;
  }

  /** Whether two URLs begin with one origin, spelt alike. */
  public static boolean sameOrigin(String first, String second) {
    int end = authorityEnd(first);
    return end == authorityEnd(second) && first.regionMatches(0, second, 0, end);
  }

  /**
   * The key of the document that an IRI names, equal for all spellings of its URL: {@code
   * HTTP://Pod.example:80/a/../café#it} gives {@code http://pod.example/caf%C3%A9}. It is for
   * comparing only. Requests and RDF terms keep their spelling.
   */
  public static String identity(String iri) {
    String url = before(iri, '#');
    return isHttp(url) ? NormalForm.of(url) : url;
  }

  /** The {@link #identity} with the IRI's fragment, for a thing inside a document. */
  public static String identityWithFragment(String iri) {
    String url = before(iri, '#');
    String identity = identity(url);
    return identity.equals(url) ? iri : identity + iri.substring(url.length());
  }

  public static boolean sameDocument(String first, String second) {
    return identity(first).equals(identity(second));
  }

  /**
   * Whether some server may read a {@code ..} in the path, and so leave the containers before it.
   */
  public static boolean mayClimb(String url) {
    return (url.contains("..") || url.contains("%"))
        && CLIMB.matcher(withoutQuery(document(url))).find();
  }

  /** The container above a URL, or null at the root. */
  public static @Nullable String parent(String url) {
    String path = withoutQuery(url);
    int slash = path.lastIndexOf('/', path.length() - 2);
    return slash < authorityEnd(path) ? null : path.substring(0, slash + 1);
  }

  /**
   * The URI to request, with whatever HTTP does not allow percent-encoded.
   *
   * @throws IllegalArgumentException if the host or port is malformed
   */
  public static URI toUri(String url) {
    int pathStart = authorityEnd(url);
    String start = url.substring(0, pathStart);
    var encoded = new StringBuilder(url.length() + 16);
    if (start.chars().allMatch(c -> c < 128)) {
      encoded.append(start);
    } else {
      int host = start.indexOf("//") + 2;
      encoded.append(start, 0, host).append(IDN.toASCII(start.substring(host)));
    }
    byte[] rest = url.substring(pathStart).getBytes(UTF_8);
    for (int i = 0; i < rest.length; i++) {
      char c = (char) (rest[i] & 0xFF);
      if (isEscape(rest, i)
          || isAsciiLetter(c)
          || (c >= '0' && c <= '9')
          || SAFE_PUNCTUATION.indexOf(c) >= 0) {
        encoded.append(c);
      } else {
        encoded.append('%').append(HexFormat.of().withUpperCase().toHexDigits(rest[i]));
      }
    }
    return URI.create(encoded.toString());
  }

  /** A URI's host, also one with an underscore, for which {@link URI#getHost} gives null. */
  public static @Nullable String host(URI uri) {
    return uri.getHost() != null ? uri.getHost() : authorityPart(uri, 1);
  }

  /** The port that a URI names, also after such a host; -1 if it names none. */
  public static int port(URI uri) {
    String port = uri.getHost() != null ? null : authorityPart(uri, 2);
    return port == null ? uri.getPort() : Integer.parseInt(port);
  }

  private static @Nullable String authorityPart(URI uri, int group) {
    Matcher parts = NAMED_AUTHORITY.matcher(Objects.requireNonNullElse(uri.getRawAuthority(), ""));
    return parts.matches() ? parts.group(group) : null;
  }

  /** Percent-encodes a value for a query string. */
  public static String encode(String value) {
    return URLEncoder.encode(value, UTF_8).replace("+", "%20");
  }

  static boolean isEscape(byte[] text, int at) {
    return text[at] == '%'
        && at + 2 < text.length
        && HexFormat.isHexDigit(text[at + 1])
        && HexFormat.isHexDigit(text[at + 2]);
  }

  static int authorityEnd(String url) {
    int end = url.indexOf("//") + 2;
    while (end < url.length()
        && url.charAt(end) != '/'
        && url.charAt(end) != '?'
        && url.charAt(end) != '#') {
      end++;
    }
    return Math.min(end, url.length());
  }

  private static String before(String text, char mark) {
    int position = text.indexOf(mark);
    return position < 0 ? text : text.substring(0, position);
  }

  private static boolean isAsciiLetter(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
  }

  /** Undoes the escapes of a path, in which a plus stands for itself. Throws at a bad escape. */
  public static String decode(String path) {
    return URLDecoder.decode(path.replace("+", "%2B"), UTF_8);
  }
}
