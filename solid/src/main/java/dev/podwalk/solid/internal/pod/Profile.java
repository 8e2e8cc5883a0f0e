package dev.podwalk.solid.internal.pod;

import dev.podwalk.UpdateException;
import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.web.fetch.Fetched;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.vocabulary.FOAF;
import org.eclipse.rdf4j.model.vocabulary.RDFS;

/** The user's WebID document and extended profile, as their servers have them now. */
final class Profile {
  static final String INBOX = "http://www.w3.org/ns/ldp#inbox";

  private final PodSession session;
  private final Consumer<String> update;
  private final String webId;
  private final List<Fetched.Rdf> documents = new ArrayList<>();

  /** {@code update} runs a SPARQL update as the user. */
  Profile(PodSession session, Consumer<String> update) {
    this.session = session;
    this.update = update;
    var unused = session.storage();
    this.webId = Objects.requireNonNull(session.webId());
    documents.add(PodSession.whole(session.read(Urls.document(webId), null)));
    Stream.of(RDFS.SEEALSO, FOAF.IS_PRIMARY_TOPIC_OF)
        .flatMap(predicate -> links(predicate.stringValue()).stream())
        .filter(url -> isOwn(url) && !Urls.sameDocument(url, webId))
        .distinct()
        .toList()
        .forEach(this::include);
  }

  String webId() {
    return webId;
  }

  Fetched.Rdf webIdDocument() {
    return documents.get(0);
  }

  boolean isOwn(String url) {
    return !Urls.mayClimb(url)
        && session.storages().stream().map(Urls::identity).anyMatch(Urls.identity(url)::startsWith);
  }

  /** Adds what a linked document says of the user. */
  void include(String url) {
    read(url).ifPresent(documents::add);
  }

  /** Empty if there is no such RDF document. One that cannot be read is an error. */
  Optional<Fetched.Rdf> read(String url) {
    Fetched response = session.read(Urls.document(url), Urls.document(webId));
    return PodSession.isAbsent(response.head())
            || (response.head().isSuccess() && response instanceof Fetched.Other)
        ? Optional.empty()
        : Optional.of(PodSession.whole(response));
  }

  /** The URLs that the documents give the user for a predicate, sorted so that devices agree. */
  List<String> links(String predicate) {
    return documents.stream()
        .flatMap(document -> document.triples().stream())
        .filter(
            triple ->
                triple.getSubject().stringValue().equals(webId)
                    && triple.getPredicate().stringValue().equals(predicate))
        .map(triple -> triple.getObject().stringValue())
        .filter(Urls::isHttp)
        .distinct()
        .sorted()
        .toList();
  }

  /** Adds a link to the first document that takes it. Some providers' WebIDs are read-only. */
  void link(String predicate, String target) {
    for (int i = 0; ; i++) {
      try {
        insert(documents.get(i).url(), iri(webId) + iri(predicate) + iri(target));
        return;
      } catch (UpdateException e) {
        if (i + 1 >= documents.size() || !Set.of(401, 403, 405).contains(e.status().orElse(0))) {
          throw e;
        }
      }
    }
  }

  void insert(String document, String triples) {
    update.accept("INSERT DATA { GRAPH " + iri(document) + " { " + triples + " } }");
  }

  static String iri(String iri) {
    if (!Urls.isWritable(iri)) {
      throw new IllegalArgumentException(iri + " is not a valid IRI");
    }
    return "<" + iri + "> ";
  }
}
