package dev.podwalk.internal.cache;

import dev.podwalk.internal.base.quads.Segment;
import dev.podwalk.internal.web.index.QuadIndex;
import java.io.IOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * One user's {@link QuadIndex} in this process. It catches up with the writes of all processes by
 * reading only the entries and removals that came after the version it last saw. Thread-safe.
 */
final class CurrentIndex {
  /**
   * The most stored bytes of documents that may wait outside the segment. Decoded, they take up to
   * twenty times as much heap.
   */
  private static final long MOST_NEWER_BYTES = Runtime.getRuntime().maxMemory() / 80;

  private static final int MOST_ROUNDS = 8;

  /**
   * @param upTo the last id in the segment; zero if the listed segment cannot be used
   * @param newerBytes the stored bytes of all newer documents that were read in this epoch
   */
  private record View(IndexState state, QuadIndex quads, long upTo, long newerBytes) {}

  /** What one attempt to catch up has found. */
  private sealed interface Step {}

  private record CaughtUp(View view) implements Step {}

  private record Damaged(List<Long> ids) implements Step {}

  private record NeedsMerge(boolean fromScratch) implements Step {}

  private final OpenDatabase opened;
  private final long userId;
  private final ReentrantLock lock = new ReentrantLock();
  private volatile @Nullable View current;

  CurrentIndex(OpenDatabase opened, long userId) {
    this.opened = opened;
    this.userId = userId;
  }

  /**
   * @throws IOException if no segment can be written, and the documents do not fit in memory
   */
  QuadIndex get() throws SQLException, IOException, InterruptedException {
    IndexState state = opened.read(sql -> IndexState.read(sql, userId));
    View known = current;
    if (known != null && known.state().equals(state)) {
      return known.quads();
    }
    lock.lockInterruptibly();
    try {
      return catchUp();
    } finally {
      lock.unlock();
    }
  }

  private QuadIndex catchUp() throws SQLException, IOException, InterruptedException {
    boolean hasMerged = false;
    IOException failure = null;
    for (int round = 0; round < MOST_ROUNDS; round++) {
      boolean prefersMerge = !hasMerged;
      boolean canMerge = failure == null;
      Step step = opened.database.snapshot(sql -> step(sql, prefersMerge, canMerge));
      if (step instanceof CaughtUp done) {
        current = done.view();
        if (!done.view().quads().newer().isEmpty() || !done.view().quads().replaced().isEmpty()) {
          opened.merges.consider(userId);
        }
        return done.view().quads();
      } else if (step instanceof Damaged damaged) {
        opened.removeDamaged(damaged.ids());
      } else if (failure != null) {
        throw failure;
      } else {
        hasMerged = true;
        try {
          opened.merges.mergeNow(userId, ((NeedsMerge) step).fromScratch());
        } catch (IOException e) {
          failure = e;
        }
      }
    }
    throw Sql.damage("its index does not agree with its documents");
  }

  private Step step(Sql sql, boolean prefersMerge, boolean canMerge) throws SQLException {
    IndexState state = IndexState.read(sql, userId);
    View known = current;
    if (known != null && known.state().epoch() == state.epoch()) {
      return advance(sql, state, known, known.state().version(), prefersMerge);
    }
    String name = state.segment();
    try {
      Segment segment = name == null ? null : opened.segments.open(name);
      var start = new View(state, new QuadIndex(segment, new BitSet(), List.of()), state.upTo(), 0);
      Step step = advance(sql, state, start, state.upTo(), prefersMerge);
      if (!(step instanceof CaughtUp done) || state.agreesWith(sql, count(done.view().quads()))) {
        return step;
      } else if (canMerge) {
        return new NeedsMerge(true);
      }
    } catch (IOException unusable) {
      // The segment is damaged, or another process has just replaced it. A merge settles both
      // cases.
      if (canMerge) {
        return new NeedsMerge(false);
      }
    }
    return advance(sql, state, new View(state, QuadIndex.EMPTY, 0, 0), 0, false);
  }

  private static long count(QuadIndex quads) {
    Segment segment = quads.segment();
    return (segment == null ? 0L : segment.documents())
        - quads.replaced().cardinality()
        + quads.newer().size();
  }

  /** Applies the changes after the version {@code seen} to a view. */
  private Step advance(Sql sql, IndexState state, View from, long seen, boolean prefersMerge)
      throws SQLException {
    QuadIndex before = from.quads();
    IndexState.Backlog backlog = state.backlogAfter(sql, seen);
    long bytes = from.newerBytes() + backlog.bytes();
    if (bytes > MOST_NEWER_BYTES
        || (prefersMerge
            && MergePolicy.isTooMuchForAQuery(
                state, new IndexState.Backlog(before.newer().size() + backlog.changes(), bytes)))) {
      return new NeedsMerge(false);
    } else if (backlog.changes() == 0) {
      return new CaughtUp(new View(state, before, from.upTo(), bytes));
    }
    var replaced = (BitSet) before.replaced().clone();
    Set<Long> removed = new HashSet<>();
    Segment segment = before.segment();
    for (RemovalRecord removal : RemovalRecord.after(sql, userId, seen)) {
      if (segment != null && removal.id() <= from.upTo()) {
        removal.mask(segment, replaced);
      } else {
        removed.add(removal.id());
      }
    }
    List<QuadIndex.Newer> newer = new ArrayList<>(before.newer());
    newer.removeIf(old -> removed.contains(old.document().id()));
    List<Long> damaged = new ArrayList<>();
    for (var batch = IndexedEntries.read(sql, userId, seen, Long.MAX_VALUE);
        !batch.isEmpty();
        batch = IndexedEntries.read(sql, userId, batch.lastId(), Long.MAX_VALUE)) {
      newer.addAll(batch.documents());
      damaged.addAll(batch.damaged());
    }
    return damaged.isEmpty()
        ? new CaughtUp(
            new View(
                state, new QuadIndex(segment, replaced, List.copyOf(newer)), from.upTo(), bytes))
        : new Damaged(damaged);
  }

  /** Lets go of a segment that has been replaced, so that its deleted files give up their space. */
  void forget() {
    current = null;
  }
}
