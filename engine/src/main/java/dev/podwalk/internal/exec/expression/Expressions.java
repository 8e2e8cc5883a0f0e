package dev.podwalk.internal.exec.expression;

import dev.podwalk.internal.base.limit.WorkMeter;
import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.sparql.algebra.BuiltIn;
import dev.podwalk.internal.sparql.algebra.Constant;
import dev.podwalk.internal.sparql.algebra.Expression;
import dev.podwalk.internal.sparql.algebra.FunctionName;
import dev.podwalk.internal.sparql.algebra.Variable;
import dev.podwalk.internal.store.Dictionary;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/** Makes the expressions of one query ready to run. */
public final class Expressions {
  private final Dictionary dictionary;
  final WorkMeter meter;
  private final @Nullable String base;
  final Consumer<String> warnings;
  final Instant now = Instant.now();

  /** BNODE gives one node for a string within a solution, which may pass several BINDs. */
  private final Map<String, Value> blankNodes = new HashMap<>();

  private int[] blankNodesRow = new int[0];

  public Expressions(
      Dictionary dictionary, WorkMeter meter, @Nullable String base, Consumer<String> warnings) {
    this.dictionary = dictionary;
    this.meter = meter;
    this.base = base;
    this.warnings = warnings;
  }

  /** {@code slots} tells where a row holds each variable. */
  public CompiledExpression compile(Expression expression, ToIntFunction<Variable> slots) {
    if (expression instanceof Constant constant) {
      return row -> constant.value();
    } else if (expression instanceof Expression.Call call) {
      CompiledExpression[] arguments =
          call.arguments().stream()
              .map(argument -> compile(argument, slots))
              .toArray(CompiledExpression[]::new);
      if (call.function() instanceof FunctionName.Iri name) {
        Functions.Alias alias = Functions.alias(name.iri());
        if (alias == null) {
          return BuiltIns.strict(arguments, named(name.iri()));
        }
        return arguments.length >= alias.least() && arguments.length <= alias.most()
            ? BuiltIns.compile(alias.function(), arguments, this)
            : row -> null;
      }
      CompiledExpression compiled = BuiltIns.compile((BuiltIn) call.function(), arguments, this);
      return isFixed(call) ? once(compiled) : compiled;
    }
    int slot =
        slots.applyAsInt(
            expression instanceof Expression.Exists exists ? exists.flag() : (Variable) expression);
    return row -> dictionary.value(row[slot]);
  }

  /**
   * Whether every row gives the same value. An app's own function may be random, so it does not
   * count.
   */
  private static boolean isFixed(Expression expression) {
    return expression
        .parts()
        .allMatch(
            part ->
                part instanceof Constant
                    || (part instanceof Expression.Call call
                        && call.function() instanceof BuiltIn function
                        && !function.isVolatile()));
  }

  private static CompiledExpression once(CompiledExpression fixed) {
    List<@Nullable Value> known = new ArrayList<>(1);
    return row -> {
      if (known.isEmpty()) {
        known.add(fixed.evaluate(row));
      }
      return known.get(0);
    };
  }

  /**
   * Records that BIND has extended a row. Both arrays are then one solution, for which BNODE must
   * give the same nodes.
   */
  public void extended(int[] before, int[] after) {
    if (before == blankNodesRow) {
      blankNodesRow = after;
    }
  }

  Functions.Scalar named(String function) {
    Functions.Scalar known = Functions.named(function);
    if (known == null) {
      warnings.accept("the function <" + function + "> is unknown, so each call of it is an error");
      return values -> null;
    }
    return known;
  }

  @Nullable Value iri(Value value) {
    if (!Terms.isSimpleString(value)) {
      return value.isIRI() ? value : null;
    }
    String iri = base == null ? value.stringValue() : Urls.resolve(base, value.stringValue());
    return Urls.isAbsolute(iri) && iri.chars().noneMatch(c -> c <= ' ' || "<>\"".indexOf(c) >= 0)
        ? Terms.VALUES.createIRI(iri)
        : null;
  }

  @Nullable Value blankNode(@Nullable Value label, int[] row) {
    if (row != blankNodesRow) {
      blankNodes.clear();
      blankNodesRow = row;
    }
    return label != null && Terms.isSimpleString(label)
        ? blankNodes.computeIfAbsent(label.stringValue(), key -> Terms.VALUES.createBNode())
        : null;
  }
}
