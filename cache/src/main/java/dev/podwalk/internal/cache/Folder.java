package dev.podwalk.internal.cache;

import dev.podwalk.PodwalkException;
import dev.podwalk.internal.base.file.OwnerOnly;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The files of a cache. A database is named by its format and its generation. A damaged one is
 * replaced by the next generation, so that no name is used again while a process has it open.
 */
final class Folder {
  static final int FORMAT = 2;

  /** Begins the names of the segments' files. */
  static final String INDEX_PREFIX = "podwalk-index-";

  /**
   * The folder for files that are still being written. Only the holder of the {@link #lease} uses
   * it.
   */
  static final String WORK = "podwalk-work";

  private static final Pattern NAME =
      Pattern.compile("podwalk-v(\\d{1,9})-(\\d{1,9})\\.db(-wal|-shm|-journal)?");

  private record Part(Path file, int format, int generation) {}

  final Path path;

  Folder(Path path) {
    this.path = path.toAbsolutePath();
    try {
      if (Files.exists(path) && !Files.isDirectory(path)) {
        throw unusable("it is not a folder");
      }
      Files.createDirectories(this.path, OwnerOnly.folder(path));
      List<Part> parts = parts();
      for (Part part : parts) {
        checkFormat(part.format());
      }
      if (OwnerOnly.hasPermissions(path)) {
        makePrivate(parts);
      }
    } catch (IOException e) {
      throw unusable(e instanceof AccessDeniedException ? "permission denied" : e.toString());
    }
  }

  /**
   * A folder that also holds other things keeps its permissions, and only the files are private.
   */
  private void makePrivate(List<Part> parts) throws IOException {
    try (Stream<Path> files = Files.list(path)) {
      if (files.allMatch(file -> file.getFileName().toString().startsWith("podwalk-"))) {
        Files.setPosixFilePermissions(path, PosixFilePermissions.fromString("rwx------"));
      }
    }
    for (Part part : parts) {
      try {
        Files.setPosixFilePermissions(part.file(), PosixFilePermissions.fromString("rw-------"));
      } catch (NoSuchFileException e) {
        // Another process has just closed its log.
      }
    }
  }

  void checkFormat(int format) {
    if (format > FORMAT) {
      throw unusable(
          "it has format "
              + format
              + ", and this Podwalk reads format "
              + FORMAT
              + ". Upgrade Podwalk, or give another folder");
    }
  }

  PodwalkException unusable(String why) {
    return new PodwalkException("the cache in " + path + " cannot be used: " + why);
  }

  /** Returns the latest generation, whose file then exists, and deletes the earlier ones. */
  int latestGeneration() throws IOException {
    List<Part> parts = parts();
    for (Part part : parts) {
      checkFormat(part.format());
    }
    int latest = generationOf(FORMAT).orElse(1);
    create(latest);
    for (Part part : parts) {
      if (part.generation() < latest) {
        Files.deleteIfExists(part.file());
      }
    }
    return latest;
  }

  /**
   * Creates an empty, private database file. SQLite gives its write-ahead log the same permissions.
   */
  void create(int generation) throws IOException {
    try {
      Files.createFile(file(generation), OwnerOnly.file(path));
    } catch (FileAlreadyExistsException e) {
      // An earlier run or another process has made it.
    }
  }

  Path file(int generation) {
    return file(FORMAT, generation);
  }

  Path file(int format, int generation) {
    return path.resolve("podwalk-v" + format + "-" + generation + ".db");
  }

  /** The latest generation of which there is any file in some format. */
  OptionalInt generationOf(int format) throws IOException {
    return parts().stream()
        .filter(part -> part.format() == format)
        .mapToInt(Part::generation)
        .max();
  }

  /** Deletes logs first, so that no database is ever missing beside its log. */
  void deleteFormat(int format) throws IOException {
    for (Part part :
        parts().stream().sorted(Comparator.comparing(Part::file).reversed()).toList()) {
      if (part.format() == format) {
        Files.deleteIfExists(part.file());
      }
    }
  }

  /**
   * The <em>lease</em>: the lock that a process needs to migrate the database, and to write or
   * delete segments.
   */
  ProcessLock lease() {
    return new ProcessLock(this, "podwalk-lease.lock");
  }

  Path emptyWorkFolder() throws IOException {
    delete(path.resolve(WORK));
    return Files.createDirectory(path.resolve(WORK), OwnerOnly.folder(path));
  }

  /** Gives a finished file its name, in a way that outlasts a power cut. */
  void moveIn(Path finished, Path target) throws IOException {
    try (FileChannel file = FileChannel.open(finished, StandardOpenOption.WRITE)) {
      file.force(true);
    }
    if (OwnerOnly.hasPermissions(path)) {
      Files.setPosixFilePermissions(finished, PosixFilePermissions.fromString("rw-------"));
    }
    Files.move(finished, target, StandardCopyOption.ATOMIC_MOVE);
    if (OwnerOnly.hasPermissions(path)) {
      // Windows cannot open a folder, and needs no such step.
      try (FileChannel names = FileChannel.open(path)) {
        names.force(true);
      }
    }
  }

  static List<Path> list(Path folder, String prefix) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.filter(file -> file.getFileName().toString().startsWith(prefix)).toList();
    }
  }

  static void delete(Path fileOrFolder) throws IOException {
    if (Files.isDirectory(fileOrFolder, LinkOption.NOFOLLOW_LINKS)) {
      for (Path file : list(fileOrFolder, "")) {
        delete(file);
      }
    }
    Files.deleteIfExists(fileOrFolder);
  }

  /** The size of the database and the segments. */
  long bytes() {
    try {
      return Stream.concat(parts().stream().map(Part::file), list(path, INDEX_PREFIX).stream())
          .mapToLong(file -> file.toFile().length())
          .sum();
    } catch (IOException e) {
      throw unusable(e.toString());
    }
  }

  private List<Part> parts() throws IOException {
    List<Part> parts = new ArrayList<>();
    try (DirectoryStream<Path> files = Files.newDirectoryStream(path)) {
      for (Path file : files) {
        Matcher name = NAME.matcher(file.getFileName().toString());
        if (name.matches()) {
          parts.add(
              new Part(file, Integer.parseInt(name.group(1)), Integer.parseInt(name.group(2))));
        }
      }
    }
    return parts;
  }
}
