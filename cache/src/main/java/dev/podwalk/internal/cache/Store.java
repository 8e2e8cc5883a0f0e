package dev.podwalk.internal.cache;

import dev.podwalk.internal.base.url.Urls;
import java.sql.SQLException;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** An open database with its writer, and the writes that readers must see before they are made. */
final class Store implements AutoCloseable {
  /** Equal for all spellings of a URL. */
  record Place(long shelf, String url) {
    Place {
      url = Urls.identity(url);
    }
  }

  /** The latest write to a URL that still waits. A removal has no entry. */
  record Unwritten(@Nullable EncodedResponse entry) {}

  final Database database;
  final WriteQueue writes;
  final Map<Place, Unwritten> unwritten = new ConcurrentHashMap<>();

  /** The crawls that were begun here, and since which no write has failed. */
  final Set<Place> crawling = ConcurrentHashMap.newKeySet();

  /** Tells this process's crawls from those of others. */
  final long runner = ThreadLocalRandom.current().nextLong() | 1;

  private final AtomicInteger indexWrites = new AtomicInteger();

  Store(Database database, long limit, Consumer<Throwable> writeFailures) {
    this.database = database;
    this.writes =
        new WriteQueue(
            database,
            limit,
            failure -> {
              crawling.clear();
              writeFailures.accept(failure);
            });
  }

  /** Queues a write that lookups in the index wait for. */
  CompletableFuture<?> change(long weight, WriteQueue.Change change) {
    indexWrites.incrementAndGet();
    return writes.add(weight, change).thenRun(indexWrites::decrementAndGet);
  }

  /** The same, for a write that replaces or removes what is stored for a URL. */
  void change(Place place, @Nullable EncodedResponse entry, long weight, WriteQueue.Change change) {
    var write = new Unwritten(entry);
    unwritten.put(place, write);
    var unused =
        change(weight, change)
            .thenRun(
                () ->
                    unwritten.computeIfPresent(
                        place, (key, latest) -> isSame(latest, write) ? null : latest));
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
    writes.close();
    database.close();
  }
}
