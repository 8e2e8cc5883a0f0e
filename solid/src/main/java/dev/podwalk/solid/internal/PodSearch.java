package dev.podwalk.solid.internal;

import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.source.traversal.DocumentEdges;
import dev.podwalk.internal.source.traversal.DocumentRequests;
import dev.podwalk.internal.source.traversal.Edge;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.eclipse.rdf4j.model.Value;

/**
 * Looks for triples around one term: in its document, in those that extend it, in what it holds
 * and, for a WebID, in the pod. If classes are sought, the choice between type index and containers
 * waits until the whole profile is read, so it does not depend on what arrives first.
 */
final class PodSearch {
  private final Set<Value> classes;
  private final DocumentRequests requests;
  private final ContainerWalk walk;
  private final Runnable onFound;

  /** The term, its document and its aliases: the subjects whose links are followed. */
  private final Set<String> names = new LinkedHashSet<>();

  private final Set<String> profilesRead = new HashSet<>();
  private final Set<String> typeIndexesRead = new HashSet<>();
  private final Set<String> registriesRead = new HashSet<>();
  private final List<DocumentEdges> outlines = new ArrayList<>();
  private final List<Edge> registrations = new ArrayList<>();
  private final Set<String> storages = new LinkedHashSet<>();
  private int unread;

  /** {@code onFound} is run if the term has a pod, or is itself a container or a collection. */
  PodSearch(Set<Value> classes, DocumentRequests requests, ContainerWalk walk, Runnable onFound) {
    this.classes = classes;
    this.requests = requests;
    this.walk = walk;
    this.onFound = onFound;
  }

  void around(String term) {
    names.addAll(List.of(term, Urls.document(term)));
    visit(term, /* isTypeIndex= */ false);
  }

  /** A seed may be a WebID, the document of one, a type index or a container. */
  void from(String seed) {
    requests.read(
        seed,
        outline -> {
          for (Edge edge : outline.edges()) {
            if (ContainerWalk.isContent(edge)) {
              onFound.run();
              walk.enter(seed, requests);
            } else if (!seed.contains("#") && Urls.sameDocument(edge.subject(), seed)) {
              names.add(edge.subject());
            }
          }
          visit(seed, /* isTypeIndex= */ true);
          around(seed);
        });
  }

  private void visit(String url, boolean isTypeIndex) {
    Set<String> read = isTypeIndex ? typeIndexesRead : profilesRead;
    if (read.add(Urls.document(url))) {
      unread++;
      requests.read(
          url,
          outline -> {
            if (isTypeIndex) {
              outline.edges().stream()
                  .filter(edge -> edge.type() != null)
                  .forEach(registrations::add);
            } else {
              outlines.add(outline);
              List.copyOf(names).forEach(name -> outline.about(name).forEach(this::follow));
            }
            if (--unread == 0) {
              enterPod();
            }
          });
    }
  }

  private void follow(Edge edge) {
    switch (LinkRule.roleOf(edge)) {
      case PROFILE -> visit(edge.target(), /* isTypeIndex= */ false);
      case TYPE_INDEX -> visit(edge.target(), /* isTypeIndex= */ true);
      case PART -> walk.enter(edge.target(), requests);
      case PAGE -> names.forEach(name -> walk.page(name, requests));
      case REGISTRY -> followRegistry(edge);
      case MEMBER, REGISTRATION, OTHER -> {}
    }
    if (LinkRule.STORAGE.made(edge)) {
      storages.add(edge.target());
      if (classes.isEmpty()) {
        // Without a class, no type index can narrow the search, so the storage is entered at once.
        walk.enter(edge.target(), requests);
      }
    } else if (LinkRule.SAME_AS.made(edge) && names.add(edge.target())) {
      outlines.forEach(outline -> outline.about(edge.target()).forEach(this::follow));
    }
  }

  /**
   * Follows a link towards a data registration. Registrations name no classes, so they are searched
   * as well as the storage, never in its place.
   */
  private void followRegistry(Edge edge) {
    if (LinkRule.DATA_REGISTRATION.made(edge)) {
      onFound.run();
      walk.enter(edge.target(), requests);
    } else if (registriesRead.add(Urls.document(edge.target()))) {
      requests.read(
          edge.target(),
          outline ->
              outline.edges().stream()
                  .filter(next -> LinkRule.roleOf(next) == LinkRule.Role.REGISTRY)
                  .forEach(this::followRegistry));
    }
  }

  private void enterPod() {
    List<Edge> fitting =
        registrations.stream()
            .filter(edge -> classes.isEmpty() || classes.contains(edge.type()))
            .toList();
    fitting.forEach(this::enter);
    if (classes.isEmpty() || !fitting.stream().map(Edge::type).toList().containsAll(classes)) {
      storages.forEach(storage -> walk.enter(storage, requests));
    }
    if (!fitting.isEmpty() || !storages.isEmpty()) {
      onFound.run();
    }
  }

  /**
   * Searches a registered place. If that is a single thing of the class sought, its folder is left
   * out.
   */
  private void enter(Edge registration) {
    requests.read(
        registration.target(),
        outline -> {
          if (classes.isEmpty()
              || outline.edges().stream()
                  .noneMatch(
                      edge ->
                          LinkRule.FOLDER.made(edge)
                              && edge.stated().contains(registration.type()))) {
            walk.enter(registration.target(), requests);
          }
        });
  }
}
