package dev.podwalk.internal.cache;

import dev.podwalk.internal.base.file.OwnerOnly;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Consumer;

/**
 * Brings a folder of format 1 to this format. The tables are copied into a new file in the work
 * folder, which takes its place by one rename. So a kill leaves either the old file or the new one.
 */
final class Migration {
  private static final int ENTRIES_A_STEP = 2000;

  private Migration() {}

  /** Does nothing if the folder has this format already, but for deleting the older files. */
  static void runIfNeeded(Folder folder, Consumer<String> listener)
      throws IOException, SQLException, InterruptedException {
    if (folder.generationOf(1).isEmpty()) {
      return;
    }
    Runnable release = folder.lease().await();
    try {
      OptionalInt generation = folder.generationOf(1);
      if (generation.isPresent() && folder.generationOf(Folder.FORMAT).isEmpty()) {
        migrate(folder, generation.getAsInt(), listener);
      }
      folder.deleteFormat(1);
    } finally {
      try {
        Folder.delete(folder.path.resolve(Folder.WORK));
      } finally {
        release.run();
      }
    }
  }

  private static void migrate(Folder folder, int generation, Consumer<String> progress)
      throws IOException, SQLException {
    Path oldFile = folder.file(1, generation);
    Path draft =
        Files.createFile(folder.emptyWorkFolder().resolve("database"), OwnerOnly.file(folder.path));
    try (var old = new Sql(oldFile)) {
      // Keeps a running process of release 0.2.0 from making a write that would be left behind.
      old.script("BEGIN IMMEDIATE");
      if (old.number("PRAGMA user_version") != 1) {
        return;
      }
      progress.accept("upgrading the cache in " + folder.path + " to format " + Folder.FORMAT);
      try (var sql = new Sql(draft)) {
        sql.script(
            "PRAGMA auto_vacuum=INCREMENTAL; PRAGMA journal_mode=OFF; PRAGMA cache_size=-16384");
        sql.update("ATTACH ? AS old", oldFile.toUri().toString());
        sql.script("BEGIN;" + Database.SCHEMA);
        copy(sql, progress);
        sql.script("COMMIT; DETACH old; PRAGMA journal_mode=WAL");
      }
      folder.moveIn(draft, folder.file(generation));
    } catch (SQLException e) {
      if (!Sql.isDamage(e)) {
        throw e;
      }
      folder.deleteFormat(1);
      throw e;
    }
  }

  private static void copy(Sql sql, Consumer<String> progress) throws SQLException {
    for (String table : List.of("shelves", "logins", "unindexed", "crawls", "notes")) {
      if (sql.number("SELECT 1 FROM old.sqlite_master WHERE name = ?", table) == 1) {
        sql.script("INSERT INTO main.%1$s SELECT * FROM old.%1$s".formatted(table));
      }
    }
    long lastId = sql.number("SELECT max(id) FROM old.entries");
    for (long done = 0; done < lastId; ) {
      long next =
          sql.number(
              "SELECT max(id) FROM (SELECT id FROM old.entries WHERE id > ? ORDER BY id LIMIT ?)",
              done,
              ENTRIES_A_STEP);
      if (next <= done) {
        throw Sql.damage("its entries are out of order");
      }
      sql.update(
          "INSERT INTO main.entries SELECT * FROM old.entries WHERE id > ? AND id <= ?",
          done,
          next);
      sql.update(
          "INSERT INTO main.bodies SELECT * FROM old.bodies WHERE id > ? AND id <= ?", done, next);
      if (next < lastId && 10 * next / lastId > 10 * done / lastId) {
        progress.accept("upgrading the cache: " + 100 * next / lastId + "%");
      }
      done = next;
    }
    Spellings.addAll(sql);
    Counters.set(sql, Counters.SEQUENCE, lastId + 1);
    sql.update(
        "INSERT INTO indexes SELECT shelf, ?, max(id), NULL, 0, 0, 0, 0 FROM main.entries WHERE indexed GROUP BY shelf",
        lastId + 1);
  }
}
