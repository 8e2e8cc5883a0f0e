package dev.podwalk.internal.cache;

import dev.podwalk.internal.segment.SegmentFile;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Stream;

/**
 * The segments' files, which lie beside the database. Only the holder of the {@link #lease} makes
 * or deletes any. A segment is written in a work folder, and moved out of it when it is whole.
 */
final class SegmentFolder {
  /** A segment that is being written to {@code path}, and a folder for its temporary files. */
  record Draft(String name, Path path, Path scratch) {}

  final ProcessLock lease;
  private final Folder folder;
  private final Database database;

  SegmentFolder(Folder folder, Database database) {
    this.folder = folder;
    this.database = database;
    this.lease = folder.lease();
  }

  SegmentFile open(String name) throws IOException {
    if (!name.matches(Folder.INDEX_PREFIX + "[-0-9a-f]+")) {
      throw new IOException("no segment has the name " + name);
    }
    return SegmentFile.open(folder.path.resolve(name));
  }

  Draft newDraft(long userId) throws IOException {
    String name =
        "%s%016x-%016x"
            .formatted(Folder.INDEX_PREFIX, userId, ThreadLocalRandom.current().nextLong());
    Path work = folder.emptyWorkFolder();
    return new Draft(name, work.resolve(name), Files.createDirectory(work.resolve("scratch")));
  }

  /** Moves a draft's files beside the database, and returns their size. */
  long publish(Draft draft) throws IOException {
    long bytes = 0;
    for (Path file : SegmentFile.files(draft.path())) {
      bytes += Files.size(file);
      folder.moveIn(file, folder.path.resolve(file.getFileName()));
    }
    return bytes;
  }

  /** Deletes the files that the database does not list. A query that has mapped one keeps it. */
  void sweep() throws SQLException, IOException {
    for (Path file : unlisted()) {
      try {
        Folder.delete(file);
      } catch (AccessDeniedException mapped) {
        // Windows keeps a mapped file. A later sweep deletes it.
      }
    }
  }

  void sweepIfFree() throws SQLException {
    try {
      Runnable release = unlisted().isEmpty() ? null : lease.tryTake();
      if (release != null) {
        try {
          sweep();
        } finally {
          release.run();
        }
      }
    } catch (IOException e) {
      // Leftovers do no harm to answers, and the next merge tries again.
    }
  }

  private List<Path> unlisted() throws SQLException, IOException {
    if (database.isRetired()) {
      // The files may belong to the next generation.
      return List.of();
    }
    List<String> listed =
        database.read(
            sql ->
                sql.list(
                    "SELECT segment FROM indexes WHERE segment NOT NULL", row -> Sql.text(row, 1)));
    return Stream.concat(
            Folder.list(folder.path, Folder.INDEX_PREFIX).stream(),
            Folder.list(folder.path, Folder.WORK).stream())
        .filter(file -> listed.stream().noneMatch(file.getFileName().toString()::startsWith))
        .toList();
  }
}
