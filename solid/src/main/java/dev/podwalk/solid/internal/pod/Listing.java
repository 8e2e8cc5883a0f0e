package dev.podwalk.solid.internal.pod;

import dev.podwalk.RequestException;
import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.source.traversal.Edge;
import dev.podwalk.internal.web.fetch.Fetched;
import dev.podwalk.internal.web.http.Head;
import dev.podwalk.solid.internal.Containers;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.vocabulary.DCTERMS;
import org.eclipse.rdf4j.model.vocabulary.RDF;

/**
 * The members of a container, from all pages of its listing.
 *
 * @param head that of the first page
 * @param members what the listing says of each member, by its URL
 */
public record Listing(Head head, SortedMap<String, List<Statement>> members) {
  private static final String STAT = "http://www.w3.org/ns/posix/stat#";
  private static final String MEDIA_TYPES = "http://www.w3.org/ns/iana/media-types/";
  private static final Set<String> NEXT_PAGE =
      Set.of(
          "http://www.w3.org/ns/ldp#nextPage",
          "http://www.w3.org/ns/hydra/core#next",
          "https://www.w3.org/ns/activitystreams#next");
  private static final int MOST_PAGES = 100_000;

  public static Listing read(PodSession session, String container) {
    Fetched first = session.read(container, null);
    Head head = first.head();
    if (head.isSuccess()
        && !Urls.withoutQuery(head.url()).endsWith("/")
        && head.links("type").stream().noneMatch(type -> type.endsWith("Container"))) {
      throw new RequestException(
          container + " is not a container. A container's URL ends in /", container, 0);
    }
    SortedMap<String, List<Statement>> members = new TreeMap<>();
    Set<String> seen = new HashSet<>(Set.of(head.url()));
    Deque<Supplier<Fetched>> pages = new ArrayDeque<>();
    pages.add(() -> first);
    while (!pages.isEmpty()) {
      Fetched.Rdf page = PodSession.whole(pages.remove().get());
      Set<String> next = nextPages(page);
      Map<String, List<Statement>> bySubject =
          page.triples().stream()
              .collect(Collectors.groupingBy(triple -> triple.getSubject().stringValue()));
      for (Edge edge : Containers.members(page)) {
        boolean isMember = edge.kind() != Edge.Kind.LEFT_OUT || edge.rule().equals("not RDF");
        if (isMember && !next.contains(edge.target())) {
          members.put(edge.target(), bySubject.getOrDefault(edge.target(), List.of()));
        }
      }
      next.stream()
          .map(Urls::document)
          .filter(seen::add)
          .forEach(url -> pages.add(() -> session.read(url, page.url())));
      if (seen.size() > MOST_PAGES) {
        throw new RequestException(
            container + " has more than " + MOST_PAGES + " pages", container, 0);
      }
    }
    return new Listing(head, members);
  }

  /** A member may be a page of something else, so only what the page says of itself counts. */
  private static Set<String> nextPages(Fetched.Rdf page) {
    Set<String> next = new LinkedHashSet<>(page.links("next"));
    for (Statement triple : page.triples()) {
      if (NEXT_PAGE.contains(triple.getPredicate().stringValue())
          && Urls.isHttp(triple.getObject().stringValue())
          && Urls.sameDocument(
              Urls.withoutQuery(triple.getSubject().stringValue()),
              Urls.withoutQuery(page.url()))) {
        next.add(triple.getObject().stringValue());
      }
    }
    return next;
  }

  public static OptionalLong size(List<Statement> member) {
    return values(member, STAT + "size")
        .filter(text -> text.matches("\\d{1,18}"))
        .mapToLong(Long::parseLong)
        .findFirst();
  }

  public static Optional<Instant> modified(List<Statement> member) {
    try {
      return values(member, DCTERMS.MODIFIED.stringValue())
          .findFirst()
          .map(text -> OffsetDateTime.parse(text).toInstant());
    } catch (DateTimeParseException e) {
      return Optional.empty();
    }
  }

  public static Optional<String> mediaType(List<Statement> member) {
    return Stream.concat(
            values(member, RDF.TYPE.stringValue())
                .filter(type -> type.startsWith(MEDIA_TYPES))
                .map(type -> Urls.document(type).substring(MEDIA_TYPES.length())),
            values(member, DCTERMS.FORMAT.stringValue()))
        .findFirst();
  }

  private static Stream<String> values(List<Statement> member, String predicate) {
    return member.stream()
        .filter(triple -> triple.getPredicate().stringValue().equals(predicate))
        .map(triple -> triple.getObject().stringValue());
  }
}
