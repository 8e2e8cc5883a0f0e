package dev.podwalk.internal.cache;

import dev.podwalk.internal.segment.SegmentBuilder;
import dev.podwalk.internal.segment.SegmentFile;
import dev.podwalk.internal.web.http.Web;
import dev.podwalk.internal.web.index.QuadIndex;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.sql.SQLException;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/**
 * Writes one user's next segment, from the old one and the newer documents, and records it in the
 * database. The caller holds the {@linkplain Folder#lease lease}.
 */
final class Merge {
  private final OpenDatabase opened;
  private final IndexState state;
  private final List<RemovalRecord> removals;
  private final long changes;
  private final ProgressLog progress;
  private long documents;

  private Merge(OpenDatabase opened, Sql sql, long userId) throws SQLException {
    this.opened = opened;
    this.state = IndexState.read(sql, userId);
    this.removals = RemovalRecord.after(sql, userId, state.upTo());
    this.changes = state.version() - state.upTo();
    this.progress = new ProgressLog(opened.progress);
  }

  /** With {@code fromScratch}, or if the segment is damaged, all documents are read again. */
  static void run(OpenDatabase opened, long userId, boolean fromScratch)
      throws SQLException, IOException, InterruptedException {
    Merge merge = opened.database.snapshot(sql -> new Merge(opened, sql, userId));
    try {
      merge.run(fromScratch);
    } finally {
      opened.segments.sweep();
    }
  }

  private void run(boolean fromScratch) throws SQLException, IOException, InterruptedException {
    SegmentFile old = fromScratch ? null : openOld();
    if (old != null && changes == 0 && removals.isEmpty()) {
      return;
    }
    SegmentFolder.Draft draft = opened.segments.newDraft(state.userId());
    try (var builder = new SegmentBuilder(draft.scratch())) {
      if (old != null) {
        var replaced = new BitSet();
        removals.forEach(removal -> removal.mask(old, replaced));
        builder.addAll(old, replaced);
        documents = (long) old.documents() - replaced.cardinality();
      }
      addEntries(builder, old == null ? 0 : state.upTo());
      if (documents > 0) {
        builder.write(
            draft.path(),
            done -> progress.say("writing the index: " + Math.round(100 * done) + "%"));
      }
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
    long bytes = documents == 0 ? 0 : opened.segments.publish(draft);
    list(opened, state, documents == 0 ? null : draft.name(), state.version(), documents, bytes);
  }

  /**
   * Opens the old segment again, which verifies its checksums. Otherwise damage since it was first
   * mapped would be copied into the new one.
   */
  private @Nullable SegmentFile openOld() {
    String name = state.segment();
    try {
      return name == null ? null : opened.segments.open(name);
    } catch (IOException e) {
      progress.sayNow("rebuilding the index, which is damaged or missing");
      return null;
    }
  }

  /**
   * Decodes one batch ahead on another thread. No transaction stays open, since that would keep the
   * log from being emptied. An entry that is removed meanwhile is masked later, or just missing.
   */
  private void addEntries(SegmentBuilder builder, long afterId)
      throws SQLException, IOException, InterruptedException {
    ExecutorService decoder =
        Executors.newSingleThreadExecutor(Web.daemons("podwalk-cache-decode"));
    try {
      Future<IndexedEntries.Batch> next = decoder.submit(batchAfter(afterId));
      for (var batch = next.get(); !batch.isEmpty(); batch = next.get()) {
        next = decoder.submit(batchAfter(batch.lastId()));
        for (QuadIndex.Newer entry : batch.documents()) {
          builder.add(entry.document(), entry.triples());
        }
        documents += batch.documents().size();
        opened.removeDamaged(batch.damaged());
        progress.say("indexing: " + documents + " documents");
      }
    } catch (ExecutionException e) {
      if (e.getCause() instanceof SQLException failure) {
        throw failure;
      }
      throw new IOException(e.getCause());
    } finally {
      decoder.shutdown();
    }
  }

  private Callable<IndexedEntries.Batch> batchAfter(long id) {
    return () ->
        opened.database.read(sql -> IndexedEntries.read(sql, state.userId(), id, state.version()));
  }

  /**
   * Drops a user's segment without writing another. Unlike a merge, this needs no free space on the
   * disk.
   */
  static void discard(OpenDatabase opened, long userId) throws SQLException, IOException {
    list(opened, opened.database.read(sql -> IndexState.read(sql, userId)), null, 0, 0, 0);
    opened.segments.sweep();
  }

  private static void list(
      OpenDatabase opened,
      IndexState from,
      @Nullable String name,
      long upTo,
      long documents,
      long bytes)
      throws IOException {
    if (!opened.writes.commit(
        transaction -> transaction.listSegment(from, name, upTo, documents, bytes))) {
      throw new IOException("the database did not take the new index");
    }
    opened.index(from.userId()).forget();
  }
}
