package dev.podwalk.solid.internal;

import dev.podwalk.Document;
import dev.podwalk.PodwalkException;
import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.source.traversal.Frontier;
import dev.podwalk.internal.web.fetch.DocumentAccess;
import dev.podwalk.internal.web.http.FetchException;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.vocabulary.FOAF;
import org.jspecify.annotations.Nullable;

/**
 * Finds the storage of a profile that names none, by walking up its path as the Solid Protocol
 * says.
 */
final class StorageDiscovery {

  private static final Set<String> ONLY_SAID_OF_A_WEB_ID =
      Set.of(
          LinkRule.SOLID + "oidcIssuer",
          LinkRule.SOLID + "publicTypeIndex",
          "http://www.w3.org/ns/pim/space#preferencesFile");

  private final Set<String> declared = ConcurrentHashMap.newKeySet();
  private final DocumentAccess fetcher;
  private final Consumer<String> warnings;
  private final Map<String, CompletableFuture<Boolean>> asked = new ConcurrentHashMap<>();

  StorageDiscovery(DocumentAccess fetcher, Consumer<String> warnings) {
    this.warnings = warnings;
    this.fetcher = fetcher;
  }

  /**
   * The WebID whose profile this is, also if that redirects here. Being a {@code foaf:Person} is
   * enough only in a seed, since an address book is full of those.
   */
  static Optional<String> webIdIn(Document document, Frontier.Visit visit) {
    String elsewhere = null;
    for (Statement triple : document.triples()) {
      boolean ofWebId = ONLY_SAID_OF_A_WEB_ID.contains(triple.getPredicate().stringValue());
      if (ofWebId || (visit.isSeed() && triple.getObject().equals(FOAF.PERSON))) {
        String subject = triple.getSubject().stringValue();
        if (isDocumentOf(subject, document, visit)) {
          return Optional.of(subject);
        }
        // The document may be read before the redirect to it is known.
        elsewhere =
            triple.getPredicate().stringValue().endsWith("#oidcIssuer") ? subject : elsewhere;
      }
    }
    return Optional.ofNullable(elsewhere);
  }

  /** Whether an IRI leads to this document, directly or by a redirect. */
  static boolean isDocumentOf(String iri, Document document, Frontier.Visit visit) {
    String url = Urls.document(iri);
    return url.equals(document.url()) || visit.redirectedFrom().contains(url);
  }

  void declared(String storage) {
    declared.add(Containers.withSlash(storage));
  }

  /**
   * The storage in which a container lies: the nearest that a profile has named, or that says so
   * itself.
   */
  CompletableFuture<Optional<String>> holding(Document listing) {
    String container = Containers.withSlash(Urls.withoutQuery(listing.url()));
    for (String above = container; above != null; above = Urls.parent(above)) {
      if (declared.contains(above) || listing.links("type").contains(Containers.STORAGE_TYPE)) {
        return CompletableFuture.completedFuture(Optional.of(above));
      }
    }
    return above(container);
  }

  /**
   * Finds the storage that a URL lies in. It asks each container above only for its headers, so
   * that one which is no storage is not crawled.
   */
  CompletableFuture<Optional<String>> above(String url) {
    return atOrAbove(Urls.parent(url), url);
  }

  /**
   * Each step is a task of its own, since a path may have more segments than a stack has room for.
   */
  private CompletableFuture<Optional<String>> atOrAbove(@Nullable String container, String from) {
    if (container == null || !Urls.isHttp(container)) {
      return CompletableFuture.completedFuture(Optional.empty());
    }
    return asked
        .computeIfAbsent(container, key -> isStorage(key, from))
        .thenComposeAsync(
            found ->
                found
                    ? CompletableFuture.completedFuture(Optional.of(container))
                    : atOrAbove(Urls.parent(container), from),
            fetcher.session().web().workers());
  }

  private CompletableFuture<Boolean> isStorage(String container, String from) {
    return fetcher
        .head(container, from)
        .handle(
            (head, error) -> {
              if (error != null && FetchException.unwrap(error) instanceof PodwalkException fatal) {
                throw fatal;
              } else if (error != null || head.status() == 429 || head.status() >= 500) {
                warnings.accept(
                    container
                        + " did not say whether it is the storage of "
                        + from
                        + ", so that pod may be left out");
                return false;
              }
              return head.links("type").contains(Containers.STORAGE_TYPE);
            });
  }
}
