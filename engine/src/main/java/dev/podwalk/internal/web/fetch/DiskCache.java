package dev.podwalk.internal.web.fetch;

import dev.podwalk.PodwalkException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.ServiceLoader;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A folder that keeps responses between runs. The module {@code cache} implements it. Thread-safe,
 * and several processes may have the same folder open.
 */
public interface DiskCache extends AutoCloseable {
  long DEFAULT_LIMIT = 4L << 30;

  /** An empty file that is in the folder from the first sync until the cache is cleared. */
  String REPLICA_MARKER = "podwalk-replica";

  /** Found by {@link ServiceLoader}. */
  interface Provider {
    DiskCache open(Path folder, long limit, Consumer<String> progress);
  }

  /**
   * A login whose WebID only its provider can tell, so that the cache remembers it for offline use.
   */
  interface Login {
    /** Tells this login from others, and holds no secret. */
    String name();

    /** The WebID, if no request is needed to tell it. */
    @Nullable String knownWebId();
  }

  /** {@code webId} is null for the anonymous user. */
  record Identity(@Nullable String webId, long documents) {}

  /** A URL that a finished crawl covers. */
  record Crawl(@Nullable String webId, String url, Instant finished) {}

  /** {@code documents} counts RDF documents, and {@code bytes} is the size of the files. */
  record Info(
      int format, long documents, long bytes, List<Crawl> crawls, List<Identity> identities) {}

  /**
   * Makes the folder if need be, and goes on opening it in the background.
   *
   * @throws PodwalkException if it cannot be used, or the module is missing
   */
  static DiskCache open(Path folder, long limit) {
    return open(folder, limit, line -> {});
  }

  /**
   * The same. {@code progress} gets a line now and then while a migration or a merge takes long.
   */
  static DiskCache open(Path folder, long limit, Consumer<String> progress) {
    return ServiceLoader.load(Provider.class, DiskCache.class.getClassLoader())
        .findFirst()
        .orElseThrow(
            () ->
                new PodwalkException(
                    "a cache directory needs the artifact dev.podwalk:cache. Add it to the dependencies"))
        .open(folder, limit, progress);
  }

  /**
   * Opens a folder that has been used as a cache, and evicts nothing from it.
   *
   * @throws PodwalkException if it holds no cache, or cannot be used
   */
  static DiskCache openExisting(Path folder) {
    return openExisting(folder, line -> {});
  }

  /** The same, with progress as in {@link #open(Path, long, Consumer)}. */
  static DiskCache openExisting(Path folder, Consumer<String> progress) {
    String[] files = folder.toFile().list((parent, name) -> name.startsWith("podwalk-v"));
    if (files == null || files.length == 0) {
      throw new PodwalkException(
          "there is no cache in " + folder + ". Fill one with podwalk sync or podwalk crawl");
    }
    return open(folder, Long.MAX_VALUE, progress);
  }

  /** Whether anybody has synced into a folder. This opens no database. */
  static boolean hasReplica(Path folder) {
    return Files.exists(folder.resolve(REPLICA_MARKER));
  }

  /** Whether anybody has synced into this folder. */
  boolean hasReplica();

  /** A view for one query or crawl of what one user has stored. Null is the anonymous user. */
  UserCache userCache(@Nullable String webId);

  Info info();

  /**
   * Removes, for all users, what is stored under URLs with this prefix, and ends the coverage of
   * the crawls that this touches. Returns how many RDF documents went.
   */
  long clear(String prefix);

  /**
   * Removes a URL for all users, and marks it as {@linkplain DocumentIndex#unindexed unindexed}
   * until it is read again. Waits for the write.
   */
  void invalidate(String url);

  void rememberWebId(Login login, String webId);

  @Nullable String webIdOf(Login login);

  /** Waits until all writes so far have been made, or have failed. */
  void flush();

  /** The same, but for no longer than {@code patience}. */
  void flush(Duration patience);

  /** Makes the writes that still wait. */
  @Override
  void close();
}
