package dev.podwalk.internal.cache;

import java.io.IOException;
import java.nio.file.Files;
import java.sql.SQLException;
import java.util.Deque;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.locks.LockSupport;

/** One generation of the SQLite file, and the connections to it. Thread-safe. */
final class Database implements AutoCloseable {
  /**
   * Bodies have a table of their own, so that a 304 and a lookup in the index touch small rows. A
   * crawl's {@code runner} is 0 once it has finished. {@link IndexState} explains {@code indexes},
   * and {@link RemovalRecord} {@code removals}.
   */
  static final String SCHEMA =
      """
      CREATE TABLE shelves(id INTEGER PRIMARY KEY, webid TEXT NOT NULL);
      CREATE TABLE logins(name INTEGER PRIMARY KEY, webid TEXT NOT NULL);
      CREATE TABLE entries(id INTEGER PRIMARY KEY, shelf INTEGER, url TEXT, variant TEXT,
        indexed INTEGER, validator INTEGER, confirmed INTEGER, head BLOB);
      CREATE UNIQUE INDEX entries_by_url ON entries(url, shelf, variant);
      CREATE INDEX entries_by_age ON entries(shelf, confirmed) WHERE indexed;
      CREATE INDEX entries_by_shelf ON entries(shelf) WHERE indexed;
      CREATE TABLE bodies(id INTEGER PRIMARY KEY, body BLOB);
      CREATE TABLE unindexed(shelf INTEGER, url TEXT, PRIMARY KEY(shelf, url)) WITHOUT ROWID;
      CREATE TABLE crawls(shelf INTEGER, url TEXT, runner INTEGER, time INTEGER,
        PRIMARY KEY(shelf, url, runner)) WITHOUT ROWID;
      CREATE TABLE spellings(identity TEXT, url TEXT, PRIMARY KEY(identity, url)) WITHOUT ROWID;
      CREATE TABLE notes(shelf INTEGER, name TEXT, text TEXT, PRIMARY KEY(shelf, name));
      CREATE TABLE indexes(shelf INTEGER PRIMARY KEY, epoch INTEGER, version INTEGER, segment TEXT,
        upto INTEGER, documents INTEGER, bytes INTEGER, changed INTEGER);
      CREATE TABLE removals(shelf INTEGER, version INTEGER, id INTEGER, url TEXT, withdrawn INTEGER,
        PRIMARY KEY(shelf, version)) WITHOUT ROWID;
      CREATE INDEX removals_by_url ON removals(url);
      CREATE TABLE counters(name TEXT PRIMARY KEY, value INTEGER) WITHOUT ROWID;
      """
          + Counters.countingChangesTo("crawls")
          + Counters.countingChangesTo("unindexed")
          + Counters.countingChangesTo("notes")
          + "PRAGMA user_version="
          + Folder.FORMAT;

  private static final int BUSY = 5;
  private static final int TRIES = 200;

  private final Folder folder;
  private final int generation;
  private final Deque<Sql> idle = new ConcurrentLinkedDeque<>();
  private volatile boolean closed;
  private volatile boolean damaged;

  Database(Folder folder) throws IOException {
    this.folder = folder;
    this.generation = folder.latestGeneration();
  }

  /** Makes the tables of a new file. One that has them is not locked. */
  void prepare() throws SQLException {
    for (int tries = 1; ; tries++) {
      try {
        read(this::createTables);
        return;
      } catch (SQLException e) {
        // SQLite does not wait for a lock when it changes to a write-ahead log.
        if ((e.getErrorCode() & 0xFF) != BUSY || tries == TRIES) {
          throw e;
        }
        LockSupport.parkNanos(10_000_000);
      }
    }
  }

  /** Returns whether the file was new. */
  private boolean createTables(Sql sql) throws SQLException {
    long format = sql.number("PRAGMA user_version");
    if (format == 0) {
      sql.script(
          "PRAGMA synchronous=NORMAL; PRAGMA auto_vacuum=INCREMENTAL; PRAGMA journal_mode=WAL; BEGIN IMMEDIATE");
      if (sql.number("PRAGMA user_version") == 0) {
        sql.script(SCHEMA);
        Counters.set(sql, Counters.OUTDATED_MARKED, 1);
      }
      sql.script("COMMIT");
    } else if (format != Folder.FORMAT) {
      throw Sql.damage("its format is not the one in its name");
    }

    return format == 0;
  }

  /** Lends a connection. Any number of threads may read at once. */
  <T> T read(Sql.Work<T> work) throws SQLException {
    if (damaged) {
      throw Sql.damage("it was found damaged");
    }
    Sql sql = idle.pollFirst();
    boolean reusable = false;
    try {
      sql = sql == null ? connect() : sql;
      T result = work.run(sql);
      reusable = true;
      return result;
    } catch (SQLException e) {
      noteFailure(e);
      throw e;
    } finally {
      if (sql != null && reusable) {
        idle.addFirst(sql);
      } else if (sql != null) {
        sql.close();
      }
      if (closed) {
        close();
      }
    }
  }

  /** As {@link #read}, and all statements see the same moment. */
  <T> T snapshot(Sql.Work<T> work) throws SQLException {
    return read(
        sql -> {
          sql.update("BEGIN");
          T result = work.run(sql);
          sql.update("COMMIT");
          return result;
        });
  }

  Sql connect() throws SQLException {
    return new Sql(folder.file(generation));
  }

  /**
   * If a failure shows that the file is damaged, starts the next generation. Processes that start
   * later use that one too.
   */
  void noteFailure(SQLException failure) {
    if (Sql.isDamage(failure)) {
      try {
        folder.create(generation + 1);
      } catch (IOException e) {
        failure.addSuppressed(e);
      }
      damaged = true;
    }
  }

  boolean isDamaged() {
    return damaged;
  }

  /** Whether this or another process has begun the next generation. */
  boolean isRetired() {
    return damaged
        || Files.exists(folder.file(generation + 1))
        || !Files.exists(folder.file(generation));
  }

  @Override
  public void close() {
    closed = true;
    for (Sql sql = idle.poll(); sql != null; sql = idle.poll()) {
      sql.close();
    }
  }
}
