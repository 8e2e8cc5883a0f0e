package dev.podwalk.internal.web.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.ProxySelector;
import java.net.SocketAddress;
import java.net.URI;
import java.net.URLDecoder;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Chooses a URL's proxy by the variables that curl reads, and where they are silent as the JVM
 * does.
 */
public final class Proxies extends ProxySelector {
  public static final Proxies OF_THE_JVM = new Proxies(Map.of());

  private static final Pattern PROXY_URL =
      Pattern.compile(
          "(?i)(?:http://)?(?:((?:(?!://).)*)@)?(\\[[\\da-f:.]+]|[\\w.-]+)(?::(\\d{1,5}))?/?");

  private record Named(Proxy proxy, @Nullable String authorization) {}

  private final Map<String, Named> byScheme = new HashMap<>();
  private final NoProxy exceptions;

  /** Throws {@link IllegalArgumentException} for a proxy that cannot be used. */
  public Proxies(Map<String, String> environment) {
    for (String scheme : List.of("http", "https")) {
      String url = variable(environment, scheme + "_proxy");
      if (!url.isEmpty()) {
        byScheme.put(scheme, parse(scheme + "_proxy", url));
      }
    }
    exceptions = new NoProxy(variable(environment, "no_proxy"));
  }

  private static String variable(Map<String, String> environment, String name) {
    return environment
        .getOrDefault(name, environment.getOrDefault(name.toUpperCase(Locale.ROOT), ""))
        .strip();
  }

  /** No message repeats the URL, since it may hold a password. */
  private static Named parse(String variable, String url) {
    Matcher parts = PROXY_URL.matcher(url);
    if (!parts.matches()) {
      throw new IllegalArgumentException(
          variable
              + " must be like http://host:port or http://user:password@host:port. SOCKS and TLS to the proxy are not supported");
    }
    int port = parts.group(3) == null ? 80 : Integer.parseInt(parts.group(3));
    if (port > 65_535) {
      throw new IllegalArgumentException(variable + " has a port above 65535");
    }
    return new Named(
        new Proxy(Proxy.Type.HTTP, InetSocketAddress.createUnresolved(parts.group(2), port)),
        parts.group(1) == null ? null : basic(parts.group(1)));
  }

  private static String basic(String userInfo) {
    // A plus, and a percent sign that starts no escape, stand for themselves.
    String escaped = userInfo.replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B");
    String pair = URLDecoder.decode(escaped, UTF_8) + (userInfo.contains(":") ? "" : ":");
    return "Basic " + Base64.getEncoder().encodeToString(pair.getBytes(UTF_8));
  }

  @Override
  public List<Proxy> select(URI uri) {
    Named named = namedFor(uri);
    ProxySelector standard = ProxySelector.getDefault();
    if (named != null) {
      return List.of(named.proxy());
    }
    return standard == null || exceptions.covers(uri)
        ? List.of(Proxy.NO_PROXY)
        : standard.select(uri);
  }

  @Override
  public void connectFailed(URI uri, SocketAddress address, IOException error) {
    // There is no other proxy to turn to, and the request reports the failure.
  }

  /** Whether neither the environment nor the JVM's properties name a proxy. */
  boolean namesNone() {
    return byScheme.isEmpty()
        && System.getProperty("https.proxyHost") == null
        && System.getProperty("http.proxyHost") == null;
  }

  /** The host and port of a URL's proxy, or null if it has none. */
  @Nullable String addressFor(URI uri) {
    List<Proxy> chosen = select(uri);
    return !chosen.isEmpty()
            && chosen.get(0).type() == Proxy.Type.HTTP
            && chosen.get(0).address() instanceof InetSocketAddress address
        ? address.getHostString() + ":" + address.getPort()
        : null;
  }

  /** The {@code Proxy-Authorization} for a URL, if any. The client keeps it out of a tunnel. */
  Map<String, String> headersFor(URI uri) {
    Named named = namedFor(uri);
    String login = named == null ? null : named.authorization();
    return login == null ? Map.of() : Map.of("Proxy-Authorization", login);
  }

  private @Nullable Named namedFor(URI uri) {
    Named named = byScheme.get(String.valueOf(uri.getScheme()).toLowerCase(Locale.ROOT));
    return named == null || exceptions.covers(uri) ? null : named;
  }
}
