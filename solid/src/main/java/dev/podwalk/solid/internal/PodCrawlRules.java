package dev.podwalk.solid.internal;

import dev.podwalk.Document;
import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.source.crawl.CrawlRules;
import dev.podwalk.internal.source.traversal.Conventions;
import dev.podwalk.internal.source.traversal.Edge;
import dev.podwalk.internal.source.traversal.Frontier;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.FOAF;
import org.eclipse.rdf4j.model.vocabulary.RDF;

/**
 * Leads a crawl through pods: from a WebID to its profile, type indexes and storage, and into
 * containers.
 */
public final class PodCrawlRules implements CrawlRules {
  private static final String LDP = "http://www.w3.org/ns/ldp#";
  private static final Set<String> CONTAINER_TYPES =
      Set.of(
          LDP + "Container",
          LDP + "BasicContainer",
          LDP + "DirectContainer",
          LDP + "IndirectContainer",
          Containers.LWS_CONTAINER);

  /** The predicates whose objects may be WebIDs even if they have no fragment. */
  private static final Set<String> NAME_AGENTS =
      Set.of(
          FOAF.NAMESPACE + "knows",
          FOAF.NAMESPACE + "maker",
          FOAF.NAMESPACE + "member",
          "http://purl.org/dc/terms/creator",
          "http://purl.org/dc/terms/contributor",
          "http://schema.org/author",
          "https://schema.org/author",
          "http://schema.org/knows",
          "https://schema.org/knows",
          "http://www.w3.org/ns/auth/acl#agent",
          LinkRule.VCARD + "hasMember",
          PageVocabulary.ACTIVITY_STREAMS + "actor",
          PageVocabulary.ACTIVITY_STREAMS + "attributedTo");

  private final Conventions conventions;
  private final boolean entersEachPod;

  /** {@code conventions} must be those of a query that any triple matches. */
  public PodCrawlRules(Conventions conventions, boolean entersEachPod) {
    this.conventions = conventions;
    this.entersEachPod = entersEachPod;
  }

  @Override
  public CompletableFuture<Leads> leads(Document document, Frontier.Visit visit) {
    return conventions.edges(document, visit).thenApply(edges -> leadsOf(document, visit, edges));
  }

  private Leads leadsOf(Document document, Frontier.Visit visit, List<Edge> edges) {
    List<Lead> leads = new ArrayList<>(edges.size());
    edges.forEach(edge -> leads.add(new Lead(edge, roleOf(edge))));
    List<String> owners = List.of();
    if (entersEachPod) {
      for (String url : mentions(document)) {
        var edge =
            new Edge(document.url(), url, "may be a WebID", Edge.Kind.DOCUMENT, null, Set.of());
        leads.add(new Lead(edge, Role.MENTION));
      }
      owners = owners(document, visit, edges);
    }
    return new Leads(leads, isListing(document, edges), owners);
  }

  private static Role roleOf(Edge edge) {
    return switch (LinkRule.roleOf(edge)) {
      case MEMBER, PART -> Role.MEMBER;
      case PAGE -> Role.PAGE;
      case PROFILE, TYPE_INDEX -> LinkRule.SAME_AS.made(edge) ? Role.ALIAS : Role.EXTENSION;
      case REGISTRATION -> Role.REGISTRATION;
      case REGISTRY ->
          LinkRule.REGISTRY_SET.made(edge)
              ? Role.EXTENSION
              : LinkRule.DATA_REGISTRY.made(edge) ? Role.REGISTRY : Role.REGISTRATION;
      case OTHER -> LinkRule.STORAGE.made(edge) ? Role.STORAGE : Role.MEMBER;
    };
  }

  /**
   * Whether a document lists a container. A final slash does not prove that, since a home page has
   * one too.
   */
  private static boolean isListing(Document document, List<Edge> edges) {
    return edges.stream().anyMatch(edge -> LinkRule.roleOf(edge) == LinkRule.Role.MEMBER)
        || (document.url().endsWith("/")
            && (document.links("type").stream().anyMatch(CONTAINER_TYPES::contains)
                || document.triples().stream()
                    .anyMatch(
                        triple ->
                            triple.getSubject().stringValue().equals(document.url())
                                && CONTAINER_TYPES.contains(triple.getObject().stringValue()))));
  }

  /** The WebIDs whose own profile this is. What an address book says of a friend does not count. */
  private static List<String> owners(Document document, Frontier.Visit visit, List<Edge> edges) {
    return Stream.concat(
            StorageDiscovery.webIdIn(document, visit).stream(),
            edges.stream()
                .filter(
                    edge ->
                        LinkRule.STORAGE.made(edge)
                            || LinkRule.REGISTRY_SET.made(edge)
                            || LinkRule.PRIMARY_TOPIC_OF.made(edge))
                .map(Edge::subject))
        .filter(iri -> StorageDiscovery.isDocumentOf(iri, document, visit))
        .toList();
  }

  /**
   * The documents of the IRIs that may be WebIDs. Only reading them can tell, so this guesses:
   * nearly all WebIDs have a fragment.
   */
  private static Set<String> mentions(Document document) {
    Set<String> urls = new LinkedHashSet<>();
    for (Statement triple : document.triples()) {
      boolean namesAgent = NAME_AGENTS.contains(triple.getPredicate().stringValue());
      mention(triple.getSubject(), false, urls);
      if (!triple.getPredicate().equals(RDF.TYPE)
          && !triple.getPredicate().stringValue().equals(StatedEdges.FOR_CLASS)) {
        mention(triple.getObject(), namesAgent, urls);
      }
    }
    urls.remove(document.url());
    return urls;
  }

  private static void mention(Value term, boolean isAgent, Set<String> urls) {
    String iri = term.stringValue();
    if (term.isIRI() && Urls.isHttp(iri) && (isAgent || iri.contains("#"))) {
      urls.add(Urls.document(iri));
    }
  }
}
