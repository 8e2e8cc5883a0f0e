package dev.podwalk.internal.store;

import dev.podwalk.internal.base.limit.WorkMeter;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.function.Predicate;

/**
 * Passes on each row as often as one run has produced it beyond all other runs, so that a restart,
 * or a second request for the same data, neither repeats a row nor swallows a real duplicate.
 */
public final class EmittedRows {
  private final Tuples rows;
  private final IntArrayList emitted = new IntArrayList();
  private final WorkMeter meter;
  private long total;

  public EmittedRows(int width, WorkMeter meter) {
    this.rows = new Tuples(width, meter);
    this.meter = meter;
  }

  /** About how much memory the rows take. */
  public long bytes() {
    return rows.size() * (4L * rows.width() + 40);
  }

  public Run newRun() {
    return new Run();
  }

  /** Takes each row of one run, and says whether to pass it on. */
  public final class Run implements Predicate<int[]> {
    private final Int2IntOpenHashMap produced = new Int2IntOpenHashMap();
    private long behind = total;

    private Run() {}

    @Override
    public boolean test(int[] row) {
      int id = rows.intern(row);
      if (id == emitted.size()) {
        emitted.add(0);
        meter.charge(24);
      }
      if (repeats(id)) {
        return false;
      }
      emitted.set(id, produced.get(id));
      total++;
      return true;
    }

    /**
     * As {@link #test}, for the last run. No run follows it, so new rows need not be remembered.
     */
    public boolean testAsLast(int[] row) {
      int id = rows.find(row);
      return id == Tuples.NONE || !repeats(id);
    }

    /**
     * Whether this run, if it is the newest, has made again all that the earlier ones passed on.
     */
    public boolean hasCaughtUp() {
      return behind == 0;
    }

    private boolean repeats(int id) {
      boolean repeats = produced.addTo(id, 1) < emitted.getInt(id);
      behind -= repeats ? 1 : 0;
      return repeats;
    }
  }
}
