package dev.podwalk.internal.store;

import dev.podwalk.internal.base.limit.WorkMeter;

/**
 * Finds tuples by some of their columns, oldest first. It catches up with its table on each lookup.
 * A key is as wide as a tuple; its other columns are ignored.
 *
 * <p>Tuples with one key form a ring, and the hash table points at the newest, so that appending is
 * constant and no object is allocated for a key.
 */
public final class Index {
  private final Tuples tuples;
  private final int[] columns;
  private final WorkMeter meter;

  /**
   * For each bucket, one more than the position of its newest tuple; 0 if it is empty. The bits
   * that no position needs hold part of the key's hash, so that a probe seldom reads another tuple.
   */
  private int[] newest = new int[8];

  private int positionBits = 0xFF;

  private int[] ring = new int[0];
  private int keys;
  private int indexed;

  Index(Tuples tuples, int[] columns, WorkMeter meter) {
    this.tuples = tuples;
    this.columns = columns;
    this.meter = meter;
  }

  /** The oldest tuple with a key, or {@link Tuples#NONE}. */
  public int first(int[] key) {
    catchUp();
    int last = position(newest[bucket(hash(key, 0), key, 0)]);
    return last < 0 ? Tuples.NONE : ring[last];
  }

  /** The next tuple with the same key, or {@link Tuples#NONE}. */
  public int next(int tuple) {
    return ring[tuple] > tuple ? ring[tuple] : Tuples.NONE;
  }

  private void catchUp() {
    if (indexed == tuples.size()) {
      return;
    }
    ring = Tuples.grown(ring, tuples.size(), meter);
    if (tuples.size() > positionBits) {
      positionBits =
          (int) Math.min(Integer.MAX_VALUE, 8L * Integer.highestOneBit(tuples.size()) - 1);
      rebuild(newest.length);
    }
    while (indexed < tuples.size()) {
      add(indexed++);
      if (keys * 8L > newest.length * 5L) {
        meter.charge(4L * newest.length);
        rebuild(2 * newest.length);
      }
    }
  }

  private void add(int tuple) {
    int offset = tuple * tuples.width();
    long hash = hash(tuples.cells(), offset);
    int bucket = bucket(hash, tuples.cells(), offset);
    int last = position(newest[bucket]);
    newest[bucket] = entry(hash, tuple);
    if (last >= 0) {
      ring[tuple] = ring[last];
      ring[last] = tuple;
    } else {
      ring[tuple] = tuple;
      keys++;
    }
  }

  /**
   * Refills the hash table by scanning the tuples. That reads memory in order, and is much quicker
   * than following the old buckets.
   */
  private void rebuild(int buckets) {
    newest = new int[buckets];
    for (int tuple = 0; tuple < indexed; tuple++) {
      if (next(tuple) == Tuples.NONE) {
        long hash = hash(tuples.cells(), tuple * tuples.width());
        int bucket = home(hash);
        while (newest[bucket] != 0) {
          bucket = (bucket + 1) & (buckets - 1);
        }
        newest[bucket] = entry(hash, tuple);
      }
    }
  }

  /** The bucket that has a key, or else the empty one that would take it. */
  private int bucket(long hash, int[] key, int offset) {
    int bucket = home(hash);
    for (int entry = newest[bucket]; entry != 0; entry = newest[bucket]) {
      if (entry == entry(hash, position(entry)) && hasKey(position(entry), key, offset)) {
        break;
      }
      bucket = (bucket + 1) & (newest.length - 1);
    }
    return bucket;
  }

  private long hash(int[] key, int offset) {
    long hash = 0;
    for (int column : columns) {
      hash = (hash + key[offset + column]) * 0x9E3779B97F4A7C15L;
    }
    return hash;
  }

  private int home(long hash) {
    return (int) (hash >>> 32) & (newest.length - 1);
  }

  private int entry(long hash, int tuple) {
    return ((int) hash & ~positionBits) | (tuple + 1);
  }

  private int position(int entry) {
    return (entry & positionBits) - 1;
  }

  private boolean hasKey(int tuple, int[] key, int offset) {
    for (int column : columns) {
      if (tuples.get(tuple, column) != key[offset + column]) {
        return false;
      }
    }
    return true;
  }
}
