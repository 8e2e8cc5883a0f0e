package dev.podwalk.internal.cache;

import java.sql.SQLException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Remembers what was read from one table until any process changes that table. Each query asks for
 * its user's notes and crawls, which are large after a sync of many pods. Thread-safe.
 */
final class TableMemo<K, V> {
  private record Reading<V>(long changes, V value) {}

  private final String table;
  private final Map<K, Reading<V>> readings = new ConcurrentHashMap<>();

  /** The table must be one whose changes {@link Counters} counts. */
  TableMemo(String table) {
    this.table = table;
  }

  V get(Sql sql, K key, Sql.Work<V> read) throws SQLException {
    // Counted first, so that a change in between makes the next call read again.
    long changes = Counters.get(sql, table);
    Reading<V> known = readings.get(key);
    if (known == null || known.changes() != changes) {
      known = new Reading<>(changes, read.run(sql));
      readings.put(key, known);
    }
    return known.value();
  }
}
