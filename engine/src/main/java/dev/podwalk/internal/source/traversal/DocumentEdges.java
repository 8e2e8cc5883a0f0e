package dev.podwalk.internal.source.traversal;

import dev.podwalk.internal.base.url.Urls;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The edges of one document. */
public final class DocumentEdges {
  public static final DocumentEdges EMPTY = new DocumentEdges(List.of());

  private final List<Edge> edges;
  private @Nullable Map<String, List<Edge>> bySubject;

  public DocumentEdges(List<Edge> edges) {
    this.edges = edges;
  }

  public List<Edge> edges() {
    return edges;
  }

  /** The edges of a subject, however its document is spelt. */
  public List<Edge> about(String subject) {
    if (edges.isEmpty()) {
      return edges;
    } else if (bySubject == null) {
      bySubject =
          edges.stream()
              .collect(Collectors.groupingBy(edge -> Urls.identityWithFragment(edge.subject())));
    }
    return bySubject.getOrDefault(Urls.identityWithFragment(subject), List.of());
  }
}
