package dev.podwalk.solid.internal.write;

import dev.podwalk.PodwalkException;
import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.live.LiveQueries;
import dev.podwalk.internal.web.fetch.Fetched;
import dev.podwalk.internal.web.fetch.Fetcher;
import dev.podwalk.internal.web.http.Head;
import java.net.http.HttpHeaders;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.ValueFactory;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.model.vocabulary.LDP;

/**
 * Tells the engine's caches and watches of its own writes. A written document is forgotten, and
 * reading it back stores it again. Its containers are kept, so that it can be found offline.
 */
public final class OwnWrites {
  private final Fetcher fetcher;
  private final LiveQueries watches;
  private final Consumer<String> warnings;

  /** The listings above the last document, as they were stored before it was written. */
  private final Map<String, Fetched.Rdf> listings = new HashMap<>();

  public OwnWrites(Fetcher fetcher, LiveQueries watches, Consumer<String> warnings) {
    this.fetcher = fetcher;
    this.watches = watches;
    this.warnings = warnings;
  }

  /** Notes in the caches that a whole resource was stored or deleted, as by an upload. */
  public void record(String url, boolean exists) {
    var before = new Head(url, exists ? 404 : 200, HttpHeaders.of(Map.of(), (name, value) -> true));
    var draft = new Draft(url, new Fetched.Other(before), null, null);
    if (exists) {
      draft.create();
    } else {
      draft.drop();
    }
    forget(draft, url);
    amendListings(draft);
  }

  /** Drops what a write with an unknown outcome may have outdated. */
  public void forget(String url) {
    forget(Draft.unread(url), url);
  }

  /** Drops, for all users, what a request to {@code target} may have outdated. */
  void forget(Draft draft, String target) {
    try {
      listings.clear();
      for (String container : containersOf(draft)) {
        fetcher.storedDocument(container).ifPresent(listing -> listings.put(container, listing));
      }
      Stream.concat(Stream.of(target, draft.url), containersOf(draft).stream())
          .distinct()
          .forEach(watches::invalidate);
      if (!draft.isDropped()) {
        listings.forEach((container, listing) -> fetcher.storeStale(listing, listing.triples()));
      }
    } catch (PodwalkException e) {
      warnings.accept("the cache may still hold " + draft.url + " as it was: " + e.getMessage());
    }
  }

  /** Stores a written document as the update has left it, for when it is not read back. */
  void storeUnverified(Draft draft) {
    if (!draft.url.endsWith("/")
        && draft.problem() == null
        && draft.response() instanceof Fetched.Rdf document) {
      fetcher.storeStale(document, document.triples());
    }
  }

  /** Adds a finished write to the stored listings of its containers. */
  void amendListings(Draft draft) {
    String member = draft.url;
    if (member.endsWith("/") && draft.read instanceof Fetched.Rdf before && !draft.isDropped()) {
      fetcher.storeStale(before, draft.triples().toList());
    }
    if (!draft.isDropped() && !draft.isCreated()) {
      return;
    }
    addNewContainers(draft);
    for (String container : containersOf(draft)) {
      Fetched.Rdf listing = listings.get(container);
      if (listing != null) {
        fetcher.storeStale(listing, withMember(listing, member, draft.isCreated()));
      }
      member = container;
    }
  }

  /**
   * A container that its parent's stored listing lacks has been made by this write, so it is empty.
   */
  private void addNewContainers(Draft draft) {
    List<String> containers = containersOf(draft);
    for (int i = containers.size() - 2; i >= 0; i--) {
      String url = containers.get(i);
      Fetched.Rdf parent = listings.get(containers.get(i + 1));
      if (parent != null && !listings.containsKey(url) && !lists(parent, url)) {
        var head =
            new Head(
                url,
                200,
                HttpHeaders.of(
                    Map.of("Content-Type", List.of("text/turtle")), (name, value) -> true));
        listings.put(url, new Fetched.Rdf(head, List.of(), List.of(), 1_000, 0));
      }
    }
  }

  private static boolean lists(Fetched.Rdf listing, String member) {
    return listing.triples().stream()
        .anyMatch(
            triple ->
                triple.getPredicate().equals(LDP.CONTAINS)
                    && Urls.sameDocument(triple.getObject().stringValue(), member));
  }

  private static List<Statement> withMember(Fetched.Rdf listing, String member, boolean isListed) {
    ValueFactory values = SimpleValueFactory.getInstance();
    String identity = Urls.identity(member);
    Predicate<Value> isMember =
        term -> term.isIRI() && Urls.identity(term.stringValue()).equals(identity);
    List<Statement> triples = new ArrayList<>(listing.triples());
    if (!isListed) {
      triples.removeIf(
          triple -> isMember.test(triple.getSubject()) || isMember.test(triple.getObject()));
    } else if (!lists(listing, member)) {
      triples.add(
          values.createStatement(
              values.createIRI(listing.url()), LDP.CONTAINS, values.createIRI(member)));
    }
    return triples;
  }

  /** The document's container; for one that may be new, all containers above it. */
  private static List<String> containersOf(Draft draft) {
    return Stream.iterate(Urls.parent(draft.url), Objects::nonNull, Urls::parent)
        .limit(draft.status() / 100 == 2 ? 1 : Long.MAX_VALUE)
        .toList();
  }
}
