package dev.podwalk.internal.sparql.syntax;

import dev.podwalk.internal.sparql.algebra.BuiltIn;
import dev.podwalk.internal.sparql.algebra.Constant;
import dev.podwalk.internal.sparql.algebra.Expression;
import dev.podwalk.internal.sparql.algebra.Expression.Call;
import dev.podwalk.internal.sparql.algebra.FunctionName;
import dev.podwalk.internal.sparql.algebra.Term;
import dev.podwalk.internal.sparql.syntax.Signatures.Signature;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.eclipse.rdf4j.model.vocabulary.XSD;

/** Reads expressions. There is a method for each level of precedence, from the loosest down. */
final class ExpressionParser {
  private static final Map<String, BuiltIn> COMPARISONS =
      Map.of(
          "=", BuiltIn.EQUAL,
          "!=", BuiltIn.NOT_EQUAL,
          "<", BuiltIn.LESS,
          "<=", BuiltIn.LESS_OR_EQUAL,
          ">", BuiltIn.GREATER,
          ">=", BuiltIn.GREATER_OR_EQUAL);

  private static final Constant MINUS_ONE =
      new Constant(TermParser.VALUES.createLiteral("-1", XSD.INTEGER));

  private final Context context;
  private final Tokens tokens;
  private final Supplier<Expression> aggregates;

  /** For a place where no aggregate may stand. */
  ExpressionParser(Context context) {
    this(
        context,
        () -> {
          throw context
              .tokens()
              .error(
                  context.tokens().next(),
                  "an aggregate can stand only in SELECT, HAVING or ORDER BY, and not inside another");
        });
  }

  /** {@code aggregates} reads an aggregate, and gives the variable that will hold its value. */
  ExpressionParser(Context context, Supplier<Expression> aggregates) {
    this.context = context;
    this.tokens = context.tokens();
    this.aggregates = aggregates;
  }

  /** The parts of a condition that must all hold, so that each can be placed by itself. */
  static List<Expression> conjuncts(Expression condition) {
    return condition instanceof Call call && call.function() == BuiltIn.AND
        ? call.arguments().stream().flatMap(part -> conjuncts(part).stream()).toList()
        : List.of(condition);
  }

  /** Whether a token begins an expression in brackets or a call, which the grammar calls so. */
  static boolean beginsConstraint(Token token) {
    return token.isOneOf("(", "NOT", "EXISTS") || token.isIri() || Signatures.namesFunction(token);
  }

  /** The condition after a keyword, such as FILTER. */
  Expression constraint(String keyword) {
    String advice = keyword + " needs brackets around its whole expression";
    if (!beginsConstraint(tokens.next())
        || (tokens.next().isIri() && !tokens.afterNext().is("("))) {
      throw tokens.unexpected("\"(\" or a function", advice);
    }
    Expression condition = primary();
    if (isComparison(tokens.next()) || tokens.next().isOneOf("&&", "||", "IN")) {
      throw tokens.unexpected("the end of the " + keyword, advice);
    }
    return condition;
  }

  Expression bracketed() {
    tokens.expect("(");
    Expression inner = expression();
    if (!tokens.takes(")")) {
      throw tokens.unexpected("an operator or \")\"");
    }
    return inner;
  }

  Expression expression() {
    return chain("||", BuiltIn.OR, () -> chain("&&", BuiltIn.AND, this::comparison));
  }

  private Expression chain(String symbol, BuiltIn operator, Supplier<Expression> operand) {
    List<Expression> operands = new ArrayList<>();
    do {
      operands.add(operand.get());
    } while (tokens.takes(symbol));
    return balanced(operator, operands);
  }

  /** A balanced tree lets a generated query chain thousands of conditions. */
  private static Expression balanced(BuiltIn operator, List<Expression> operands) {
    int half = operands.size() / 2;
    return half == 0
        ? operands.get(0)
        : Call.of(
            operator,
            balanced(operator, operands.subList(0, half)),
            balanced(operator, operands.subList(half, operands.size())));
  }

  private static boolean isComparison(Token token) {
    return token.kind() == Token.Kind.SYMBOL && COMPARISONS.containsKey(token.value());
  }

  private Expression comparison() {
    Expression left = sum();
    if (isComparison(tokens.next())) {
      return Call.of(Objects.requireNonNull(COMPARISONS.get(tokens.take().value())), left, sum());
    } else if (!tokens.next().isOneOf("IN", "NOT")) {
      return left;
    }
    boolean isNegated = tokens.takes("NOT");
    tokens.expect("IN");
    List<Expression> arguments = new ArrayList<>(List.of(left));
    arguments.addAll(arguments());
    Expression in = new Call(BuiltIn.IN, List.copyOf(arguments));
    return isNegated ? Call.of(BuiltIn.NOT, in) : in;
  }

  /** The lexer reads {@code ?x -1} as a variable and a negative number, which is then added. */
  private Expression sum() {
    Expression sum = product();
    while (true) {
      if (tokens.takes("+") || tokens.next().isSignedNumber()) {
        sum = Call.of(BuiltIn.ADD, sum, product());
      } else if (tokens.takes("-")) {
        sum = Call.of(BuiltIn.SUBTRACT, sum, product());
      } else {
        return sum;
      }
    }
  }

  private Expression product() {
    Expression product = unary();
    while (tokens.next().isOneOf("*", "/")) {
      BuiltIn operator = tokens.take().is("*") ? BuiltIn.MULTIPLY : BuiltIn.DIVIDE;
      product = Call.of(operator, product, unary());
    }
    return product;
  }

  private Expression unary() {
    if (tokens.takes("!")) {
      return Call.of(BuiltIn.NOT, unary());
    } else if (tokens.takes("-")) {
      return Call.of(BuiltIn.MULTIPLY, MINUS_ONE, primary());
    }
    tokens.takes("+");
    return primary();
  }

  private Expression primary() {
    Token first = tokens.next();
    Signature signature = Signatures.builtIn(first);
    if (first.is("(")) {
      return bracketed();
    } else if (signature != null) {
      return builtIn(signature);
    } else if (Signatures.aggregate(first) != null) {
      return aggregates.get();
    } else if (first.isOneOf("NOT", "EXISTS")) {
      return exists();
    } else if (first.isIri() && tokens.afterNext().is("(")) {
      return new Call(new FunctionName.Iri(context.terms().iri().stringValue()), arguments());
    }
    return term("an expression");
  }

  private Expression term(String expected) {
    if (tokens.next().isVariable()) {
      return context.variable();
    } else if (tokens.takes("<<(")) {
      Expression subject = context.variableOrIri();
      Expression predicate = tokens.takes("a") ? Constant.TYPE : context.variableOrIri();
      Expression object = term("an object");
      tokens.expect(")>>");
      return Call.of(BuiltIn.TRIPLE, subject, predicate, object);
    } else if (tokens.next().is("<<")) {
      throw tokens.unexpected(expected, "In an expression, write a triple term: <<( s p o )>>");
    }
    return new Constant(context.terms().constant(expected));
  }

  private Expression exists() {
    boolean isNegated = tokens.takes("NOT");
    if (!tokens.takes("EXISTS")) {
      throw tokens.unexpected("EXISTS", "Write ! for \"not\"");
    }
    var exists = new Expression.Exists(new GroupParser(context).group(), context.names().fresh());
    return isNegated ? Call.of(BuiltIn.NOT, exists) : exists;
  }

  private Expression builtIn(Signature signature) {
    Token name = tokens.take();
    if (signature.function() == BuiltIn.BOUND) {
      tokens.expect("(");
      Term variable = context.variable(ServiceBody.Place.BOUND);
      tokens.expect(")");
      return Call.of(BuiltIn.BOUND, variable);
    }
    List<Expression> arguments = arguments();
    if (arguments.size() < signature.fewest() || arguments.size() > signature.most()) {
      throw tokens.error(
          name, name.value() + " takes " + signature.arguments() + ", not " + arguments.size());
    }
    return new Call(signature.function(), arguments);
  }

  private List<Expression> arguments() {
    boolean followsIri = tokens.at(tokens.position() - 1).isIri();
    tokens.expect("(");
    if (tokens.takes(")")) {
      return List.of();
    } else if (followsIri) {
      // The grammar allows it for custom aggregates. To a plain function it makes no difference.
      tokens.takes("DISTINCT");
    }
    List<Expression> arguments = new ArrayList<>();
    do {
      arguments.add(expression());
    } while (tokens.takes(","));
    if (!tokens.takes(")")) {
      throw tokens.unexpected("\",\" or \")\"");
    }
    return List.copyOf(arguments);
  }
}
