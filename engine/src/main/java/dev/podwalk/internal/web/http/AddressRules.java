package dev.podwalk.internal.web.http;

import dev.podwalk.internal.base.settings.AccessSettings;
import dev.podwalk.internal.base.url.Urls;
import java.net.InetAddress;
import java.net.URI;
import java.net.UnknownHostException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Where one query may go. A private address is open only to an <i>entitled</i> link: one that the
 * user gave, or that was found in a local file or at a private address. Thread-safe.
 */
public final class AddressRules {
  /** Looks up a host. Tests put in a table, so that no socket is opened. */
  public interface Resolver {
    InetAddress[] resolve(String host) throws UnknownHostException;
  }

  private static final String OCTET = "(25[0-5]|2[0-4]\\d|1?\\d?\\d)";
  static final Pattern IPV4 = Pattern.compile(OCTET + "(\\." + OCTET + "){3}");

  /** A host that is an address, which Java reads without a lookup. */
  private static final Pattern ADDRESS = Pattern.compile("\\[.*]|" + IPV4.pattern());

  private final AccessSettings settings;
  private final Resolver resolver;
  private final Proxies proxies;
  private final Set<String> privateWhenStored = ConcurrentHashMap.newKeySet();

  /** Origins that only the proxy can look up, and that an entitled link has named. */
  private final Set<String> namedByEntitledLink = ConcurrentHashMap.newKeySet();

  /**
   * Whether each origin is private. The first answer stays, so that a public name cannot entitle
   * its links by resolving to a private address later.
   */
  private final Map<String, Boolean> privateOrigins = new ConcurrentHashMap<>();

  public AddressRules(AccessSettings settings, Resolver resolver) {
    this(settings, resolver, Proxies.OF_THE_JVM);
  }

  AddressRules(AccessSettings settings, Resolver resolver, Proxies proxies) {
    this.proxies = proxies;
    this.settings = settings;
    this.resolver = resolver;
  }

  /** Why a URL is out of bounds whoever links to it, or null if it is not. Needs no lookup. */
  public @Nullable String exclusion(String url) {
    if (!Urls.isHttp(url)) {
      return settings.localDocuments().covers(url) ? null : "not http(s)";
    }
    return settings.onlyOrigins().isEmpty() || settings.onlyOrigins().contains(Urls.origin(url))
        ? null
        : "outside --only-origin";
  }

  /** Throws unless {@code from} may lead to {@code url}. May block on a lookup. */
  public void check(String url, @Nullable String from) throws UnknownHostException {
    String exclusion = exclusion(url);
    if (exclusion != null) {
      throw FetchException.skipped(url, exclusion);
    } else if (!Urls.isHttp(url) || !needsCheck(url, from)) {
      return;
    } else if (settings.offline()) {
      checkOffline(url, from);
      return;
    }
    String origin = Urls.origin(url);
    boolean entitled = isEntitled(from);
    URI uri = Urls.toUri(origin);
    InetAddress[] addresses;
    try {
      addresses = resolver.resolve(Objects.requireNonNullElse(Urls.host(uri), origin));
    } catch (UnknownHostException e) {
      if (proxies.addressFor(uri) == null) {
        throw e;
      }
      checkUnresolved(url, entitled);
      return;
    }
    if (!entitled && Arrays.stream(addresses).anyMatch(AddressRules::isPrivate)) {
      throw privateAddress(url, from);
    }
    privateOrigins.putIfAbsent(
        origin, entitled && Arrays.stream(addresses).allMatch(AddressRules::isPrivate));
  }

  /**
   * The check without a lookup. A host is private if it was so when the cache stored it, or if its
   * name or address shows that.
   */
  private void checkOffline(String url, @Nullable String from) throws UnknownHostException {
    String origin = Urls.origin(url);
    String host = Objects.requireNonNullElse(Urls.host(Urls.toUri(origin)), origin);
    boolean isPrivate =
        privateWhenStored.contains(origin)
            || host.equals("localhost")
            || host.endsWith(".localhost")
            || (ADDRESS.matcher(host).matches() && isPrivate(InetAddress.getByName(host)));
    if (isPrivate && !isEntitled(from)) {
      throw privateAddress(url, from);
    }
    privateOrigins.putIfAbsent(origin, isPrivate);
  }

  private static FetchException privateAddress(String url, @Nullable String from) {
    return new FetchException(
        FetchException.Kind.REFUSED,
        url,
        "private address",
        url
            + " is a private address, and the link to it is from "
            + from
            + ". Allow it with allowPrivateAddresses(true)");
  }

  /** Whether a lookup has shown the host of a URL to be private. */
  public boolean isKnownPrivate(String url) {
    return !privateOrigins.isEmpty() && privateOrigins.getOrDefault(Urls.origin(url), false);
  }

  /**
   * Says that the host of a URL was private when it was stored, since offline none is looked up.
   */
  public void markPrivate(String url) {
    privateWhenStored.add(Urls.origin(url));
  }

  /**
   * Checks a host that only the proxy can look up. It may be private, so only an entitled link may
   * lead to it. It may also be public, so its own links are not entitled.
   */
  private void checkUnresolved(String url, boolean entitled) {
    String origin = Urls.origin(url);
    if (entitled) {
      namedByEntitledLink.add(origin);
      privateOrigins.putIfAbsent(origin, false);
    } else if (!namedByEntitledLink.contains(origin)) {
      throw new FetchException(
          FetchException.Kind.REFUSED,
          url,
          "unknown host",
          url
              + " cannot be looked up here, so the proxy might find it at a private address. Allow it with allowPrivateAddresses(true)");
    }
  }

  /** Whether {@link #check} may block. */
  public boolean needsLookup(String url, @Nullable String from) {
    return !settings.offline() && needsCheck(url, from);
  }

  private boolean needsCheck(String url, @Nullable String from) {
    return !settings.allowPrivateAddresses()
        && settings.onlyOrigins().isEmpty()
        && !(isEntitled(from) && privateOrigins.containsKey(Urls.origin(url)));
  }

  private boolean isEntitled(@Nullable String from) {
    return from == null
        || settings.localDocuments().covers(from)
        || privateOrigins.getOrDefault(Urls.origin(from), false);
  }

  static boolean isPrivate(InetAddress address) {
    byte[] bytes = address.getAddress();
    if (address.isLoopbackAddress()
        || address.isSiteLocalAddress()
        || address.isLinkLocalAddress()
        || address.isAnyLocalAddress()
        || address.isMulticastAddress()) {
      return true;
    } else if (bytes.length == 4) {
      return isPrivateIpv4(bytes, 0);
    }
    String hex = HexFormat.of().formatHex(bytes);
    boolean endsInIpv4 = hex.startsWith("0064ff9b") || hex.startsWith("0".repeat(20));
    boolean sixToFour = hex.startsWith("2002");
    return (bytes[0] & 0xFE) == 0xFC
        || (endsInIpv4 && isPrivateIpv4(bytes, 12))
        || (sixToFour && isPrivateIpv4(bytes, 2));
  }

  private static boolean isPrivateIpv4(byte[] bytes, int offset) {
    int first = bytes[offset] & 0xFF;
    int second = bytes[offset + 1] & 0xFF;
    return switch (first) {
      case 0, 10, 127 -> true;
      case 100 -> second >= 64 && second < 128;
      case 169 -> second == 254;
      case 172 -> second >= 16 && second < 32;
      case 192 -> second == 168 || (second == 0 && bytes[offset + 2] == 0);
      case 198 -> second == 18 || second == 19;
      default -> first >= 224;
    };
  }
}
