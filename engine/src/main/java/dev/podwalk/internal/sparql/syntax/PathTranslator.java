package dev.podwalk.internal.sparql.syntax;

import dev.podwalk.internal.sparql.algebra.BuiltIn;
import dev.podwalk.internal.sparql.algebra.Expression;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.Scopes;
import dev.podwalk.internal.sparql.algebra.Term;
import dev.podwalk.internal.sparql.algebra.Variable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Turns a path between two terms into algebra, by section 18.2.2.4 of the specification. */
final class PathTranslator {
  private final Context context;
  private final VariableNames names;

  PathTranslator(Context context) {
    this.context = context;
    this.names = context.names();
  }

  Op translate(Term subject, Path path, Term object) {
    context.limits().chargeOperation();
    if (path instanceof Path.Link link) {
      return new Op.Pattern(subject, link.predicate(), object, context.graph());
    } else if (path instanceof Path.Bracketed bracketed) {
      return translate(subject, bracketed.path(), object);
    } else if (path instanceof Path.Inverse inverse) {
      return translate(object, inverse.path(), subject);
    } else if (path instanceof Path.Alternative any) {
      return anyOf(any.branches().stream().map(each -> translate(subject, each, object)).toList());
    } else if (path instanceof Path.Sequence sequence) {
      return sequence(subject, sequence.steps(), object);
    } else if (path instanceof Path.Repeated repeated) {
      return closure(subject, repeated, object);
    }
    return negated(subject, ((Path.Negated) path).excluded(), object);
  }

  private Op sequence(Term subject, List<Path> steps, Term object) {
    List<Op> joined = new ArrayList<>();
    Term from = subject;
    for (int i = 0; i < steps.size(); i++) {
      Term to = i + 1 < steps.size() ? names.fresh() : object;
      joined.add(translate(from, steps.get(i), to));
      from = to;
    }
    return Op.Join.of(joined, List.of());
  }

  private Op closure(Term start, Path.Repeated path, Term end) {
    Variable from = names.fresh();
    Variable to = names.fresh();
    Op.Nodes nodes = nodes(start instanceof Variable variable ? variable : from);
    Op step = translate(from, path.step(), to);
    return new Op.Closure(start, end, context.graph(), from, to, step, path.repeat(), nodes);
  }

  /** Binds a variable to each subject and object of the graph. */
  Op.Nodes nodes(Variable node) {
    Variable predicate = names.fresh();
    Variable other = names.fresh();
    Op either =
        new Op.Union(
            List.of(
                new Op.Pattern(node, predicate, other, context.graph()),
                new Op.Pattern(other, predicate, node, context.graph())));
    List<Variable> kept = List.copyOf(Scopes.variablesIn(Arrays.asList(node, context.graph())));
    return new Op.Nodes(node, new Op.Distinct(new Op.Project(either, kept)));
  }

  private Op negated(Term subject, List<Path> excluded, Term object) {
    List<Term> forward = new ArrayList<>();
    List<Term> backward = new ArrayList<>();
    for (Path each : excluded) {
      context.limits().chargeOperation();
      if (each instanceof Path.Inverse inverse) {
        backward.add(((Path.Link) inverse.path()).predicate());
      } else {
        forward.add(((Path.Link) each).predicate());
      }
    }
    List<Op> directions = new ArrayList<>();
    if (!forward.isEmpty() || backward.isEmpty()) {
      directions.add(anyPredicateBut(subject, forward, object));
    }
    if (!backward.isEmpty()) {
      directions.add(anyPredicateBut(object, backward, subject));
    }
    return anyOf(directions);
  }

  private Op anyPredicateBut(Term subject, List<Term> excluded, Term object) {
    Variable predicate = names.fresh();
    List<Expression> filters =
        excluded.stream()
            .<Expression>map(iri -> Expression.Call.of(BuiltIn.NOT_EQUAL, predicate, iri))
            .toList();
    return Op.Join.of(
        List.of(new Op.Pattern(subject, predicate, object, context.graph())), filters);
  }

  private static Op anyOf(List<Op> branches) {
    return branches.size() == 1 ? branches.get(0) : new Op.Union(branches);
  }
}
