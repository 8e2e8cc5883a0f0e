package dev.podwalk.internal.exec.expression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.fail;

import dev.podwalk.internal.base.limit.WorkMeter;
import dev.podwalk.internal.base.terms.LiteralForms;
import dev.podwalk.internal.base.terms.Moment;
import dev.podwalk.internal.sparql.algebra.BuiltIn;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.SetFunction;
import dev.podwalk.internal.sparql.algebra.Variable;
import dev.podwalk.internal.store.Dictionary;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.UUID;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.base.CoreDatatype;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.eclipse.rdf4j.query.algebra.Compare.CompareOp;
import org.eclipse.rdf4j.query.algebra.MathExpr.MathOp;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ValuesPropertyTest {
  private static final List<String> FORMS =
      List.of(
          "",
          ".",
          "0",
          "-0",
          "1",
          "01",
          "1.0",
          "0.1",
          "0.10000000149011612",
          "-4.5",
          "128",
          "16777216",
          "16777217",
          "16777215.9",
          "9007199254740992",
          "9007199254740993",
          "1e39",
          "1e-400",
          "1e99999999999",
          "INF",
          "-INF",
          "NaN",
          "true",
          "false",
          " 2 ",
          "9".repeat(400),
          "-" + "9".repeat(400),
          "9".repeat(50_000),
          "2020-01-01T00:00:00Z",
          "2020-01-01T00:00:00.000Z",
          "2020-01-01T00:00:00",
          "2019-12-31T24:00:00Z",
          "2020-01-01T01:00:00+01:00",
          "2020-01-01T00:00:00.5Z",
          "999999998-12-31T24:00:00-14:00",
          "-999999998-01-01T00:00:00+14:00",
          "99999999999-01-01T00:00:00Z",
          "2020-02-30T00:00:00Z",
          "2020-01-01",
          "2020-01-01Z",
          "2020-01-02+14:00",
          "2020-01-01-10:00",
          "0000-02-29",
          "2020",
          "2020Z",
          "2020-01",
          "--02-29",
          "--12",
          "---31",
          "24:00:00",
          "00:00:00Z",
          "01:00:00+01:00",
          "23:59:59.9",
          "P1M",
          "P30D",
          "P31D",
          "PT720H",
          "-P1Y",
          "P1Y",
          "P365D",
          "P400Y",
          "P146097D",
          "PT0S",
          "-P0M",
          "P1M1DT0.5S",
          "P" + "9".repeat(30) + "Y",
          "PT" + "9".repeat(30) + "S",
          "a",
          "en",
          "(a|b)*",
          "[a-z-[b]]",
          "\\",
          "$1",
          "\uFF21",
          "\uD83C\uDF0D",
          "\uD83C");

  private static final List<Value> TERMS = terms();

  /**
   * Each form in each datatype where it is well-formed, and a sample of the rest and of mutations.
   */
  private static List<Value> terms() {
    var random = new Random(18);
    List<Value> terms =
        new ArrayList<>(
            List.of(
                Terms.VALUES.createBNode("b"),
                RDF.LANGSTRING,
                XSD.INTEGER,
                Terms.VALUES.createLiteral("a", "en"),
                Terms.VALUES.createLiteral("a", "EN"),
                Terms.VALUES.createLiteral("a", RDF.HTML)));
    for (CoreDatatype.XSD type : CoreDatatype.XSD.values()) {
      for (String form : FORMS) {
        var mutated =
            new StringBuilder(form)
                .insert(random.nextInt(form.length() + 1), "09-+.:TZe ".charAt(random.nextInt(10)));
        for (String text : List.of(form, mutated.toString())) {
          Literal literal = Terms.VALUES.createLiteral(text, type);
          if (OrderKey.of(literal).kind != OrderKey.Kind.OTHER || random.nextInt(60) == 0) {
            terms.add(literal);
          }
        }
      }
    }
    Collections.shuffle(terms, random);
    return terms;
  }

  /** If ranks explain the outcome for every pair, then the order is total and transitive. */
  @Test
  void theOrderIsTotalAndTransitive() {
    List<OrderKey> keys = TERMS.stream().map(OrderKey::of).sorted().toList();
    int[] ranks = new int[keys.size()];
    for (int i = 1; i < ranks.length; i++) {
      ranks[i] = ranks[i - 1] + (keys.get(i - 1).compareTo(keys.get(i)) == 0 ? 0 : 1);
    }
    for (int i = 0; i < ranks.length; i++) {
      for (int j = 0; j < ranks.length; j++) {
        if (Integer.signum(keys.get(i).compareTo(keys.get(j)))
            != Integer.compare(ranks[i], ranks[j])) {
          fail("%s and %s are out of order", keys.get(i).term(), keys.get(j).term());
        }
      }
    }
  }

  @Test
  void theOrderAgreesWithLessAndEqualValuesShareTheirForm() {
    List<Value> terms = TERMS.stream().filter(term -> term.stringValue().length() < 100).toList();
    int equal = 0;
    for (Value left : terms) {
      for (Value right : terms) {
        int quick = QuickOrder.compare(left, right);
        if (quick != QuickOrder.UNKNOWN
            && (OrderKey.of(left).kind == OrderKey.Kind.OTHER
                || Integer.signum(quick)
                    != Integer.signum(OrderKey.of(left).compareTo(OrderKey.of(right))))) {
          fail("%s and %s do not compare as their texts do", left, right);
        }
        if (Boolean.TRUE.equals(Comparisons.compare(left, CompareOp.LT, right))
            && OrderKey.of(left).compareTo(OrderKey.of(right)) >= 0) {
          fail("%s is less than %s, but does not sort before it", left, right);
        }
        if (Boolean.TRUE.equals(Comparisons.compare(left, CompareOp.EQ, right))
            && left instanceof Literal first
            && right instanceof Literal second) {
          assertThat(LiteralForms.comparable(first))
              .as("%s = %s", left, right)
              .isEqualTo(LiteralForms.comparable(second));
          equal++;
        }
      }
    }
    assertThat(equal).isGreaterThan(2 * terms.size());
  }

  @ParameterizedTest
  @EnumSource(BuiltIn.class)
  void noFunctionThrows(BuiltIn function) {
    var meter = WorkMeter.unlimited();
    var query = new Expressions(new Dictionary(meter), meter, "http://pod.example/", warning -> {});
    var random = new Random(function.name().hashCode());
    int arity =
        switch (function) {
          case REPLACE, IF, SUBSTR, STRLANGDIR, TRIPLE -> 3;
          case UUID, STRUUID, RAND, NOW -> 0;
          case MD5, SHA1, SHA224, SHA256, SHA384, SHA512 -> 1;
          default -> 2;
        };
    var arguments = new CompiledExpression[arity];
    Arrays.setAll(arguments, i -> row -> TERMS.get(row[i]));
    CompiledExpression call = BuiltIns.compile(function, arguments, query);
    for (int i = 0; i < 5 * TERMS.size(); i++) {
      int[] row = {i % TERMS.size(), random.nextInt(TERMS.size()), random.nextInt(TERMS.size())};
      assertThatCode(() -> call.holds(row))
          .as(() -> Arrays.stream(row).mapToObj(TERMS::get).toList().toString())
          .doesNotThrowAnyException();
    }
  }

  @Test
  void noArithmeticOnDatesAndDurationsThrows() {
    List<Value> durations = TERMS.stream().filter(term -> Span.of(term) != null).limit(20).toList();
    for (Value left : TERMS) {
      for (Value right : Moment.of(left) == null ? durations.subList(0, 2) : durations) {
        for (MathOp operator : MathOp.values()) {
          assertThatCode(
                  () -> {
                    Arithmetic.compute(left, operator, right);
                    Arithmetic.compute(right, operator, left);
                  })
              .as("%s %s %s", left, operator, right)
              .doesNotThrowAnyException();
        }
      }
    }
  }

  @Test
  void aCastGivesAWellFormedValueOrNone() {
    for (CoreDatatype.XSD type : CoreDatatype.XSD.values()) {
      Functions.Scalar cast = Casts.to(type.getIri().stringValue());
      if (cast != null) {
        assertThat(TERMS.stream().map(cast::apply).filter(Objects::nonNull))
            .isNotEmpty()
            .allMatch(
                result ->
                    Terms.type(result) == type && OrderKey.of(result).kind != OrderKey.Kind.OTHER);
      }
    }
  }

  @ParameterizedTest
  @EnumSource(SetFunction.class)
  void noAggregateThrows(SetFunction function) {
    for (int i = 3; i < TERMS.size(); i++) {
      var accumulator =
          new Accumulator(new Op.Aggregate(new Variable("v"), function, false, List.of(), " "));
      List<Value> group = TERMS.subList(i - 3, i);
      assertThatCode(
              () -> {
                group.forEach(accumulator::add);
                accumulator.result();
              })
          .as("%s", group)
          .doesNotThrowAnyException();
    }
  }
}
