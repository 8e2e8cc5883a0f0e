package dev.podwalk.internal.store;

import dev.podwalk.internal.base.limit.WorkMeter;
import dev.podwalk.internal.base.quads.Segment;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Some documents of a {@link Segment}, as a table that is read in place.
 *
 * @param hidden the documents that are left out; not to be changed
 */
public record IndexedQuads(Segment segment, BitSet hidden) {
  /** Null if no quad has this predicate. */
  public Segment.@Nullable Predicate predicate(int term) {
    List<Segment.Predicate> all = segment.predicates();
    for (int low = 0, high = all.size(); low < high; ) {
      int middle = (low + high) >>> 1;
      Segment.Predicate found = all.get(middle);
      if (found.term() == term) {
        return found;
      } else if (found.term() < term) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return null;
  }

  public IndexScan scan(IndexScan.Rows rows, WorkMeter meter) {
    return new IndexScan(this, rows, meter);
  }
}
