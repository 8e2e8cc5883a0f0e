package dev.podwalk.internal.diagnosis;

import dev.podwalk.QueryForm;
import dev.podwalk.internal.sparql.algebra.Constant;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.ParsedQuery;
import dev.podwalk.internal.sparql.algebra.Repeat;
import dev.podwalk.internal.sparql.algebra.Term;
import dev.podwalk.internal.sparql.algebra.Variable;
import dev.podwalk.internal.store.Store;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * The patterns without whose matches an operation has no row.
 *
 * @param patterns each of these must have a match
 * @param unions one list for each UNION, of which at least one branch must be met
 */
record Requirements(List<RequiredPattern> patterns, List<List<Requirements>> unions) {
  static Requirements of(ParsedQuery query, Store store) {
    var needs = new Requirements(new ArrayList<>(), new ArrayList<>());
    if (query.form() == QueryForm.DESCRIBE) {
      needs.addDescribed(query.root().inputs().get(0), store);
    } else {
      needs.add(query.root(), Map.of(), store);
    }
    return needs;
  }

  private void addDescribed(Op targets, Store store) {
    if (targets instanceof Op.Table table && table.rows().size() == 1) {
      var pattern =
          new Op.Pattern(
              new Constant(table.rows().get(0).values().iterator().next()),
              new Variable("p"),
              new Variable("o"),
              null);
      patterns.add(new RequiredPattern(pattern, pattern, store));
    } else if (targets instanceof Op.Join) {
      add(targets, Map.of(), store);
    } else {
      targets.inputs().forEach(input -> addDescribed(input, store));
    }
  }

  /** {@code fixed} is the variables that can have only one value here. */
  private void add(Op op, Map<Term, Term> fixed, Store store) {
    if (op instanceof Op.Pattern pattern) {
      patterns.add(new RequiredPattern(pattern, narrowed(pattern, fixed), store));
    } else if (op instanceof Op.TripleTermPattern term) {
      patterns.add(new RequiredPattern(term, narrowed(term.parts(), fixed), store));
    } else if (op instanceof Op.Join join) {
      Map<Term, Term> more = new HashMap<>(fixed);
      join.operands().forEach(operand -> noteFixed(operand, more));
      join.operands().forEach(operand -> add(operand, more, store));
    } else if (op instanceof Op.Union union) {
      List<Requirements> branches = new ArrayList<>();
      for (Op branch : union.branches()) {
        var needs = new Requirements(new ArrayList<>(), new ArrayList<>());
        needs.add(branch, fixed, store);
        branches.add(needs);
      }
      unions.add(branches);
    } else if (op instanceof Op.Closure path && path.repeat() == Repeat.ONE_OR_MORE) {
      // Some step must leave the start, and some step must reach the end.
      Term start = fixed.getOrDefault(path.start(), path.start());
      Term end = fixed.getOrDefault(path.end(), path.end());
      add(
          path.step(),
          start instanceof Constant
              ? Map.of(path.from(), start)
              : end instanceof Constant ? Map.of(path.to(), end) : Map.of(),
          store);
    } else if (op instanceof Op.LeftJoin || op instanceof Op.Minus) {
      add(op.inputs().get(0), fixed, store);
    } else if (op instanceof Op.Unary unary
        && !(op instanceof Op.Group group && group.keys().isEmpty())) {
      add(unary.input(), fixed, store);
    }
  }

  private static Op.Pattern narrowed(Op.Pattern pattern, Map<Term, Term> fixed) {
    UnaryOperator<Term> narrow = term -> fixed.getOrDefault(term, term);
    return new Op.Pattern(
        narrow.apply(pattern.subject()),
        narrow.apply(pattern.predicate()),
        narrow.apply(pattern.object()),
        pattern.graph());
  }

  private static void noteFixed(Op op, Map<Term, Term> fixed) {
    if (op instanceof Op.Table table && table.rows().size() == 1) {
      table.rows().get(0).forEach((variable, value) -> fixed.put(variable, new Constant(value)));
    } else if (op instanceof Op.Extend bind && bind.value() instanceof Constant value) {
      fixed.put(bind.variable(), value);
    }
  }

  Stream<RequiredPattern> all() {
    return Stream.concat(
        patterns.stream(), unions.stream().flatMap(List::stream).flatMap(Requirements::all));
  }

  /** The patterns that have no match, and so leave the operation without a row. */
  List<RequiredPattern> unmet() {
    List<RequiredPattern> unmet = new ArrayList<>(patterns);
    unmet.removeIf(RequiredPattern::hasMatch);
    for (List<Requirements> branches : unions) {
      List<List<RequiredPattern>> byBranch = branches.stream().map(Requirements::unmet).toList();
      if (byBranch.stream().noneMatch(List::isEmpty)) {
        byBranch.forEach(unmet::addAll);
      }
    }
    return unmet;
  }
}
