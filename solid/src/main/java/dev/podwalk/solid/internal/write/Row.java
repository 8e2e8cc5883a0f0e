package dev.podwalk.solid.internal.write;

import dev.podwalk.internal.base.limit.MemoryAccount;
import dev.podwalk.internal.base.terms.TripleTerms;
import dev.podwalk.internal.sparql.algebra.Constant;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.Term;
import dev.podwalk.internal.sparql.algebra.TripleTerm;
import dev.podwalk.internal.sparql.algebra.UpdateOperation.Modify;
import dev.podwalk.internal.sparql.algebra.Variable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.ValueFactory;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.query.BindingSet;
import org.jspecify.annotations.Nullable;

/**
 * The templates of an operation, filled with one row of its WHERE.
 *
 * @param leftOut the triples to insert that were unbound or ill-formed, and so are left out
 */
record Row(BindingSet values, List<Quad> deletes, List<Quad> inserts, List<Op.Pattern> leftOut) {
  private static final ValueFactory VALUES = SimpleValueFactory.getInstance();

  static Row of(Modify operation, BindingSet values, MemoryAccount memory) {
    List<Op.Pattern> leftOut = new ArrayList<>();
    List<Quad> deletes = fill(operation.deletes(), values, pattern -> {});
    List<Quad> inserts = fill(operation.inserts(), values, leftOut::add);
    memory.charge((long) Quad.ESTIMATED_BYTES * (deletes.size() + inserts.size()));
    return new Row(values, deletes, inserts, leftOut);
  }

  static List<Quad> fill(List<Op.Pattern> template, BindingSet row, Consumer<Op.Pattern> leftOut) {
    Map<Value, Value> fresh = new HashMap<>();
    Function<Term, @Nullable Value> valueOf = term -> valueOf(term, row, fresh);
    List<Quad> quads = new ArrayList<>(template.size());
    for (Op.Pattern pattern : template) {
      Value object = valueOf.apply(pattern.object());
      Value graph = pattern.graph() == null ? null : valueOf.apply(pattern.graph());
      if (valueOf.apply(pattern.subject()) instanceof Resource subject
          && TripleTerms.isSubject(subject)
          && valueOf.apply(pattern.predicate()) instanceof IRI predicate
          && object != null
          && (pattern.graph() == null || graph instanceof IRI)) {
        quads.add(
            new Quad(
                VALUES.createStatement(subject, predicate, object),
                graph == null ? null : graph.stringValue()));
      } else {
        leftOut.accept(pattern);
      }
    }
    return quads;
  }

  /** Null if a variable is unbound, or a triple term would be ill-formed. */
  private static @Nullable Value valueOf(Term term, BindingSet row, Map<Value, Value> fresh) {
    if (term instanceof TripleTerm triple) {
      return triple.fill(leaf -> valueOf(leaf, row, fresh));
    } else if (term instanceof Constant constant) {
      return constant.value().isBNode()
          ? fresh.computeIfAbsent(constant.value(), label -> VALUES.createBNode())
          : constant.value();
    }
    return row.getValue(((Variable) term).name());
  }
}
