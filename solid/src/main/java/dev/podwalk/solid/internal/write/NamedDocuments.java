package dev.podwalk.solid.internal.write;

import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.web.fetch.Fetched;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/** Finds the document that a triple's graph or subject names. */
final class NamedDocuments {
  private final Drafts drafts;
  private final Targets targets;
  private final boolean innerGraphs;

  NamedDocuments(Drafts drafts, Targets targets, boolean innerGraphs) {
    this.drafts = drafts;
    this.targets = targets;
    this.innerGraphs = innerGraphs;
  }

  void readAhead(Stream<Quad> quads) {
    drafts.readAhead(quads.map(Quad::home).filter(Objects::nonNull), targets);
  }

  /** Null if the triple has no graph, and its subject is not on the Web. */
  @Nullable Draft of(Quad quad) {
    String graph = quad.graph();
    return graph == null ? ofSubject(quad.triple().getSubject()) : ofGraph(graph);
  }

  /** What is said of a file that is not RDF is kept in its description, where queries look. */
  @Nullable Draft ofSubject(Value subject) {
    if (!subject.isIRI() || !Urls.isHttp(subject.stringValue())) {
      return null;
    }
    Draft draft = drafts.at(subject.stringValue(), targets);
    List<String> descriptions =
        draft.read instanceof Fetched.Other file && file.head().isSuccess()
            ? file.head().links("describedby")
            : List.of();
    return descriptions.stream()
        .filter(targets::allow)
        .findFirst()
        .map(description -> drafts.at(description, targets))
        .orElse(draft);
  }

  Draft ofGraph(String graph) {
    Draft draft = drafts.at(graph, targets);
    if (graph.contains("#") && Urls.isHttp(graph) && (innerGraphs || draft.hasInnerGraphs())) {
      throw new Obstacle.Fatal(
          new Obstacle(
              draft,
              "GRAPH <%s> is a graph inside a document, which a patch cannot reach. To change the document's own triples, use GRAPH <%s>"
                  .formatted(graph, draft.url)));
    }
    return draft;
  }
}
