package dev.podwalk.internal.cache;

import static java.util.Objects.requireNonNull;

import dev.podwalk.PodwalkException;
import dev.podwalk.internal.base.file.OwnerOnly;
import dev.podwalk.internal.web.fetch.DiskCache;
import dev.podwalk.internal.web.fetch.UserCache;
import dev.podwalk.internal.web.http.Web;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The cache in one folder. It opens in the background, and anew after damage. */
final class SqliteCache implements DiskCache {
  /** A failure of the cache. {@code number} counts those so far. */
  record Trouble(long number, String warning) {}

  final Folder folder;
  final long limit;
  final Consumer<String> progress;
  private final AtomicReference<Trouble> trouble = new AtomicReference<>(new Trouble(0, ""));
  private CompletableFuture<Optional<OpenDatabase>> opening;
  private boolean closed;

  /** The number of the last failure that a query has reported. */
  private volatile long told;

  SqliteCache(Folder folder, long limit, Consumer<String> progress) {
    this.progress = progress;
    this.folder = folder;
    this.limit = limit;
    this.opening =
        CompletableFuture.supplyAsync(
            this::open, task -> Web.daemons("podwalk-cache-open").newThread(task).start());
  }

  /** Opens the database. Empty if that fails, as on a full disk. */
  private Optional<OpenDatabase> open() {
    NativeLibrary.locate();
    for (int tries = 0; tries < 2; tries++) {
      try {
        Migration.runIfNeeded(folder, progress);
        var database = new Database(folder);
        database.prepare();
        database.read(OutdatedCopies::markOnce);
        var opened = new OpenDatabase(this, database);
        opened.merges.recover();
        return Optional.of(opened);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        report("could not be opened", e);
      } catch (SQLException | IOException | PodwalkException | LinkageError e) {
        report("could not be opened", e);
      }
    }
    return Optional.empty();
  }

  private synchronized Optional<OpenDatabase> opened() {
    if (closed) {
      throw new IllegalStateException("the cache is closed");
    }
    Optional<OpenDatabase> opened = opening.join();
    if (opened.isEmpty() || opened.get().database.isRetired()) {
      opened.ifPresent(OpenDatabase::close);
      opening = CompletableFuture.completedFuture(open());
    }
    return opening.join();
  }

  private OpenDatabase requireOpened() {
    return opened().orElseThrow(this::failure);
  }

  void report(String what, Throwable cause) {
    boolean damage = cause instanceof SQLException failure && Sql.isDamage(failure);
    report((damage ? "is damaged, and starts anew" : what) + ": " + cause.getMessage());
  }

  void report(String what) {
    trouble.updateAndGet(last -> new Trouble(last.number() + 1, describe(what)));
  }

  void reportDamaged(String url) {
    report("had a damaged copy of " + url + ", which was removed");
  }

  String describe(String what) {
    return "the cache in " + folder.path + " " + what;
  }

  /** The latest trouble, as an error. */
  PodwalkException failure() {
    return new PodwalkException(requireNonNull(trouble.get()).warning());
  }

  /** The latest trouble, if it came after so many. */
  Optional<String> troubleAfter(long number) {
    Trouble latest = requireNonNull(trouble.get());
    told = latest.number();
    return latest.number() > number ? Optional.of(latest.warning()) : Optional.empty();
  }

  @Override
  public UserCache userCache(@Nullable String webId) {
    long earlier = told;
    return new SqliteUserCache(this, opened().orElse(null), Owner.of(webId), earlier);
  }

  @Override
  public boolean hasReplica() {
    return DiskCache.hasReplica(folder.path);
  }

  /** Held by the one process that keeps a user's replica fresh. */
  ProcessLock syncLock(Owner owner) {
    return new ProcessLock(folder, "podwalk-sync-" + Long.toHexString(owner.id()) + ".lock");
  }

  /** Whether the limit is one that somebody chose, which then holds for later runs too. */
  boolean hasChosenLimit() {
    return limit != DEFAULT_LIMIT && limit != Long.MAX_VALUE;
  }

  void markReplica() {
    try {
      Files.createFile(folder.path.resolve(REPLICA_MARKER), OwnerOnly.file(folder.path));
    } catch (FileAlreadyExistsException marked) {
      // An earlier sync has made it.
    } catch (IOException e) {
      report("could not be written", e);
      throw failure();
    }
  }

  @Override
  public Info info() {
    return read(
        sql -> {
          List<Identity> identities =
              sql.list(
                  "SELECT nullif(webid, ''), (SELECT count(*) FROM entries WHERE shelf = shelves.id AND indexed) FROM shelves ORDER BY webid",
                  row -> new Identity(row.getString(1), row.getLong(2)));
          List<DiskCache.Crawl> crawls =
              sql.list(
                  "SELECT nullif(webid, ''), url, time FROM crawls JOIN shelves ON id = shelf WHERE runner = 0 ORDER BY webid, url",
                  row ->
                      new DiskCache.Crawl(
                          row.getString(1),
                          Sql.text(row, 2),
                          Instant.ofEpochMilli(row.getLong(3))));
          return new Info(
              Folder.FORMAT,
              identities.stream().mapToLong(Identity::documents).sum(),
              folder.bytes(),
              crawls,
              identities);
        });
  }

  @Override
  public long clear(String prefix) {
    var removed = new AtomicLong();
    commit(transaction -> removed.set(transaction.clear(prefix)));
    if (prefix.isEmpty()) {
      var unused = folder.path.resolve(REPLICA_MARKER).toFile().delete();
    }
    try {
      requireOpened().merges.purge();
    } catch (SQLException | IOException e) {
      report("could not be cleared from its index", e);
      throw failure();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException();
    }
    // The log still holds what was cleared.
    read(sql -> sql.number("PRAGMA wal_checkpoint(TRUNCATE)"));
    return removed.get();
  }

  @Override
  public void invalidate(String url) {
    commit(transaction -> transaction.invalidate(url));
  }

  @Override
  public void rememberWebId(Login login, String webId) {
    OpenDatabase opened = opened().orElse(null);
    try {
      // Each query with a login calls this, so write only if the WebID is new.
      if (opened != null
          && !opened.database.read(sql -> webIdOf(sql, login)).equals(Optional.of(webId))) {
        var unused =
            opened.writes.add(
                0,
                transaction ->
                    transaction.sql.update(
                        "REPLACE INTO logins VALUES(?, ?)", Owner.digest(login.name()), webId));
      }
    } catch (SQLException e) {
      report("could not be read", e);
    }
  }

  @Override
  public @Nullable String webIdOf(Login login) {
    return read(sql -> webIdOf(sql, login)).orElse(null);
  }

  private static Optional<String> webIdOf(Sql sql, Login login) throws SQLException {
    return sql.first(
        "SELECT webid FROM logins WHERE name = ?",
        row -> Sql.text(row, 1),
        Owner.digest(login.name()));
  }

  private <T> T read(Sql.Work<T> work) {
    flush();
    try {
      return requireOpened().read(work);
    } catch (SQLException e) {
      report("could not be read", e);
      throw failure();
    }
  }

  /**
   * Commits a change. If the database turns out to be damaged, that is no failure, since an empty
   * one replaces it.
   */
  private void commit(WriteQueue.Change change) {
    OpenDatabase opened = requireOpened();
    if (!opened.writes.commit(change)
        && !(opened.database.isDamaged() && requireOpened().writes.commit(change))) {
      throw failure();
    }
  }

  @Override
  public void flush() {
    hurry().join();
  }

  @Override
  public void flush(Duration patience) {
    try {
      hurry().get(patience.toNanos(), TimeUnit.NANOSECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } catch (ExecutionException | TimeoutException e) {
      // The writer goes on, and a failure is told to the next query.
    }
  }

  private synchronized CompletableFuture<Boolean> hurry() {
    return opening
        .join()
        .map(opened -> opened.writes.hurry())
        .orElseGet(() -> CompletableFuture.completedFuture(false));
  }

  @Override
  public synchronized void close() {
    closed = true;
    opening.join().ifPresent(OpenDatabase::close);
  }
}
