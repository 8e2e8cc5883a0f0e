package dev.podwalk.solid.internal.write;

import dev.podwalk.internal.base.limit.MemoryAccount;
import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.sparql.algebra.Constant;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.Term;
import dev.podwalk.internal.sparql.algebra.Variable;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.ValueFactory;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.query.BindingSet;
import org.jspecify.annotations.Nullable;

/** A triple of a template, with the values of one row. {@code graph} is null if none is named. */
record Quad(Statement triple, @Nullable String graph) {
  static final int ESTIMATED_BYTES = 300;

  /** Fills a template with each row. As SPARQL says, unbound or ill-formed triples are left out. */
  static Set<Quad> from(List<Op.Pattern> template, List<BindingSet> rows, MemoryAccount memory) {
    ValueFactory values = SimpleValueFactory.getInstance();
    Set<Quad> quads = new LinkedHashSet<>();
    for (BindingSet row : rows) {
      Map<Value, Value> fresh = new HashMap<>();
      Function<Term, @Nullable Value> valueOf =
          term -> {
            if (!(term instanceof Constant constant)) {
              return row.getValue(((Variable) term).name());
            }
            return constant.value().isBNode()
                ? fresh.computeIfAbsent(constant.value(), label -> values.createBNode())
                : constant.value();
          };
      for (Op.Pattern pattern : template) {
        Value object = valueOf.apply(pattern.object());
        Value graph = pattern.graph() == null ? null : valueOf.apply(pattern.graph());
        if (valueOf.apply(pattern.subject()) instanceof Resource subject
            && valueOf.apply(pattern.predicate()) instanceof IRI predicate
            && object != null
            && (pattern.graph() == null || graph instanceof IRI)) {
          memory.charge(ESTIMATED_BYTES);
          quads.add(
              new Quad(
                  values.createStatement(subject, predicate, object),
                  graph == null ? null : graph.stringValue()));
        }
      }
    }
    return quads;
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
                    renamed.apply(triple.getObject())))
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
    return Stream.of(triple.getSubject(), triple.getObject()).filter(Value::isBNode);
  }
}
