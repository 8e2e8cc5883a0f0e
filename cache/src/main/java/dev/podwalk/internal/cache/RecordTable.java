package dev.podwalk.internal.cache;

import java.sql.SQLException;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The table of each user's small records, which are never evicted. */
final class RecordTable {
  private record Note(long userId, String name, String text) {}

  private RecordTable() {}

  static Optional<String> read(Sql sql, Owner owner, String name) throws SQLException {
    return sql.first(
        "SELECT text FROM notes WHERE shelf = ? AND name = ?",
        row -> Sql.text(row, 1),
        owner.id(),
        name);
  }

  static void write(Sql sql, Owner owner, String name, @Nullable String text) throws SQLException {
    if (text == null) {
      sql.update("DELETE FROM notes WHERE shelf = ? AND name = ?", owner.id(), name);
    } else {
      sql.update("INSERT OR IGNORE INTO shelves VALUES(?, ?)", owner.id(), owner.webId());
      sql.update("REPLACE INTO notes VALUES(?, ?, ?)", owner.id(), name, text);
    }
  }

  /**
   * Removes the lines that end in a URL with a prefix, so that what was cleared is not synced
   * again.
   */
  static void clear(Sql sql, String prefix) throws SQLException {
    for (Note note :
        sql.list(
            "SELECT shelf, name, text FROM notes",
            row -> new Note(row.getLong(1), Sql.text(row, 2), Sql.text(row, 3)))) {
      String rest =
          note.text()
              .lines()
              .filter(line -> !line.contains(" " + prefix))
              .collect(Collectors.joining("\n"));
      sql.update(
          "UPDATE notes SET text = ? WHERE shelf = ? AND name = ?",
          rest,
          note.userId(),
          note.name());
    }
  }
}
