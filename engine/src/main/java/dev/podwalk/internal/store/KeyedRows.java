package dev.podwalk.internal.store;

import dev.podwalk.internal.base.limit.WorkMeter;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * A hash table for keys that may have unbound parts, as rows do after OPTIONAL. Two keys are
 * <em>compatible</em> if they agree wherever both are bound. Keys that bind the same parts have one
 * <em>shape</em> and share a table, so a lookup is one hash probe for each shape.
 */
public final class KeyedRows<T> {
  private static final int INDEXED_PARTS = 31;

  private record Shape<T>(int bound, Tuples keys, List<T> items) {}

  private final List<Shape<T>> shapes = new ArrayList<>();
  private final WorkMeter meter;

  public KeyedRows(WorkMeter meter) {
    this.meter = meter;
  }

  public boolean isEmpty() {
    return shapes.isEmpty();
  }

  public void add(int[] key, T item) {
    Shape<T> shape = shape(key);
    shape.keys().append(key);
    shape.items().add(item);
    meter.charge(6);
  }

  /** Visits the items that were there when the call began and whose keys agree with this one. */
  public void forEachCompatible(int[] key, Consumer<T> action) {
    for (int i = 0, count = shapes.size(); i < count; i++) {
      visit(shapes.get(i), key, Integer.MAX_VALUE, action);
    }
  }

  /** Visits one compatible item for each combination of bound parts. */
  public void forFirstOfEachShape(int[] key, Consumer<T> action) {
    for (int i = 0, count = shapes.size(); i < count; i++) {
      visit(shapes.get(i), key, isIndexedWhole(key) ? 1 : Integer.MAX_VALUE, action);
    }
  }

  /**
   * Visits the compatible items, but for those that also agree with a key in {@code earlier} that
   * binds the same parts as this one.
   */
  public void forEachNewlyCompatible(int[] key, KeyedRows<?> earlier, Consumer<T> action) {
    Shape<?> alike = earlier.shape(key);
    for (int i = 0, count = shapes.size(); i < count; i++) {
      Shape<T> shape = shapes.get(i);
      if (!isIndexedWhole(key)
          || alike.keys().index(alike.bound() & shape.bound()).first(key) == Tuples.NONE) {
        visit(shape, key, Integer.MAX_VALUE, action);
      }
    }
  }

  private void visit(Shape<T> shape, int[] key, int most, Consumer<T> action) {
    Index index = shape.keys().index(Tuples.boundColumns(key) & shape.bound());
    int end = shape.keys().size();
    for (int found = index.first(key), left = most;
        found != Tuples.NONE && found < end && left > 0;
        found = index.next(found), left--) {
      meter.step();
      if (agreesBeyondIndex(key, shape.keys(), found)) {
        action.accept(shape.items().get(found));
      }
    }
  }

  private static boolean isIndexedWhole(int[] key) {
    return key.length <= INDEXED_PARTS;
  }

  private static boolean agreesBeyondIndex(int[] key, Tuples keys, int found) {
    for (int column = INDEXED_PARTS; column < key.length; column++) {
      int other = keys.get(found, column);
      if (other != key[column]
          && other != Dictionary.UNBOUND
          && key[column] != Dictionary.UNBOUND) {
        return false;
      }
    }
    return true;
  }

  private Shape<T> shape(int[] key) {
    int bound = Tuples.boundColumns(key);
    for (Shape<T> shape : shapes) {
      if (shape.bound() == bound) {
        return shape;
      }
    }
    shapes.add(new Shape<>(bound, new Tuples(key.length, meter), new ArrayList<>()));
    return shapes.get(shapes.size() - 1);
  }
}
