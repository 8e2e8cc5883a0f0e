package dev.podwalk.internal.web.http;

import dev.podwalk.internal.base.url.Urls;
import java.math.BigInteger;
import java.net.InetAddress;
import java.net.URI;
import java.net.UnknownHostException;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The hosts that {@code no_proxy} lists: names with their subdomains, addresses and CIDR ranges.
 */
final class NoProxy {
  private static final Pattern WITH_PORT = Pattern.compile("(\\[.*]|[^:]*):(\\d{1,5})");
  private static final Pattern RANGE = Pattern.compile("(.*)/(\\d{1,3})");

  private static final Pattern DECORATION = Pattern.compile("^\\*?\\.|\\.$|[\\[\\]]");

  private final List<String> entries;

  NoProxy(String list) {
    entries = list.isEmpty() ? List.of() : List.of(list.toLowerCase(Locale.ROOT).split("[,\\s]+"));
  }

  boolean covers(URI uri) {
    if (entries.isEmpty()) {
      return false;
    }
    String host = bare(Objects.requireNonNullElse(Urls.host(uri), "").toLowerCase(Locale.ROOT));
    int port =
        Urls.port(uri) >= 0 ? Urls.port(uri) : "https".equalsIgnoreCase(uri.getScheme()) ? 443 : 80;
    return entries.stream()
        .anyMatch(
            entry -> {
              Matcher withPort = WITH_PORT.matcher(entry);
              return withPort.matches()
                  ? Integer.parseInt(withPort.group(2)) == port && matches(withPort.group(1), host)
                  : entry.equals("*") || matches(entry, host);
            });
  }

  private static boolean matches(String entry, String host) {
    Matcher range = RANGE.matcher(entry);
    String name = bare(range.matches() ? range.group(1) : entry);
    byte[] address = literal(host);
    byte[] network = literal(name);
    if (address.length == 0) {
      return !name.isEmpty() && (host.equals(name) || host.endsWith("." + name));
    }
    int freeBits = range.matches() ? 8 * network.length - Integer.parseInt(range.group(2)) : 0;
    return address.length == network.length
        && new BigInteger(1, address).xor(new BigInteger(1, network)).bitLength() <= freeBits;
  }

  /** The bytes of an IP address, or none for a name. Nothing is looked up. */
  private static byte[] literal(String host) {
    if (!host.contains(":") && !AddressRules.IPV4.matcher(host).matches()) {
      return new byte[0];
    }
    try {
      return InetAddress.getByName(host.contains(":") ? "[" + host + "]" : host).getAddress();
    } catch (UnknownHostException malformed) {
      return new byte[0];
    }
  }

  /** Without an IPv6 address's brackets, a leading wildcard or dot, and a trailing dot. */
  private static String bare(String host) {
    return DECORATION.matcher(host).replaceAll("");
  }
}
