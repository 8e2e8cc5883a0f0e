package dev.podwalk.internal.cache;

import static java.util.Objects.requireNonNull;

import dev.podwalk.internal.base.file.OwnerOnly;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * A lock that one thread of one process holds. The operating system releases it when that process
 * ends, however it ends.
 */
final class ProcessLock {
  private static final int PAUSE_MILLIS = 20;

  /**
   * The locks of this process. Under POSIX, closing any channel to a file releases them, so such a
   * file is never opened a second time.
   */
  private static final Map<Path, FileChannel> HELD = new HashMap<>();

  private final Folder folder;
  private final String name;

  ProcessLock(Folder folder, String name) {
    this.folder = folder;
    this.name = name;
  }

  /** Returns what releases the lock, or null if another holds it. */
  @Nullable Runnable tryTake() throws IOException {
    Path file = file();
    return tryTake(file) ? () -> release(file) : null;
  }

  /**
   * The same, but tries for half a second. A query holds a lock for a moment, to see whether it is
   * free.
   */
  @Nullable Runnable takeSoon() {
    try {
      Runnable release = tryTake();
      for (int waited = 0; release == null && waited < 500; waited += PAUSE_MILLIS) {
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(PAUSE_MILLIS));
        release = tryTake();
      }
      return release;
    } catch (IOException e) {
      throw folder.unusable(name + " cannot be locked: " + e);
    }
  }

  /** Waits for the lock, and returns what releases it. */
  Runnable await() throws IOException, InterruptedException {
    Runnable release = tryTake();
    for (; release == null; release = tryTake()) {
      Thread.sleep(PAUSE_MILLIS);
    }
    return release;
  }

  private static synchronized boolean tryTake(Path file) throws IOException {
    if (HELD.containsKey(file)) {
      return false;
    }
    FileChannel channel =
        FileChannel.open(
            file,
            Set.of(StandardOpenOption.CREATE, StandardOpenOption.WRITE),
            OwnerOnly.file(requireNonNull(file.getParent())));
    FileLock lock = null;
    try {
      lock = channel.tryLock();
    } finally {
      if (lock == null) {
        channel.close();
      } else {
        HELD.put(file, channel);
      }
    }
    return lock != null;
  }

  private static synchronized void release(Path file) {
    try {
      requireNonNull(HELD.remove(file)).close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  boolean isHeld() {
    try {
      return isHeld(file());
    } catch (IOException cannotTell) {
      return false;
    }
  }

  private static synchronized boolean isHeld(Path file) throws IOException {
    if (HELD.containsKey(file)) {
      return true;
    } else if (!Files.exists(file)) {
      return false;
    }
    try (FileChannel channel = FileChannel.open(file, StandardOpenOption.READ)) {
      return channel.tryLock(0, Long.MAX_VALUE, /* shared= */ true) == null;
    }
  }

  private Path file() throws IOException {
    return folder.path.toRealPath().resolve(name);
  }
}
