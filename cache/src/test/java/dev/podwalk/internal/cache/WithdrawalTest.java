package dev.podwalk.internal.cache;

import static dev.podwalk.internal.cache.Documents.POD;
import static org.assertj.core.api.Assertions.assertThat;

import dev.podwalk.internal.web.fetch.DiskCache;
import dev.podwalk.internal.web.fetch.UserCache;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Removed text leaves all files, though another cache keeps the folder open. */
@Timeout(60)
class WithdrawalTest {
  private static final int DOCUMENTS = 300;

  private final Path folder;
  @AutoClose private final DiskCache other;
  @AutoClose private final DiskCache cache;

  WithdrawalTest(@TempDir Path temporary) throws IOException {
    folder = temporary.resolve("cache");
    other = DiskCache.open(folder, DiskCache.DEFAULT_LIMIT);
    UserCache userCache = other.userCache(null);
    for (int n = 0; n < DOCUMENTS; n++) {
      String text = (n % 3 == 0 ? "public" : "confidential").repeat(1 + n * n % 500);
      userCache.put(UserCache.DOCUMENT, Documents.of(POD + n, "<#it> :name '" + text + "' ."));
    }
    userCache.optimize();
    assertThat(Documents.contents(folder)).contains("confidential");
    cache = DiskCache.open(folder, DiskCache.DEFAULT_LIMIT);
  }

  @Test
  void itIsGoneWhenTheRemoverHasClosed() throws IOException {
    removeTheConfidential();
    cache.close();

    assertThat(isOnDisk("confidential")).isFalse();
    assertThat(isOnDisk("public")).isTrue();
  }

  @Test
  void itGoesWithoutAFurtherWriteOnceALongReadHasEnded() throws Exception {
    try (var reader = new Sql(new Folder(folder).file(1))) {
      reader.script("BEGIN");
      reader.number("SELECT count(*) FROM entries");
      removeTheConfidential();
      cache.flush();
      // This write comes after the first truncation, which the reader makes fail.
      cache.invalidate(POD + "absent");
      assertThat(isOnDisk("confidential")).isTrue();
    }

    while (isOnDisk("confidential")) {
      Thread.sleep(50);
    }
    assertThat(isOnDisk("public")).isTrue();
  }

  private void removeTheConfidential() {
    UserCache userCache = cache.userCache(null);
    for (int step = 0; step < DOCUMENTS; step++) {
      int n = step * 7 % DOCUMENTS;
      if (n % 3 != 0) {
        userCache.remove(POD + n);
      }
    }
  }

  private boolean isOnDisk(String text) throws IOException {
    return Documents.contents(folder).contains(text);
  }
}
