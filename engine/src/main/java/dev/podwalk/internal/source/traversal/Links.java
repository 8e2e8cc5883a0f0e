package dev.podwalk.internal.source.traversal;

import dev.podwalk.internal.base.limit.WorkMeter;
import dev.podwalk.internal.base.url.Urls;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;

/** The one {@link Link} for each document that a query has met, however its URL is spelt. */
final class Links {
  private static final int BYTES_PER_LINK = 200;

  private final Map<String, Link> bySpelling = new HashMap<>();

  /** Only the links that are not spelt as their identity. */
  private final Map<String, Link> byIdentity = new HashMap<>();

  private final WorkMeter meter;
  private Function<String, List<String>> named = identity -> List.of();
  private BiConsumer<Link, String> onSpelling = (link, spelling) -> {};

  Links(WorkMeter meter) {
    this.meter = meter;
  }

  /** {@code onSpelling} hears of each further spelling of a known link. */
  void heedSpellings(NamedSpellings named, BiConsumer<Link, String> onSpelling) {
    this.named = named::of;
    this.onSpelling = onSpelling;
  }

  Link of(String iri) {
    String url = Urls.document(iri);
    Link link = bySpelling.get(url);
    if (link != null) {
      return link;
    }
    String identity = Urls.identity(url);
    link = byIdentity.getOrDefault(identity, bySpelling.get(identity));
    if (link == null) {
      List<String> given = named.apply(identity);
      link = new Link(given.isEmpty() ? url : given.get(0));
      if (!link.url.equals(identity)) {
        byIdentity.put(identity, link);
      }
      for (String spelling : given) {
        add(spelling, link);
      }
    }
    add(url, link);
    return link;
  }

  private void add(String spelling, Link link) {
    if (bySpelling.putIfAbsent(spelling, link) != null) {
      return;
    }
    meter.charge(BYTES_PER_LINK + spelling.length());
    if (!spelling.equals(link.url)) {
      if (link.spellings.isEmpty()) {
        link.spellings = Link.plus(link.spellings, link.url);
      }
      link.spellings.add(spelling);
      onSpelling.accept(link, spelling);
    }
  }

  List<Link> all() {
    return bySpelling.values().stream().distinct().toList();
  }
}
