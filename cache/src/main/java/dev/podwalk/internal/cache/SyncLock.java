package dev.podwalk.internal.cache;

import static java.util.Objects.requireNonNull;

import dev.podwalk.PodwalkException;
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

/**
 * The lock of the one process that keeps a user's replica fresh. The operating system releases it
 * when that process ends, however it ends.
 */
final class SyncLock {
  private static final int TRIES = 25;

  /**
   * The locks of this process. Under POSIX, closing any channel to a file releases them, so such a
   * file is never opened a second time.
   */
  private static final Map<Path, FileChannel> HELD = new HashMap<>();

  private final Folder folder;
  private final String name;

  SyncLock(Folder folder, Owner owner) {
    this.folder = folder;
    this.name = "podwalk-sync-" + Long.toHexString(owner.id()) + ".lock";
  }

  /** Returns what releases the lock. */
  Runnable take() {
    try {
      Path file = file();
      // A query holds the lock for a moment, to see whether it is free.
      for (int tries = 0; tries < TRIES; tries++) {
        if (tryTake(file)) {
          return () -> release(file);
        }
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(20));
      }
      throw new PodwalkException(
          "another sync is watching this user's replica in "
              + folder.path
              + " already. It takes up the seeds of any plain sync");
    } catch (IOException e) {
      throw folder.unusable(name + " cannot be locked: " + e);
    }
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
