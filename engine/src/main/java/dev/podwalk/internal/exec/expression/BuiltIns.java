package dev.podwalk.internal.exec.expression;

import dev.podwalk.internal.base.terms.LanguageTags;
import dev.podwalk.internal.base.terms.Numeric;
import dev.podwalk.internal.base.terms.TripleTerms;
import dev.podwalk.internal.exec.expression.regex.Regexes;
import dev.podwalk.internal.sparql.algebra.BuiltIn;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Triple;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.base.CoreDatatype;
import org.eclipse.rdf4j.query.algebra.Compare.CompareOp;
import org.eclipse.rdf4j.query.algebra.MathExpr.MathOp;
import org.jspecify.annotations.Nullable;

/** How each {@link BuiltIn} is evaluated. */
final class BuiltIns {
  private BuiltIns() {}

  static CompiledExpression compile(
      BuiltIn function, CompiledExpression[] args, Expressions query) {
    return switch (function) {
      case AND -> row -> decide(false, args, each -> Terms.truth(each.evaluate(row)), 0);
      case OR -> row -> decide(true, args, each -> Terms.truth(each.evaluate(row)), 0);
      case IN ->
          row -> {
            Value sought = args[0].evaluate(row);
            return decide(true, args, each -> equal(sought, each.evaluate(row)), 1);
          };
      case NOT ->
          strict(
              args,
              values -> {
                Boolean truth = Terms.truth(values[0]);
                return truth == null ? null : Terms.of(!truth);
              });
      case BOUND -> row -> Terms.of(args[0].evaluate(row) != null);
      case IF ->
          row -> {
            Boolean truth = Terms.truth(args[0].evaluate(row));
            return truth == null ? null : args[truth ? 1 : 2].evaluate(row);
          };
      case COALESCE ->
          row ->
              Arrays.stream(args)
                  .map(each -> each.evaluate(row))
                  .filter(Objects::nonNull)
                  .findFirst()
                  .orElse(null);
      case NOW -> {
        Value instant = Terms.VALUES.createLiteral(query.now.toString(), CoreDatatype.XSD.DATETIME);
        yield row -> instant;
      }
      case IRI -> strict(args, values -> query.iri(values[0]));
      case BNODE ->
          row ->
              args.length == 0
                  ? Terms.VALUES.createBNode()
                  : query.blankNode(args[0].evaluate(row), row);
      case EQUAL -> strict(args, Comparisons.operator(CompareOp.EQ));
      case NOT_EQUAL -> strict(args, Comparisons.operator(CompareOp.NE));
      case LESS -> strict(args, Comparisons.operator(CompareOp.LT));
      case LESS_OR_EQUAL -> strict(args, Comparisons.operator(CompareOp.LE));
      case GREATER -> strict(args, Comparisons.operator(CompareOp.GT));
      case GREATER_OR_EQUAL -> strict(args, Comparisons.operator(CompareOp.GE));
      case ADD -> strict(args, arithmetic(MathOp.PLUS));
      case SUBTRACT -> strict(args, arithmetic(MathOp.MINUS));
      case MULTIPLY -> strict(args, arithmetic(MathOp.MULTIPLY));
      case DIVIDE -> strict(args, arithmetic(MathOp.DIVIDE));
      case SAME_TERM -> strict(args, values -> Terms.of(values[0].equals(values[1])));
      case IS_IRI -> strict(args, values -> Terms.of(values[0].isIRI()));
      case IS_BLANK -> strict(args, values -> Terms.of(values[0].isBNode()));
      case IS_LITERAL -> strict(args, values -> Terms.of(values[0].isLiteral()));
      case IS_NUMERIC -> strict(args, values -> Terms.of(Numeric.of(values[0]) != null));
      case STR ->
          strict(
              args,
              values ->
                  values[0].isBNode() || values[0].isTriple()
                      ? null
                      : Terms.VALUES.createLiteral(values[0].stringValue()));
      case LANG ->
          strict(
              args,
              ofLiteral(literal -> Terms.VALUES.createLiteral(LanguageTags.language(literal))));
      case LANGDIR ->
          strict(
              args,
              ofLiteral(literal -> Terms.VALUES.createLiteral(LanguageTags.direction(literal))));
      case DATATYPE -> strict(args, ofLiteral(LanguageTags::datatype));
      case HAS_LANG ->
          strict(
              args,
              values ->
                  Terms.of(
                      values[0] instanceof Literal literal && literal.getLanguage().isPresent()));
      case HAS_LANGDIR ->
          strict(
              args,
              values ->
                  Terms.of(
                      values[0] instanceof Literal literal
                          && !LanguageTags.direction(literal).isEmpty()));
      case STRLANGDIR -> strict(args, Strings::withLanguageAndDirection);
      case TRIPLE -> strict(args, values -> TripleTerms.of(values[0], values[1], values[2]));
      case SUBJECT -> strict(args, ofTriple(Triple::getSubject));
      case PREDICATE -> strict(args, ofTriple(Triple::getPredicate));
      case OBJECT -> strict(args, ofTriple(Triple::getObject));
      case IS_TRIPLE -> strict(args, values -> Terms.of(values[0].isTriple()));
      case LANG_MATCHES -> strict(args, Strings::languageMatches);
      case REGEX -> strict(args, Strings.matches(new Regexes(query.meter, query.warnings)));
      case REPLACE -> strict(args, Strings.replace(new Regexes(query.meter, query.warnings)));
      case STRLEN ->
          strict(args, ofString(text -> Terms.integer(text.stringValue().codePoints().count())));
      case SUBSTR -> strict(args, Strings::substring);
      case UCASE ->
          strict(
              args,
              ofString(text -> Terms.like(text, text.stringValue().toUpperCase(Locale.ROOT))));
      case LCASE ->
          strict(
              args,
              ofString(text -> Terms.like(text, text.stringValue().toLowerCase(Locale.ROOT))));
      case ENCODE_FOR_URI -> strict(args, ofString(Strings::encodeForUri));
      case CONCAT -> strict(args, Strings::concatenate);
      case STRDT -> strict(args, Strings::withDatatype);
      case STRLANG -> strict(args, Strings::withLanguage);
      case YEAR -> strict(args, values -> Temporals.field(values[0], 'Y'));
      case MONTH -> strict(args, values -> Temporals.field(values[0], 'M'));
      case DAY -> strict(args, values -> Temporals.field(values[0], 'D'));
      case HOURS -> strict(args, values -> Temporals.field(values[0], 'h'));
      case MINUTES -> strict(args, values -> Temporals.field(values[0], 'm'));
      case SECONDS -> strict(args, values -> Temporals.field(values[0], 's'));
      case STRSTARTS ->
          strict(
              args,
              Strings.ofCompatible((text, part) -> Terms.of(text.stringValue().startsWith(part))));
      case STRENDS ->
          strict(
              args,
              Strings.ofCompatible((text, part) -> Terms.of(text.stringValue().endsWith(part))));
      case CONTAINS ->
          strict(
              args,
              Strings.ofCompatible((text, part) -> Terms.of(text.stringValue().contains(part))));
      case STRBEFORE -> strict(args, Strings.ofCompatible(Strings::before));
      case STRAFTER -> strict(args, Strings.ofCompatible(Strings::after));
      case TIMEZONE -> strict(args, Temporals::timezone);
      case TZ -> strict(args, Temporals::zoneText);
      case ABS -> strict(args, Arithmetic.unary(BigDecimal::abs, Math::abs));
      case CEIL ->
          strict(
              args,
              Arithmetic.unary(number -> number.setScale(0, RoundingMode.CEILING), Math::ceil));
      case FLOOR ->
          strict(
              args,
              Arithmetic.unary(number -> number.setScale(0, RoundingMode.FLOOR), Math::floor));
      case ROUND -> strict(args, Arithmetic.unary(Arithmetic::round, Arithmetic::round));
      case UUID, STRUUID, RAND, MD5, SHA1, SHA224, SHA256, SHA384, SHA512 ->
          strict(args, query.named(function.name()));
    };
  }

  /** A call that is an error as soon as one of its arguments is. */
  static CompiledExpression strict(CompiledExpression[] arguments, Functions.Scalar function) {
    return row -> {
      var values = new Value[arguments.length];
      for (int i = 0; i < values.length; i++) {
        Value value = arguments[i].evaluate(row);
        if (value == null) {
          return null;
        }
        values[i] = value;
      }
      return function.apply(values);
    };
  }

  private static Functions.Scalar arithmetic(MathOp operator) {
    return values -> Arithmetic.compute(values[0], operator, values[1]);
  }

  private static Functions.Scalar ofString(UnaryOperator<Value> function) {
    return values -> Terms.isString(values[0]) ? function.apply(values[0]) : null;
  }

  /** Three-valued AND and OR: one decisive operand outweighs an error in another. */
  private static @Nullable Value decide(
      boolean decisive,
      CompiledExpression[] operands,
      Function<CompiledExpression, @Nullable Boolean> truthOf,
      int first) {
    boolean failed = false;
    for (int i = first; i < operands.length; i++) {
      Boolean truth = truthOf.apply(operands[i]);
      if (truth != null && truth == decisive) {
        return Terms.of(decisive);
      }
      failed |= truth == null;
    }
    return failed ? null : Terms.of(!decisive);
  }

  private static @Nullable Boolean equal(@Nullable Value left, @Nullable Value right) {
    return (left == null || right == null) ? null : Comparisons.compare(left, CompareOp.EQ, right);
  }

  private static Functions.Scalar ofLiteral(Function<Literal, Value> function) {
    return values -> values[0] instanceof Literal literal ? function.apply(literal) : null;
  }

  private static Functions.Scalar ofTriple(Function<Triple, Value> function) {
    return values -> values[0] instanceof Triple triple ? function.apply(triple) : null;
  }
}
