package dev.podwalk.internal.run;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.podwalk.internal.exec.OperatorContext;
import dev.podwalk.internal.exec.RowSink;
import dev.podwalk.internal.exec.Slots;
import dev.podwalk.internal.sparql.algebra.Constant;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.ParsedQuery;
import dev.podwalk.internal.sparql.algebra.Scopes;
import dev.podwalk.internal.sparql.algebra.Term;
import dev.podwalk.internal.sparql.algebra.TripleTerm;
import dev.podwalk.internal.sparql.algebra.Variable;
import dev.podwalk.internal.store.Dictionary;
import dev.podwalk.internal.store.Tuples;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.ValueFactory;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.jspecify.annotations.Nullable;

/**
 * Fills a CONSTRUCT template from each row, and passes on each triple once. One that would be
 * unbound or ill-formed is left out, as SPARQL says.
 */
final class TemplateTriples implements RowSink {
  private static final ValueFactory VALUES = SimpleValueFactory.getInstance();

  private final ParsedQuery query;
  private final Slots slots;
  private final Dictionary dictionary;
  private final Consumer<Statement> results;
  private final Tuples seen;
  private final int[] templateSlots;
  private final boolean labelsByRow;
  private final Map<UUID, Integer> timesSeen = new HashMap<>();

  /** With {@code steadyLabels}, blank nodes are labelled by the values of their row. */
  TemplateTriples(
      ParsedQuery query,
      OperatorContext context,
      boolean steadyLabels,
      Consumer<Statement> results) {
    this.query = query;
    this.slots = context.slots();
    this.dictionary = context.store().dictionary();
    this.results = results;
    this.seen = new Tuples(3, context.meter());
    List<Term> terms =
        query.template().stream()
            .flatMap(each -> each.terms().stream())
            .flatMap(TripleTerm::leaves)
            .toList();
    this.templateSlots = slots.of(Scopes.variablesIn(terms).stream().filter(slots::has).toList());
    this.labelsByRow =
        steadyLabels
            && terms.stream().anyMatch(term -> term instanceof Constant it && it.value().isBNode());
  }

  @Override
  public void accept(int[] row) {
    UnaryOperator<Value> blankNodes = blankNodesFor(row);
    for (Op.Pattern triple : query.template()) {
      Value object = termValue(triple.object(), row, blankNodes);
      if (termValue(triple.subject(), row, blankNodes) instanceof Resource subject
          && !subject.isTriple()
          && termValue(triple.predicate(), row, blankNodes) instanceof IRI predicate
          && object != null
          && seen.add(dictionary.id(subject), dictionary.id(predicate), dictionary.id(object))) {
        results.accept(VALUES.createStatement(subject, predicate, object));
      }
    }
  }

  private @Nullable Value termValue(Term term, int[] row, UnaryOperator<Value> blankNodes) {
    if (term instanceof Constant constant) {
      return constant.value().isBNode() ? blankNodes.apply(constant.value()) : constant.value();
    } else if (term instanceof TripleTerm triple) {
      return triple.fill(leaf -> termValue(leaf, row, blankNodes));
    }
    var variable = (Variable) term;
    return slots.has(variable) ? dictionary.value(row[slots.of(variable)]) : null;
  }

  /** Maps each blank node of the template to the new one that stands for it in this row. */
  private UnaryOperator<Value> blankNodesFor(int[] row) {
    String stem = labelsByRow ? labelStem(row) : null;
    Map<Value, Value> fresh = new HashMap<>();
    return node ->
        fresh.computeIfAbsent(
            node,
            key -> stem == null ? VALUES.createBNode() : VALUES.createBNode(stem + fresh.size()));
  }

  /** The start of the labels for one row. Equal rows get different ones, in turn. */
  private String labelStem(int[] row) {
    String values =
        Arrays.stream(templateSlots)
            .mapToObj(slot -> String.valueOf(dictionary.value(row[slot])))
            .toList()
            .toString();
    UUID hash = UUID.nameUUIDFromBytes(values.getBytes(UTF_8));
    int occurrence = timesSeen.merge(hash, 1, Integer::sum);
    return "t" + hash.toString().replace("-", "") + "r" + occurrence + "n";
  }
}
