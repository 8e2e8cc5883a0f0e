package dev.podwalk.internal.cache;

import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/**
 * One user's row in the table {@code indexes}. Entry ids, removals and epochs take their numbers
 * from one sequence, which never gives a number twice.
 *
 * @param epoch changes whenever the segment does, or the user's documents are all cleared
 * @param version the number of the latest change to the indexed documents
 * @param segment the name that the segment's files begin with; null if there is none
 * @param upTo the version that the segment holds. Entries with higher ids are newer
 * @param documents how many the segment holds
 * @param bytes the size of the segment's files
 * @param changed the time of the latest change, in milliseconds
 */
record IndexState(
    long userId,
    long epoch,
    long version,
    @Nullable String segment,
    long upTo,
    long documents,
    long bytes,
    long changed) {

  /** The changes after some version: documents stored or removed, and the bytes of the stored. */
  record Backlog(long changes, long bytes) {}

  /** Counting stops here, since no decision depends on more. */
  private static final int MOST_COUNTED = 100_000;

  static IndexState read(Sql sql, long userId) throws SQLException {
    return sql.first(
            "SELECT epoch, version, segment, upto, documents, bytes, changed FROM indexes WHERE shelf = ?",
            row ->
                new IndexState(
                    userId,
                    row.getLong(1),
                    row.getLong(2),
                    row.getString(3),
                    row.getLong(4),
                    row.getLong(5),
                    row.getLong(6),
                    row.getLong(7)),
            userId)
        .orElseGet(() -> new IndexState(userId, 0, 0, null, 0, 0, 0, 0));
  }

  Backlog backlogAfter(Sql sql, long seen) throws SQLException {
    long removals =
        sql.number("SELECT count(*) FROM removals WHERE shelf = ? AND version > ?", userId, seen);
    return sql.first(
            "SELECT count(*), sum(size) FROM (SELECT length(body) AS size FROM "
                + IndexedEntries.AFTER
                + " LIMIT ?)",
            row -> new Backlog(Math.max(removals, row.getLong(1)), row.getLong(2)),
            userId,
            seen,
            MOST_COUNTED)
        .orElseThrow();
  }

  /** Whether the segment or the log of removals has anything of a document that must not stay. */
  boolean holdsWithdrawn(Sql sql) throws SQLException {
    return sql.number("SELECT 1 FROM removals WHERE shelf = ? AND withdrawn LIMIT 1", userId) == 1;
  }

  /** Whether as many documents are stored as the index would give. */
  boolean agreesWith(Sql sql, long indexed) throws SQLException {
    return indexed
        == sql.number(
            "SELECT count(*) FROM entries INDEXED BY entries_by_shelf WHERE shelf = ? AND indexed",
            userId);
  }
}
