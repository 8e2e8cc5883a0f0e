package dev.podwalk.internal.cache;

import static dev.podwalk.internal.cache.Documents.POD;
import static dev.podwalk.internal.cache.Documents.names;
import static org.assertj.core.api.Assertions.assertThat;

import dev.podwalk.internal.web.fetch.DiskCache;
import dev.podwalk.internal.web.fetch.UserCache;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class MigrationTest {
  private static final int DOCUMENTS = 4500;
  private static final int KILLED = 137;
  private static final String USER = POD + "me";

  private final Path folder;

  /** Makes a folder with the tables of format 1 that hold anything, whose rows are the same. */
  MigrationTest(@TempDir Path temporary) throws IOException, SQLException {
    Path source = temporary.resolve("source");
    try (DiskCache cache = DiskCache.open(source, DiskCache.DEFAULT_LIMIT)) {
      Documents.crawl(cache.userCache(null), DOCUMENTS);
      cache.userCache(null).markUnindexed(POD + "unknown");
      cache
          .userCache(USER)
          .put(UserCache.DOCUMENT, Documents.of(POD + "caf%c3%a9", "<#it> :name 'mine' ."));
    }
    folder = Files.createDirectory(temporary.resolve("old"));
    try (var sql = new Sql(Files.createFile(folder.resolve("podwalk-v1-3.db")))) {
      sql.script("PRAGMA journal_mode=WAL; PRAGMA user_version=1");
      sql.update("ATTACH ? AS source", new Folder(source).file(1).toUri().toString());
      for (String table :
          List.of("shelves", "logins", "entries", "bodies", "unindexed", "crawls")) {
        sql.script("CREATE TABLE main.%1$s AS SELECT * FROM source.%1$s".formatted(table));
      }
    }
  }

  /** Opens a cache, and ends as if killed when half of it is migrated. */
  public static void main(String[] arguments) {
    Consumer<String> killer =
        line -> {
          if (line.endsWith("%")) {
            Runtime.getRuntime().halt(KILLED);
          }
        };
    DiskCache.open(Path.of(arguments[0]), DiskCache.DEFAULT_LIMIT, killer).close();
  }

  @Test
  void aMigrationThatWasKilledIsMadeWholeByTheNextProcess() throws Exception {
    Process killed =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                System.getProperty("java.class.path"),
                MigrationTest.class.getName(),
                folder.toString())
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start();
    assertThat(killed.waitFor()).isEqualTo(KILLED);
    assertThat(folder.resolve(Folder.WORK)).isNotEmptyDirectory();

    List<String> progress = new CopyOnWriteArrayList<>();
    try (DiskCache cache = DiskCache.open(folder, DiskCache.DEFAULT_LIMIT, progress::add)) {
      UserCache userCache = cache.userCache(null);
      assertThat(names(userCache.quads())).hasSize(DOCUMENTS).contains(POD + "7 7");
      assertThat(userCache.unindexed(userCache.crawled())).containsExactly(POD + "unknown");
      assertThat(cache.userCache(USER).holds(POD + "café")).isTrue();
      assertThat(names(cache.userCache(USER).quads())).containsExactly(POD + "caf%c3%a9 mine");

      userCache.put(
          UserCache.DOCUMENT, Documents.of(POD + (DOCUMENTS - 1), "<#it> :name 'last' ."));
      assertThat(names(userCache.quads()))
          .hasSize(DOCUMENTS)
          .contains(POD + (DOCUMENTS - 1) + " last");
      assertThat(userCache.warnings()).isEmpty();
    }
    assertThat(progress).anyMatch(line -> line.matches("upgrading the cache: \\d+%"));
    assertThat(Folder.list(folder, "podwalk-v")).containsExactly(folder.resolve("podwalk-v2-3.db"));
    assertThat(folder.resolve(Folder.WORK)).doesNotExist();
  }

  @Test
  void aFileOfFormat1BesideTheMigratedOneIsOnlyDeleted() throws IOException {
    DiskCache.open(folder, DiskCache.DEFAULT_LIMIT).close();
    Path leftOver = Files.createFile(folder.resolve("podwalk-v1-3.db"));
    try (DiskCache cache = DiskCache.open(folder, DiskCache.DEFAULT_LIMIT)) {
      assertThat(cache.info().documents()).isEqualTo(DOCUMENTS + 1);
    }
    assertThat(leftOver).doesNotExist();
  }
}
