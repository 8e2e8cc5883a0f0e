package dev.podwalk.solid.internal;

import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.source.traversal.DocumentRequests;
import dev.podwalk.internal.source.traversal.Edge;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Collectors;

/** Puts the contents of containers and collections in demand, each document once a query. */
final class ContainerWalk {
  private static final Set<LinkRule.Role> CONTENTS =
      EnumSet.of(LinkRule.Role.MEMBER, LinkRule.Role.PAGE, LinkRule.Role.PART);

  private final Set<String> entered = new HashSet<>();
  private final Set<String> paged = new HashSet<>();
  private final Set<String> streamed = new HashSet<>();

  static boolean isContent(Edge edge) {
    return CONTENTS.contains(LinkRule.roleOf(edge)) && edge.leadsToData();
  }

  void enter(String url, DocumentRequests requests) {
    if (entered.add(Urls.document(url))) {
      requests.read(
          url,
          outline ->
              outline.edges().stream()
                  .filter(ContainerWalk::isContent)
                  .forEach(edge -> enter(edge.target(), requests)));
    }
  }

  /** Requests the further pages of a listing, but not its members. */
  void page(String url, DocumentRequests requests) {
    if (paged.add(Urls.document(url))) {
      requests.read(
          url,
          outline ->
              outline.edges().stream()
                  .filter(edge -> LinkRule.roleOf(edge) == LinkRule.Role.PAGE)
                  .forEach(edge -> page(edge.target(), requests)));
    }
  }

  /**
   * The nodes of a TREE collection. One that is a container keeps its members in documents of their
   * own. A node that a FILTER rules out is left alone, although its container lists it too.
   */
  void stream(String url, DocumentRequests requests) {
    if (streamed.add(Urls.document(url))) {
      requests.read(
          url,
          outline -> {
            Set<String> ruledOut =
                outline.edges().stream()
                    .filter(edge -> edge.rule().equals(TreeFilters.RULED_OUT))
                    .map(edge -> Urls.identity(edge.target()))
                    .collect(Collectors.toSet());
            outline.edges().stream()
                .filter(edge -> isContent(edge) && !ruledOut.contains(Urls.identity(edge.target())))
                .forEach(edge -> stream(edge.target(), requests));
          });
    }
  }
}
