package dev.podwalk.internal.cache;

import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.web.index.CrawledArea;
import java.io.IOException;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * An open database with its {@link WriteQueue}. It also keeps the writes that still wait in the
 * queue, so that readers see them at once.
 */
final class OpenDatabase implements AutoCloseable {
  /** One user's document. It is equal for all spellings of the URL. */
  record UserUrl(long userId, String url) {
    UserUrl {
      url = Urls.identity(url);
    }
  }

  /** The latest write to a URL that still waits. A removal has no entry. */
  record Unwritten(@Nullable EncodedResponse entry) {}

  final Database database;
  final WriteQueue writes;
  final SegmentFolder segments;
  final MergeScheduler merges;
  final Consumer<String> progress;
  final Map<UserUrl, Unwritten> unwritten = new ConcurrentHashMap<>();

  /** The crawls that were begun here, and since which no write has failed. */
  final Set<UserUrl> crawling = ConcurrentHashMap.newKeySet();

  /** Tells this process's crawls from those of others. */
  final long runner = ThreadLocalRandom.current().nextLong() | 1;

  /** By the user's id. */
  final TableMemo<Long, CrawledArea> crawled = new TableMemo<>("crawls");

  /** By the user's id. */
  final TableMemo<Long, List<String>> unindexed = new TableMemo<>("unindexed");

  /** By the user's id and the note's name. */
  final TableMemo<Map.Entry<Long, String>, Optional<String>> notes = new TableMemo<>("notes");

  private final AtomicInteger indexWrites = new AtomicInteger();

  private final Map<Long, CurrentIndex> indexes = new ConcurrentHashMap<>();
  private final SqliteCache cache;

  OpenDatabase(SqliteCache cache, Database database) {
    this.cache = cache;
    this.database = database;
    this.progress = cache.progress;
    this.segments = new SegmentFolder(cache.folder, database);
    this.merges =
        new MergeScheduler(this, failure -> cache.report("could not write its index", failure));
    this.writes =
        new WriteQueue(
            database,
            cache.limit,
            failure -> {
              crawling.clear();
              cache.report("could not be written", failure);
            },
            merges::consider);
  }

  CurrentIndex index(long userId) {
    return indexes.computeIfAbsent(userId, id -> new CurrentIndex(this, id));
  }

  /** Removes entries that fail their checksums, and warns of them. */
  void removeDamaged(List<Long> ids) throws IOException {
    WriteQueue.Change removal =
        transaction -> {
          for (long id : ids) {
            transaction.removeDamaged(id).ifPresent(cache::reportDamaged);
          }
        };
    if (!ids.isEmpty() && !writes.commit(removal)) {
      throw new IOException("a damaged document could not be removed");
    }
  }

  /** Queues a write that lookups in the index wait for. */
  CompletableFuture<?> change(long weight, WriteQueue.Change change) {
    indexWrites.incrementAndGet();
    return writes.add(weight, change).thenRun(indexWrites::decrementAndGet);
  }

  /** The same, for a write that replaces or removes what is stored for a URL. */
  void change(
      UserUrl userUrl, @Nullable EncodedResponse entry, long weight, WriteQueue.Change change) {
    var write = new Unwritten(entry);
    unwritten.put(userUrl, write);
    var unused =
        change(weight, change)
            .thenRun(
                () ->
                    unwritten.computeIfPresent(
                        userUrl, (key, latest) -> isSame(latest, write) ? null : latest));
  }

  @SuppressWarnings(
      "ReferenceEquality") // Two removals are equal, and only the later one may end the wait.
  private static boolean isSame(Unwritten first, Unwritten second) {
    return first == second;
  }

  /** Reads after all changes so far. */
  <T> T read(Sql.Work<T> work) throws SQLException {
    if (indexWrites.get() > 0) {
      writes.hurry().join();
    }
    return database.read(work);
  }

  @Override
  public void close() {
    writes.hurry().join();
    merges.close();
    writes.close();
    database.close();
  }
}
