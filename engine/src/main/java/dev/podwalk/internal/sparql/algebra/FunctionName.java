package dev.podwalk.internal.sparql.algebra;

import java.util.List;

/** What an {@link Expression.Call} calls. */
public sealed interface FunctionName permits BuiltIn, FunctionName.Iri {
  /** The IRI of {@code pw:matches}. */
  String WORD_SEARCH = "urn:podwalk:matches";

  /** A cast or an extension function. */
  record Iri(String iri) implements FunctionName {
    @Override
    public String toString() {
      return iri;
    }
  }

  /** Whether two calls with the same arguments may differ. */
  default boolean isVolatile() {
    return false;
  }

  /** The arguments that a call may return unchanged, such as the two branches of IF. */
  default List<Expression> returnedArguments(List<Expression> arguments) {
    return List.of();
  }
}
