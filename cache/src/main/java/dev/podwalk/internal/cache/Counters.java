package dev.podwalk.internal.cache;

import java.sql.SQLException;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The table of named counters for the whole cache. A counter that was never set is zero. */
final class Counters {
  /** The last number given to an entry, a removal or an epoch. */
  static final String SEQUENCE = "sequence";

  /** The limit in bytes that a sync or a crawl was given. */
  static final String LIMIT = "limit";

  /** 1 once {@link OutdatedCopies} has nothing left to find. */
  static final String OUTDATED_MARKED = "outdated marked";

  private Counters() {}

  static long get(Sql sql, String name) throws SQLException {
    return sql.number("SELECT value FROM counters WHERE name = ?", name);
  }

  static void set(Sql sql, String name, long value) throws SQLException {
    sql.update("REPLACE INTO counters VALUES(?, ?)", name, value);
  }

  /** The SQL for triggers that count each change to a table, in a counter with the table's name. */
  static String countingChangesTo(String table) {
    return "INSERT INTO counters VALUES('%s', 0);".formatted(table)
        + Stream.of("INSERT", "UPDATE", "DELETE")
            .map(
                change ->
                    "CREATE TRIGGER %1$s_%2$s AFTER %2$s ON %1$s BEGIN UPDATE counters SET value = value + 1 WHERE name = '%1$s'; END;"
                        .formatted(table, change))
            .collect(Collectors.joining());
  }
}
