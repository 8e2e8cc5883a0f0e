package dev.podwalk.solid.internal;

import dev.podwalk.Document;
import dev.podwalk.internal.frontier.Edge;
import dev.podwalk.internal.parse.Syntax;
import dev.podwalk.internal.url.Urls;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.vocabulary.RDF;

/** Reads the members out of a container's listing. */
public final class Containers {
  private static final String MEDIA_TYPES = "http://www.w3.org/ns/iana/media-types/";
  private static final Set<String> FORMAT_PREDICATES =
      Set.of(
          "http://purl.org/dc/terms/format",
          "https://www.w3.org/ns/lws#mediaType",
          "http://www.w3.org/ns/ma-ont#format");

  private Containers() {}

  /** An edge to each member, and to the next page. What lies outside the container is no member. */
  public static List<Edge> members(Document listing) {
    String container = withSlash(Urls.withoutQuery(listing.url()));
    List<Edge> edges = new ArrayList<>();
    Set<String> media = null;
    for (Statement triple : listing.triples()) {
      Rule rule = Rule.of(triple.getPredicate());
      if ((rule == Rule.CONTAINS || rule == Rule.ITEMS)
          && triple.getObject() instanceof IRI member) {
        media = media == null ? media(listing) : media;
        String target = member.stringValue();
        String subject = withSlash(triple.getSubject().stringValue());
        // A page may have a URL of its own below the container's.
        boolean aboutThisListing =
            container.startsWith(subject) && Urls.sameOrigin(subject, container);
        // Linked Web Storage does not tie a member's URL to its container's.
        if (aboutThisListing
            && (rule == Rule.ITEMS
                ? Urls.sameOrigin(target, subject)
                : isInside(target, subject))) {
          edges.add(
              media.contains(target)
                  ? rule.edgeToMedia(container, target)
                  : rule.edge(container, target, null));
        }
      }
    }
    if (media != null || listing.url().contains("?") || listing.url().endsWith("/")) {
      listing.links("next").forEach(page -> edges.add(Rule.NEXT_PAGE.edge(container, page, null)));
    }
    return edges;
  }

  private static boolean isInside(String member, String container) {
    if (!member.startsWith(container) || member.length() == container.length()) {
      return false;
    }
    String below =
        "/"
            + member.substring(container.length()).toLowerCase(Locale.ROOT).replace("%2e", ".")
            + "/";
    return !below.contains("/../");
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

  private static String withSlash(String url) {
    return url.endsWith("/") ? url : url + "/";
  }
}
