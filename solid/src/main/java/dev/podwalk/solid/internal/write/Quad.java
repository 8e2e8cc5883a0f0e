package dev.podwalk.solid.internal.write;

import dev.podwalk.internal.base.terms.TripleTerms;
import dev.podwalk.internal.base.url.Urls;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.ValueFactory;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.jspecify.annotations.Nullable;

/** A triple of a template, with the values of one row. {@code graph} is null if none is named. */
record Quad(Statement triple, @Nullable String graph) {
  static final int ESTIMATED_BYTES = 300;

  /** Parts triples into groups, so that those with a blank node in common are in the same one. */
  static List<List<Quad>> joinedByBlankNodes(Set<Quad> quads) {
    Map<Value, List<Quad>> around = new HashMap<>();
    quads.forEach(
        quad ->
            quad.blankNodes()
                .forEach(node -> around.computeIfAbsent(node, key -> new ArrayList<>()).add(quad)));
    Set<Quad> seen = new HashSet<>();
    List<List<Quad>> groups = new ArrayList<>();
    for (Quad first : quads) {
      if (seen.add(first)) {
        List<Quad> group = new ArrayList<>(List.of(first));
        for (int i = 0; i < group.size(); i++) {
          for (Value node : group.get(i).blankNodes().toList()) {
            Objects.requireNonNullElse(around.remove(node), List.<Quad>of()).stream()
                .filter(seen::add)
                .forEach(group::add);
          }
        }
        groups.add(group);
      }
    }
    return groups;
  }

  /** A copy of some triples for another document, which shares no blank node with them. */
  static List<Statement> withFreshBlankNodes(List<Statement> triples) {
    ValueFactory values = SimpleValueFactory.getInstance();
    Map<Value, Value> fresh = new HashMap<>();
    UnaryOperator<Value> renamed =
        term -> term.isBNode() ? fresh.computeIfAbsent(term, old -> values.createBNode()) : term;
    return triples.stream()
        .map(
            triple ->
                values.createStatement(
                    (Resource) renamed.apply(triple.getSubject()),
                    triple.getPredicate(),
                    TripleTerms.withNodes(triple.getObject(), renamed)))
        .toList();
  }

  /**
   * The graph, or else the subject if that is on the Web; null if neither says where it belongs.
   */
  @Nullable String home() {
    Value subject = triple.getSubject();
    return graph == null && subject.isIRI() && Urls.isHttp(subject.stringValue())
        ? subject.stringValue()
        : graph;
  }

  Stream<Value> blankNodes() {
    return blankNodesOf(triple);
  }

  static Stream<Value> blankNodesOf(Statement triple) {
    return TripleText.terms(triple).filter(Value::isBNode);
  }
}
