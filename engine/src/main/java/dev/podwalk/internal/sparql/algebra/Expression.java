package dev.podwalk.internal.sparql.algebra;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** What FILTER, BIND and their kin evaluate. */
public sealed interface Expression permits Term, Expression.Call, Expression.Exists {

  /** An operator, a built-in or a function with an IRI, applied to its arguments. */
  record Call(FunctionName function, List<Expression> arguments) implements Expression {

    public static Call of(BuiltIn function, Expression... arguments) {
      return new Call(function, List.of(arguments));
    }

    @Override
    public String toString() {
      return arguments.stream()
          .map(argument -> " " + argument)
          .collect(joining("", "(" + function, ")"));
    }
  }

  /** EXISTS. An operator puts the outcome into {@code flag} before the expression is evaluated. */
  record Exists(Op pattern, Variable flag) implements Expression {
    @Override
    public String toString() {
      return "(exists " + Printer.inline(pattern) + ")";
    }
  }

  /** This expression and all below it, but not what stands inside an EXISTS. */
  default Stream<Expression> parts() {
    return parts(Expression.class).stream();
  }

  private <T extends Expression> List<T> parts(Class<T> kind) {
    List<T> found = new ArrayList<>();
    collect(kind, found);
    return found;
  }

  private <T extends Expression> void collect(Class<T> kind, List<T> found) {
    if (kind.isInstance(this)) {
      found.add(kind.cast(this));
    }
    if (this instanceof Call call) {
      for (Expression argument : call.arguments()) {
        argument.collect(kind, found);
      }
    }
  }

  default List<Exists> existsParts() {
    return parts(Exists.class);
  }

  /**
   * Whether it can give an IRI that no variable of it has: made from text, or taken from a triple
   * term.
   */
  default boolean computesIri() {
    Set<FunctionName> makers =
        Set.of(BuiltIn.IRI, BuiltIn.SUBJECT, BuiltIn.PREDICATE, BuiltIn.OBJECT);
    return parts().anyMatch(part -> part instanceof Call call && makers.contains(call.function()));
  }

  /** Whether two evaluations on the same row may differ. */
  default boolean isVolatile() {
    return parts().anyMatch(part -> part instanceof Call call && call.function().isVolatile());
  }
}
