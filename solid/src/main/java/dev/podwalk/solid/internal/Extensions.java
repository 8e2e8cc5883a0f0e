package dev.podwalk.solid.internal;

import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.source.traversal.DocumentRequests;
import dev.podwalk.internal.source.traversal.Edge;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.eclipse.rdf4j.model.Value;

/**
 * Asks for the other documents that may hold a subject's triples: its extended profile, its folder
 * or its further pages. A link may turn up before or after its subject is in demand, so both are
 * remembered.
 */
final class Extensions {
  private static final Set<LinkRule.Role> ROLES =
      EnumSet.of(LinkRule.Role.PROFILE, LinkRule.Role.PART, LinkRule.Role.PAGE);

  private final ContainerWalk walk;
  private final Map<String, List<Edge>> links = new HashMap<>();

  /** The predicates in demand for each subject. An empty one stands for any. */
  private final Map<String, List<Optional<Value>>> asked = new HashMap<>();

  Extensions(ContainerWalk walk) {
    this.walk = walk;
  }

  void noteEdges(List<Edge> edges, DocumentRequests requests) {
    for (Edge edge : edges) {
      if (ROLES.contains(LinkRule.roleOf(edge))) {
        String subject = Urls.identityWithFragment(edge.subject());
        links.computeIfAbsent(subject, key -> new ArrayList<>(1)).add(edge);
        List.copyOf(asked.getOrDefault(subject, List.of()))
            .forEach(predicate -> follow(edge, predicate, requests));
      }
    }
  }

  void ask(String iri, Optional<Value> predicate, DocumentRequests requests) {
    String subject = Urls.identityWithFragment(iri);
    List<Optional<Value>> predicates = asked.computeIfAbsent(subject, key -> new ArrayList<>(2));
    if (predicates.contains(predicate)) {
      return;
    }
    predicates.add(predicate);
    if (Urls.isHttp(subject) && predicate.filter(PageVocabulary::isTreeMember).isPresent()) {
      walk.stream(iri, requests);
    } else if (Urls.isHttp(subject) && predicate.map(PageVocabulary::listsMembers).orElse(true)) {
      walk.page(iri, requests);
    }
    links.getOrDefault(subject, List.of()).forEach(edge -> follow(edge, predicate, requests));
  }

  /** Skips the link if its own document states the predicate, unless that lists members. */
  private void follow(Edge edge, Optional<Value> predicate, DocumentRequests requests) {
    if (predicate
        .filter(known -> edge.stated().contains(known) && !PageVocabulary.listsMembers(known))
        .isPresent()) {
      return;
    }
    switch (LinkRule.roleOf(edge)) {
      case PAGE -> {
        if (LinkRule.TREE_PAGE.made(edge)
            && predicate.map(PageVocabulary::isTreeMember).orElse(true)) {
          walk.stream(edge.target(), requests);
        } else {
          walk.page(edge.target(), requests);
        }
      }
      case PART -> walk.enter(edge.target(), requests);
      default -> requests.want(edge.target());
    }
    if (LinkRule.SAME_AS.made(edge)) {
      ask(edge.target(), predicate, requests);
    }
  }
}
