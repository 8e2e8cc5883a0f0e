package dev.podwalk.internal.cache;

import dev.podwalk.internal.base.url.Urls;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Records what one transaction changes in the indexes, so that readers can catch up with it. */
final class IndexLog {
  private final Sql sql;
  private final long firstNumber;
  private long lastNumber;

  /** The latest version of each user's index that this transaction has changed. */
  private final Map<Long, Long> versions = new HashMap<>();

  private final Set<Long> touched = new HashSet<>();

  IndexLog(Sql sql) throws SQLException {
    this.sql = sql;
    this.firstNumber = Counters.get(sql, Counters.SEQUENCE);
    this.lastNumber = firstNumber;
  }

  /** The id for a new entry. */
  long added(long userId, boolean indexed) throws SQLException {
    return indexed ? nextVersion(userId) : ++lastNumber;
  }

  void removed(long id, Address address) throws SQLException {
    sql.update(
        "INSERT INTO removals VALUES(?, ?, ?, ?, 0)",
        address.userId(),
        nextVersion(address.userId()),
        id,
        Urls.identity(address.url()));
  }

  private long nextVersion(long userId) throws SQLException {
    if (!versions.containsKey(userId)) {
      sql.update(
          "INSERT OR IGNORE INTO indexes VALUES(?, ?, 0, NULL, 0, 0, 0, 0)", userId, ++lastNumber);
      touched.add(userId);
    }
    versions.put(userId, ++lastNumber);
    return lastNumber;
  }

  /**
   * Records that a document was <em>withdrawn</em>: it was removed, rather than replaced by a new
   * version. A merge must then erase its old versions from the segment's files.
   */
  void withdraw(long userId, String url) throws SQLException {
    if (sql.update(
            "UPDATE removals INDEXED BY removals_by_url SET withdrawn = 1 WHERE url = ? AND shelf = ?",
            Urls.identity(url),
            userId)
        > 0) {
      touched.add(userId);
    }
  }

  /** The same for all users, and all URLs in a {@link Spellings#range}. */
  void withdrawBelow(Object[] range) throws SQLException {
    sql.update("UPDATE removals SET withdrawn = 1 WHERE " + Spellings.BELOW, range);
  }

  /**
   * Makes a segment the user's current one; with no name, the user has none. Does nothing if the
   * index that it was built from has been cleared since.
   */
  void list(IndexState from, @Nullable String segment, long upTo, long documents, long bytes)
      throws SQLException {
    if (sql.update(
            "UPDATE indexes SET epoch = ?, segment = ?, upto = ?, documents = ?, bytes = ? WHERE shelf = ? AND epoch = ?",
            ++lastNumber,
            segment,
            upTo,
            documents,
            bytes,
            from.userId(),
            from.epoch())
        > 0) {
      sql.update(
          "DELETE FROM removals WHERE shelf = ? AND version <= ?", from.userId(), from.version());
    }
  }

  /** What the segments' files will take once their removed documents are merged away. */
  long liveBytes() throws SQLException {
    return sql.number(
        """
        SELECT sum(bytes * (1 - (SELECT count(*) FROM removals WHERE shelf = indexes.shelf AND id <= upto) * 1.0 / documents))
        FROM indexes WHERE documents > 0
        """);
  }

  /** The users whose indexes may need a merge now. */
  Set<Long> touched() {
    return touched;
  }

  /** Called last before the commit. */
  void finish() throws SQLException {
    for (Map.Entry<Long, Long> userId : versions.entrySet()) {
      sql.update(
          "UPDATE indexes SET version = ?, changed = ? WHERE shelf = ?",
          userId.getValue(),
          System.currentTimeMillis(),
          userId.getKey());
    }
    if (lastNumber != firstNumber) {
      Counters.set(sql, Counters.SEQUENCE, lastNumber);
    }
  }

  /** Forgets all indexes. Their files are then listed nowhere, and so get deleted. */
  void clear() throws SQLException {
    versions.clear();
    sql.script("DELETE FROM indexes; DELETE FROM removals");
  }
}
