package dev.podwalk.testing;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Assumptions;

/** The material beside the checkout. Tests that need it are skipped without it, but fail in CI. */
public final class Shared {
  private Shared() {}

  public static Path checkout() {
    return Path.of(System.getProperty("podwalk.checkout", "..")).toAbsolutePath().normalize();
  }

  public static Path path(String name) {
    Path path = checkout().resolveSibling("shared").resolve(name);
    require(Files.exists(path), path + " is absent");
    return path;
  }

  /** Skips the test unless something is there, and says so; in CI, fails it. */
  public static void require(boolean present, String absence) {
    if (!present && System.getenv("CI") != null) {
      throw new AssertionError(absence + ", and CI must run this test");
    } else if (!present) {
      System.err.println("Skipping a test: " + absence);
      Assumptions.abort(absence);
    }
  }

  /** Unpacks an archive once, outside the project. */
  public static synchronized Path unpacked(String name) throws IOException, InterruptedException {
    Path archive = path(name);
    Path folder =
        Path.of(
            System.getProperty("java.io.tmpdir"),
            "podwalk-" + archive.getFileName() + "-" + Files.size(archive));
    Files.createDirectories(folder);
    // The other test process may want the same archive.
    try (var turn = FileChannel.open(folder.resolve(".lock"), CREATE, WRITE);
        var unused = turn.lock()) {
      if (!Files.exists(folder.resolve(".unpacked"))) {
        assertThat(
                new ProcessBuilder("tar", "-xf", archive.toString(), "-C", folder.toString())
                    .start()
                    .waitFor())
            .isZero();
        Files.createFile(folder.resolve(".unpacked"));
      }
    }
    return folder;
  }
}
