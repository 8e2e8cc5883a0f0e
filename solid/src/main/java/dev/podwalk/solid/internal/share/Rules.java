package dev.podwalk.solid.internal.share;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.podwalk.RequestException;
import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.web.fetch.Fetched;
import dev.podwalk.internal.web.http.FetchException;
import dev.podwalk.internal.web.http.Head;
import dev.podwalk.solid.internal.Containers;
import dev.podwalk.solid.internal.write.Editor;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Model;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.impl.LinkedHashModel;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.model.util.Statements;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.model.vocabulary.FOAF;
import org.jspecify.annotations.Nullable;

/** One document of access rules, as a graph that can be changed and saved. */
final class Rules {
  static final String ACL = "http://www.w3.org/ns/auth/acl#";
  static final String ACP = "http://www.w3.org/ns/solid/acp#";
  static final IRI CONTROL = Values.iri(ACL, "Control");

  final String url;
  final String resource;
  final boolean exists;
  final Model graph = new LinkedHashModel();
  private final Editor editor;

  Rules(Editor editor, String resource, String url) {
    this.editor = editor;
    this.resource = resource;
    this.url = url;
    Optional<Fetched.Rdf> document = editor.read(url);
    this.exists = document.isPresent();
    document.ifPresent(
        read -> read.triples().forEach(triple -> graph.add(Statements.stripContext(triple))));
  }

  /** The rules that a resource links to, whether or not they exist yet. */
  static Rules of(Editor editor, Head resource) {
    String url =
        resource.links("acl").stream()
            .findFirst()
            .orElseThrow(
                () ->
                    resource.isSuccess()
                        ? new RequestException(
                            resource.url()
                                + " names no access rules, so its server may have no access control",
                            resource.url(),
                            0)
                        : failure(resource));
    return new Rules(editor, resource.url(), url);
  }

  static RequestException failure(Head head) {
    FetchException problem = FetchException.status(head.url(), head);
    return problem.fatal(problem.message());
  }

  /**
   * The rules of the containers above a resource, nearest first, up to its storage. Each is read
   * when asked for.
   */
  static Stream<Rules> above(Editor editor, Head resource) {
    UnaryOperator<@Nullable Head> parent =
        head -> {
          String url =
              head == null || head.links("type").contains(Containers.STORAGE_TYPE)
                  ? null
                  : Urls.parent(head.url());
          return url == null ? null : editor.head(url);
        };
    return Stream.iterate(parent.apply(resource), Objects::nonNull, parent)
        .map(head -> of(editor, requireNonNull(head)));
  }

  boolean isOfContainer() {
    return resource.endsWith("/");
  }

  /** A name in this document, the same each time for one purpose and one agent or rule. */
  IRI nameFor(String purpose, Value of) {
    return iri(
        url + "#" + purpose + "-" + UUID.nameUUIDFromBytes(of.stringValue().getBytes(UTF_8)));
  }

  static IRI iri(String text) {
    return SimpleValueFactory.getInstance().createIRI(text);
  }

  /** The objects that are nodes, as a copy. */
  List<Resource> nodes(Resource subject, IRI property) {
    return graph.filter(subject, property, null).objects().stream()
        .filter(Value::isResource)
        .map(Resource.class::cast)
        .toList();
  }

  Set<IRI> iris(Resource subject, IRI property) {
    return nodes(subject, property).stream()
        .filter(Value::isIRI)
        .map(IRI.class::cast)
        .collect(Collectors.toSet());
  }

  /** The subjects whose property names this document's resource, in any spelling. */
  List<Resource> pointingAtResource(IRI property) {
    return graph.filter(null, property, null).stream()
        .filter(
            triple ->
                triple.getObject().isIRI()
                    && Urls.identityWithFragment(triple.getObject().stringValue())
                        .equals(Urls.identity(resource)))
        .map(Statement::getSubject)
        .distinct()
        .toList();
  }

  RequestException hasControl(IRI agent) {
    return new RequestException(
        (agent.equals(FOAF.AGENT) ? "everyone" : agent)
            + " has Control of "
            + resource
            + ", which is never taken, so nothing was changed. To take it, run a SPARQL update on "
            + url,
        url,
        0);
  }

  void save() {
    editor.replace(url, new LinkedHashSet<>(graph));
  }
}
