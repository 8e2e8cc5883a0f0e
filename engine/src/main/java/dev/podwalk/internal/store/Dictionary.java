package dev.podwalk.internal.store;

import dev.podwalk.internal.limit.Budget;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/** Numbers terms from 1. Terms that are equal in value but spelt differently stay apart. */
public final class Dictionary {
  public static final int UNBOUND = 0;

  private static final int BYTES_PER_TERM = 104;

  private final Object2IntOpenHashMap<Value> ids = new Object2IntOpenHashMap<>(256);
  private final List<Value> values = new ArrayList<>();
  private final Budget budget;

  public Dictionary(Budget budget) {
    this.budget = budget;
  }

  public int id(@Nullable Value value) {
    if (value == null) {
      return UNBOUND;
    }
    int id = ids.getInt(value);
    if (id == UNBOUND) {
      budget.charge(BYTES_PER_TERM + value.stringValue().length());
      values.add(value);
      id = values.size();
      ids.put(value, id);
    }
    return id;
  }

  /** The number of a term if it has one, else {@link #UNBOUND}. */
  public int find(Value value) {
    return ids.getInt(value);
  }

  public @Nullable Value value(int id) {
    return id == UNBOUND ? null : values.get(id - 1);
  }
}
