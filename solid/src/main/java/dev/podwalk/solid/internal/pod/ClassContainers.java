package dev.podwalk.solid.internal.pod;

import static dev.podwalk.solid.internal.pod.Profile.iri;

import dev.podwalk.DocumentWrite;
import dev.podwalk.PodwalkException;
import dev.podwalk.RequestException;
import dev.podwalk.UpdateException;
import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.solid.internal.Containers;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;

/**
 * Finds the container for a class in the user's type indexes, or registers one in the private
 * index.
 *
 * <p>Devices that race agree. The new documents have fixed names, so both add the same links. The
 * registration is written on condition that the index has none, and the answer is always read from
 * the index. It has a fixed name too, so a server that ignores conditions still gets only one.
 */
public final class ClassContainers {
  private static final String SOLID = "http://www.w3.org/ns/solid/terms#";
  private static final String PIM = "http://www.w3.org/ns/pim/space#";
  private static final int MOST_TRIES = 8;

  private final PodSession session;
  private final Consumer<String> update;
  private final Predicate<String> isPublic;

  /**
   * @param update runs a SPARQL update as the user
   * @param isPublic asks whether a document can be read without a login
   */
  public ClassContainers(PodSession session, Consumer<String> update, Predicate<String> isPublic) {
    this.session = session;
    this.update = update;
    this.isPublic = isPublic;
  }

  public String placeFor(String type, String suggestedPath) {
    String suggested = inStorage(suggestedPath);
    for (int tries = 1; ; tries++) {
      var profile = new Profile(session, update);
      profile.links(PIM + "preferencesFile").forEach(profile::include);
      Optional<String> found = registered(profile, type);
      if (found.isPresent()) {
        if (profile.isOwn(found.get())) {
          new Uploads(session).ensureContainer(found.get());
        }
        return found.get();
      } else if (tries > MOST_TRIES) {
        throw new PodwalkException(
            "no place for "
                + type
                + " could be registered, since the type index keeps changing. Try again");
      }
      try {
        register(profile, type, suggested);
      } catch (UpdateException e) {
        // If another device writes right after this one, the reading back fails although nothing is
        // wrong. So this tries again.
        if (tries == MOST_TRIES
            || e.report().writes().stream()
                .map(DocumentWrite::outcome)
                .noneMatch(
                    outcome ->
                        outcome == DocumentWrite.Outcome.CONFLICT
                            || outcome == DocumentWrite.Outcome.UNKNOWN)) {
          throw e;
        }
      }
    }
  }

  private String inStorage(String path) {
    String storage = session.storage();
    String url = Containers.withSlash(Urls.resolve(storage, path));
    if (!url.startsWith(storage)
        || url.equals(storage)
        || Urls.mayClimb(url)
        || url.contains("?")
        || url.contains("#")) {
      throw new IllegalArgumentException(
          "the path must lead to a container within " + storage + ", as notes/ does, not " + path);
    }
    return Urls.toUri(url).toString();
  }

  private static Optional<String> registered(Profile profile, String type) {
    return Stream.of("privateTypeIndex", "publicTypeIndex")
        .flatMap(kind -> profile.links(SOLID + kind).stream())
        .flatMap(index -> profile.read(index).stream())
        .flatMap(index -> containerIn(index.triples(), type).stream())
        .findFirst();
  }

  private static Optional<String> containerIn(List<Statement> index, String type) {
    Set<Value> registrations =
        index.stream()
            .filter(
                triple ->
                    triple.getPredicate().stringValue().equals(SOLID + "forClass")
                        && triple.getObject().stringValue().equals(type))
            .map(Statement::getSubject)
            .collect(Collectors.toSet());
    return index.stream()
        .filter(
            triple ->
                registrations.contains(triple.getSubject())
                    && triple.getPredicate().stringValue().equals(SOLID + "instanceContainer"))
        .map(triple -> triple.getObject().stringValue())
        .filter(Urls::isHttp)
        .map(Containers::withSlash)
        .sorted()
        .findFirst();
  }

  private void register(Profile profile, String type, String container) {
    String index = privateIndex(profile);
    String name = index + "#" + UUID.nameUUIDFromBytes(type.getBytes(StandardCharsets.UTF_8));
    update.accept(
        """
        PREFIX solid: <http://www.w3.org/ns/solid/terms#>
        INSERT { GRAPH %1$s { %2$s a solid:TypeRegistration; solid:forClass %3$s; solid:instanceContainer %4$s } }
        WHERE { FILTER NOT EXISTS { GRAPH %1$s { ?any solid:forClass %3$s; solid:instanceContainer ?place } } }
        """
            .formatted(iri(index), iri(name), iri(type), iri(container)));
  }

  /** Each document is made before the link to it, so that a failure leaves no dead link. */
  private String privateIndex(Profile profile) {
    Optional<String> named = profile.links(SOLID + "privateTypeIndex").stream().findFirst();
    String index = Urls.document(named.orElse(session.storage() + "settings/privateTypeIndex.ttl"));
    ensurePrivate(
        profile, index, iri(SOLID + "TypeIndex") + ", " + iri(SOLID + "UnlistedDocument"));
    if (named.isEmpty()) {
      Optional<String> linked = profile.links(PIM + "preferencesFile").stream().findFirst();
      String preferences = Urls.document(linked.orElse(session.storage() + "settings/prefs.ttl"));
      ensurePrivate(profile, preferences, iri(PIM + "ConfigurationFile"));
      profile.insert(
          preferences, iri(profile.webId()) + iri(SOLID + "privateTypeIndex") + iri(index));
      if (linked.isEmpty()) {
        profile.link(PIM + "preferencesFile", preferences);
      }
    }
    return index;
  }

  /**
   * Makes sure that a document is private. Its access can be tested only once it exists, so it is
   * first made with nothing but its type.
   */
  private void ensurePrivate(Profile profile, String document, String types) {
    if (profile.read(document).isEmpty()) {
      profile.insert(document, iri(document) + "a " + types);
    }
    if (isPublic.test(document)) {
      throw new RequestException(
          "nothing was registered, since anyone can read "
              + document
              + ", which should be private. Withdraw the public's access to it",
          document,
          0);
    }
  }
}
