package dev.podwalk.solid;

import dev.podwalk.internal.sparql.syntax.Given;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/** The values that an app has given to variables. A later one replaces an earlier one. */
final class Bindings {
  private final Map<String, Value> values = new LinkedHashMap<>();
  private final Map<String, List<Value>> lists = new LinkedHashMap<>();

  void one(String variable, Value value) {
    values.put(variable, Arguments.term(value));
    lists.remove(variable);
  }

  void each(String variable, Collection<? extends Value> all) {
    lists.put(variable, all.stream().map(Arguments::term).toList());
    values.remove(variable);
  }

  Given given(@Nullable Long limit, @Nullable Long offset) {
    return new Given(values, lists, limit, offset);
  }
}
