package dev.podwalk.internal.sparql.syntax;

import dev.podwalk.internal.sparql.algebra.Constant;
import dev.podwalk.internal.sparql.algebra.Repeat;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** Reads a predicate or a property path. */
final class PathParser {
  private final Context context;
  private final Tokens tokens;

  PathParser(Context context) {
    this.context = context;
    this.tokens = context.tokens();
  }

  static boolean beginsPath(Token token) {
    return token.isVariable() || token.isIri() || token.isOneOf("a", "^", "!", "(");
  }

  Path path() {
    if (!tokens.next().isVariable()) {
      return alternative();
    }
    Path variable = new Path.Link(context.variable(ServiceBody.Place.NAME));
    if (tokens.next().isOneOf("/", "|", "*", "+")) {
      throw tokens.unexpected("an object", "A property path cannot hold a variable");
    }
    return variable;
  }

  private Path alternative() {
    List<Path> branches = separated("|", this::sequence);
    return branches.size() == 1 ? branches.get(0) : new Path.Alternative(branches);
  }

  private Path sequence() {
    List<Path> steps = separated("/", () -> perhapsInverse(this::repeated));
    return steps.size() == 1 ? steps.get(0) : new Path.Sequence(steps);
  }

  private Path perhapsInverse(Supplier<Path> parser) {
    return tokens.takes("^") ? new Path.Inverse(parser.get()) : parser.get();
  }

  private Path repeated() {
    Path step = primary();
    if (tokens.takes("?")) {
      return new Path.Repeated(step, Repeat.ZERO_OR_ONE);
    } else if (tokens.takes("*")) {
      return new Path.Repeated(step, Repeat.ZERO_OR_MORE);
    }
    return tokens.takes("+") ? new Path.Repeated(step, Repeat.ONE_OR_MORE) : step;
  }

  private Path primary() {
    if (tokens.takes("(")) {
      Path inner = alternative();
      tokens.expect(")");
      return new Path.Bracketed(inner);
    } else if (!tokens.takes("!")) {
      return link();
    } else if (!tokens.takes("(")) {
      return new Path.Negated(List.of(perhapsInverse(this::link)));
    }
    List<Path> excluded =
        tokens.next().is(")") ? List.of() : separated("|", () -> perhapsInverse(this::link));
    tokens.expect(")");
    return new Path.Negated(excluded);
  }

  private Path link() {
    if (tokens.next().isVariable()) {
      throw tokens.unexpected("an IRI", "A property path cannot hold a variable");
    } else if (!tokens.next().isIri() && !tokens.next().is("a")) {
      throw tokens.unexpected("a predicate", "A triple has a subject, a predicate and an object");
    }
    return new Path.Link(new Constant(context.terms().predicate()));
  }

  private List<Path> separated(String separator, Supplier<Path> parser) {
    List<Path> parts = new ArrayList<>();
    do {
      parts.add(parser.get());
    } while (tokens.takes(separator));
    return parts;
  }
}
