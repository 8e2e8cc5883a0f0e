package dev.podwalk.solid.internal;

import dev.podwalk.Document;
import dev.podwalk.internal.exec.expression.Comparisons;
import dev.podwalk.internal.sparql.algebra.BuiltIn;
import dev.podwalk.internal.sparql.algebra.Constant;
import dev.podwalk.internal.sparql.algebra.Expression;
import dev.podwalk.internal.sparql.algebra.FunctionName;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.Variable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.eclipse.rdf4j.model.BNode;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Model;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.impl.LinkedHashModel;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.model.util.Models;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.eclipse.rdf4j.query.algebra.Compare.CompareOp;
import org.eclipse.rdf4j.query.algebra.evaluation.ValueExprEvaluationException;

/**
 * Finds the nodes of a TREE collection whose members all fail a query's FILTER. They can be skipped
 * only if the query asks for nothing but the members and their own properties: otherwise a member
 * that fails the filter might still be needed as the object of another.
 */
final class TreeFilters {
  /** Says that the value at the end of a path from a member is above, below or equal to one. */
  private record Bound(List<Value> path, CompareOp operator, Value value) {}

  private static final Map<FunctionName, CompareOp> OPERATORS =
      Map.of(
          BuiltIn.LESS,
          CompareOp.LT,
          BuiltIn.LESS_OR_EQUAL,
          CompareOp.LE,
          BuiltIn.EQUAL,
          CompareOp.EQ,
          BuiltIn.GREATER_OR_EQUAL,
          CompareOp.GE,
          BuiltIn.GREATER,
          CompareOp.GT);
  private static final Map<String, CompareOp> RELATIONS =
      Map.of(
          PageVocabulary.TREE + "LessThanRelation",
          CompareOp.LT,
          PageVocabulary.TREE + "LessThanOrEqualToRelation",
          CompareOp.LE,
          PageVocabulary.TREE + "EqualToRelation",
          CompareOp.EQ,
          PageVocabulary.TREE + "GreaterThanOrEqualToRelation",
          CompareOp.GE,
          PageVocabulary.TREE + "GreaterThanRelation",
          CompareOp.GT);
  static final String RULED_OUT = "outside the query's FILTER";

  private static final int LONGEST_PATH = 8;
  private static final Set<IRI> ZONED_TYPES =
      Set.of(XSD.DATETIME, XSD.DATE, XSD.TIME, XSD.GYEARMONTH, XSD.GYEAR);
  private static final Pattern ZONE = Pattern.compile("(Z|[+-]\\d\\d:\\d\\d)$");

  private final List<Bound> filters = new ArrayList<>();

  TreeFilters(Op root) {
    Op required = root;
    while (required instanceof Op.Unary || required instanceof Op.LeftJoin) {
      required = required.inputs().get(0);
    }
    if (!(required instanceof Op.Join join)
        || root.descendants()
            .anyMatch(op -> op instanceof Op.Closure || op instanceof Op.GraphNames)) {
      return;
    }
    List<Op.Pattern> patterns =
        join.operands().stream()
            .filter(Op.Pattern.class::isInstance)
            .map(Op.Pattern.class::cast)
            .toList();
    List<Op.Pattern> memberships =
        patterns.stream()
            .filter(pattern -> pattern.predicate().equals(new Constant(tree("member"))))
            .toList();
    if (memberships.size() != 1 || !(memberships.get(0).object() instanceof Variable member)) {
      return;
    }
    // The patterns that are neither about a member nor on the path of a filter.
    Set<Op.Pattern> unexplained = new HashSet<>(root.patterns());
    unexplained.removeIf(
        pattern -> pattern.equals(memberships.get(0)) || pattern.subject().equals(member));
    for (Expression filter : join.filters()) {
      if (filter instanceof Expression.Call call && OPERATORS.containsKey(call.function())) {
        CompareOp operator = OPERATORS.get(call.function());
        add(
            call.arguments().get(0),
            operator,
            call.arguments().get(1),
            member,
            patterns,
            unexplained);
        add(
            call.arguments().get(1),
            mirrored(operator),
            call.arguments().get(0),
            member,
            patterns,
            unexplained);
      }
    }
    if (!unexplained.isEmpty()) {
      filters.clear();
    }
  }

  /** Notes a comparison with a constant, if patterns lead from the member to what it tests. */
  private void add(
      Expression tested,
      CompareOp operator,
      Expression limit,
      Variable member,
      List<Op.Pattern> patterns,
      Set<Op.Pattern> unexplained) {
    List<Op.Pattern> steps = new ArrayList<>();
    for (Expression end = tested;
        !end.equals(member) && steps.size() < LONGEST_PATH;
        end = steps.get(0).subject()) {
      Expression object = end;
      Optional<Op.Pattern> step =
          patterns.stream()
              .filter(
                  pattern ->
                      pattern.object().equals(object) && pattern.predicate() instanceof Constant)
              .findFirst();
      if (step.isEmpty()) {
        return;
      }
      steps.add(0, step.get());
    }
    if (limit instanceof Constant constant
        && !steps.isEmpty()
        && steps.get(0).subject().equals(member)) {
      filters.add(
          new Bound(
              steps.stream().map(step -> ((Constant) step.predicate()).value()).toList(),
              operator,
              constant.value()));
      steps.forEach(unexplained::remove);
    }
  }

  private static CompareOp mirrored(CompareOp operator) {
    return switch (operator) {
      case LT -> CompareOp.GT;
      case LE -> CompareOp.GE;
      case GE -> CompareOp.LE;
      case GT -> CompareOp.LT;
      case EQ, NE -> operator;
    };
  }

  /** The relations to one node all hold, so one that contradicts a filter rules the node out. */
  Set<Value> prunedNodes(Document page) {
    if (filters.isEmpty()) {
      return Set.of();
    }
    Model model = new LinkedHashModel(page.triples());
    Set<Value> pruned = new HashSet<>();
    for (Statement link : model.filter(null, tree("node"), null)) {
      Resource relation = link.getSubject();
      Set<Value> paths = model.filter(relation, tree("path"), null).objects();
      Set<Value> values = model.filter(relation, tree("value"), null).objects();
      if (paths.size() != 1 || values.size() != 1) {
        continue;
      }
      List<Value> path = steps(model, paths.iterator().next());
      for (Value type : model.filter(relation, RDF.TYPE, null).objects()) {
        CompareOp operator = RELATIONS.get(type.stringValue());
        if (operator != null
            && contradictsAFilter(new Bound(path, operator, values.iterator().next()))) {
          pruned.add(link.getObject());
        }
      }
    }
    return pruned;
  }

  private boolean contradictsAFilter(Bound relation) {
    return filters.stream()
        .filter(filter -> filter.path().equals(relation.path()))
        .anyMatch(
            filter ->
                liesBelow(filter, inZone(relation, "+14:00"))
                    || liesBelow(inZone(relation, "-14:00"), filter));
  }

  /**
   * A bound without a time zone may be meant in any: at the earliest +14:00, at the latest -14:00.
   */
  private static Bound inZone(Bound bound, String zone) {
    return bound.value() instanceof Literal time
            && ZONED_TYPES.contains(time.getDatatype())
            && !ZONE.matcher(time.getLabel()).find()
        ? new Bound(
            bound.path(),
            bound.operator(),
            SimpleValueFactory.getInstance()
                .createLiteral(time.getLabel() + zone, time.getDatatype()))
        : bound;
  }

  /** A predicate, or a list of them. */
  private static List<Value> steps(Model model, Value path) {
    List<Value> steps = new ArrayList<>();
    for (Value cell = path;
        cell instanceof BNode node && steps.size() <= LONGEST_PATH;
        cell = Models.getProperty(model, node, RDF.REST).orElse(RDF.NIL)) {
      steps.add(Models.getProperty(model, node, RDF.FIRST).orElse(RDF.NIL));
    }
    return path.isIRI() ? List.of(path) : steps;
  }

  /** Whether all values that {@code low} allows are less than all that {@code high} allows. */
  private static boolean liesBelow(Bound low, Bound high) {
    boolean facing =
        low.operator() != CompareOp.GT
            && low.operator() != CompareOp.GE
            && high.operator() != CompareOp.LT
            && high.operator() != CompareOp.LE;
    boolean strict = low.operator() == CompareOp.LT || high.operator() == CompareOp.GT;
    try {
      return facing
          && Boolean.TRUE.equals(
              Comparisons.compare(low.value(), strict ? CompareOp.LE : CompareOp.LT, high.value()));
    } catch (IllegalArgumentException | ValueExprEvaluationException illTyped) {
      return false;
    }
  }

  private static IRI tree(String name) {
    return SimpleValueFactory.getInstance().createIRI(PageVocabulary.TREE, name);
  }
}
