package dev.podwalk.solid.internal;

import static java.util.Objects.requireNonNull;

import dev.podwalk.Document;
import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.source.traversal.Edge;
import dev.podwalk.internal.web.parse.Syntax;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.jspecify.annotations.Nullable;

/** Reads the members out of a container's listing. */
public final class Containers {
  public static final String STORAGE_TYPE = "http://www.w3.org/ns/pim/space#Storage";

  private static final String MEDIA_TYPES = "http://www.w3.org/ns/iana/media-types/";
  private static final Set<String> FORMAT_PREDICATES =
      Set.of(
          "http://purl.org/dc/terms/format",
          PageVocabulary.ACTIVITY_STREAMS + "mediaType",
          "https://www.w3.org/ns/lws#mediaType",
          "http://www.w3.org/ns/ma-ont#format");

  static final String LWS_CONTAINER = "https://www.w3.org/ns/lws#Container";
  static final String OUTSIDE = "member outside its storage";

  private Containers() {}

  /** An edge to each member, and to the next page. What lies outside the container is left out. */
  public static List<Edge> members(Document listing) {
    return members(listing, null);
  }

  /** With the {@code storage} that the container lies in, members may lie anywhere in that. */
  static List<Edge> members(Document listing, @Nullable String storage) {
    String container = withSlash(Urls.withoutQuery(listing.url()));
    List<Edge> edges = new ArrayList<>();
    List<Statement> claims = new ArrayList<>();
    for (Statement triple : listing.triples()) {
      LinkRule rule = LinkRule.of(triple.getPredicate());
      if ((rule == LinkRule.CONTAINS || rule == LinkRule.ITEMS) && triple.getObject().isIRI()) {
        claims.add(triple);
      }
    }
    if (!claims.isEmpty()) {
      addMembers(listing, container, storage, claims, edges);
    }
    if (!claims.isEmpty()
        || listing.url().contains("?")
        || listing.url().endsWith("/")
        || isLwsPage(listing)) {
      listing.links("next").forEach(page -> edges.add(LinkRule.NEXT_PAGE.edge(container, page)));
    }
    return edges;
  }

  /**
   * Whether a document is a page of a Linked Web Storage listing. Such a page may list nothing, as
   * when the reader may see none of its members.
   */
  private static boolean isLwsPage(Document listing) {
    return !listing.links("next").isEmpty()
        && listing.triples().stream()
            .anyMatch(triple -> triple.getObject().stringValue().equals(LWS_CONTAINER));
  }

  private static void addMembers(
      Document listing,
      String container,
      @Nullable String storage,
      List<Statement> claims,
      List<Edge> edges) {
    String here = place(container);
    Set<String> media = media(listing);
    Map<Value, String> subjects = new HashMap<>();
    for (Statement claim : claims) {
      LinkRule rule = requireNonNull(LinkRule.of(claim.getPredicate()));
      String subject =
          subjects.computeIfAbsent(claim.getSubject(), key -> withSlash(place(key.stringValue())));
      String target = claim.getObject().stringValue();
      String member = place(target);
      boolean inside = liesIn(member, subject);
      // A page may have a URL of its own below the container's. Linked Web Storage ties neither a
      // page's URL nor a member's to the container's.
      boolean isLws = rule == LinkRule.ITEMS;
      boolean isItsPage = here.startsWith(subject) || (isLws && Urls.sameOrigin(here, subject));
      boolean mayHold =
          inside
              || (storage != null && liesIn(member, withSlash(place(storage))))
              || (isLws && Urls.sameOrigin(member, subject));
      if (!isItsPage || !mayHold || Urls.mayClimb(target)) {
        edges.add(
            Edge.leftOut(container, target, isItsPage ? OUTSIDE : "member of another container"));
      } else if (media.contains(target) && inside && here.equals(subject)) {
        // Calling a member media keeps it from being read at all, so only its own container may do
        // that.
        edges.add(rule.edgeToMedia(container, target));
      } else if (media.contains(target) && isLws) {
        // Nothing proves that this listing is the member's own container. So the member is skipped
        // here, but any other link can still lead to it.
        edges.add(Edge.leftOut(container, target, "not RDF"));
      } else {
        edges.add(rule.edge(container, target));
      }
    }
  }

  private static String place(String iri) {
    return Urls.withoutQuery(Urls.identity(iri));
  }

  private static boolean liesIn(String place, String container) {
    return place.startsWith(container) && place.length() > container.length();
  }

  private static Set<String> media(Document listing) {
    Set<String> media = new HashSet<>();
    for (Statement triple : listing.triples()) {
      String object = triple.getObject().stringValue();
      String type =
          triple.getPredicate().equals(RDF.TYPE) && object.startsWith(MEDIA_TYPES)
              ? Urls.document(object).substring(MEDIA_TYPES.length())
              : FORMAT_PREDICATES.contains(triple.getPredicate().stringValue()) ? object : "";
      if (!type.isEmpty() && Syntax.isMedia(type)) {
        media.add(triple.getSubject().stringValue());
      }
    }
    return media;
  }

  public static String withSlash(String url) {
    return url.endsWith("/") ? url : url + "/";
  }

  /** Whether one of the edges that {@link #members} gives leads to a further page. */
  public static boolean isPage(Edge edge) {
    return LinkRule.roleOf(edge) == LinkRule.Role.PAGE;
  }
}
