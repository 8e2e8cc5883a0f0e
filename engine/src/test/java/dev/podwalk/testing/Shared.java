package dev.podwalk.testing;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.extension.ConditionEvaluationResult;
import org.junit.jupiter.api.extension.ExecutionCondition;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ExtensionContext.Namespace;

/** The folder of test data beside the checkout, for tests that are marked {@link NeedsShared}. */
public final class Shared {
  private static final Path FOLDER = checkout().resolveSibling("shared");
  private static final AtomicInteger RUNNING_MARKED_TESTS = new AtomicInteger();

  private Shared() {}

  static final class Condition implements ExecutionCondition {
    @Override
    public ConditionEvaluationResult evaluateExecutionCondition(ExtensionContext context) {
      if (Files.isDirectory(FOLDER)) {
        RUNNING_MARKED_TESTS.incrementAndGet();
        AutoCloseable atEnd = RUNNING_MARKED_TESTS::decrementAndGet;
        context.getStore(Namespace.create(Shared.class)).put(context.getUniqueId(), atEnd);
        return ConditionEvaluationResult.enabled(FOLDER + " is present");
      }
      String reason = FOLDER + " is absent";
      // CI first runs without the folder on purpose, and then runs the marked tests with it.
      if (System.getenv("CI") != null && System.getenv("LONE_CLONE") == null) {
        throw new AssertionError(reason + ", and CI must run this test");
      }
      System.err.println("Skipping " + context.getDisplayName() + ": " + reason);
      return ConditionEvaluationResult.disabled(reason);
    }
  }

  public static Path checkout() {
    return Path.of(System.getProperty("podwalk.checkout", "..")).toAbsolutePath().normalize();
  }

  /** Fails an unmarked test even where the folder is present, since it would fail elsewhere. */
  public static Path path(String name) {
    assertThat(RUNNING_MARKED_TESTS.get())
        .withFailMessage("A test that reads shared/%s must be marked @NeedsShared", name)
        .isPositive();
    Path path = FOLDER.resolve(name);
    assertThat(path).exists();
    return path;
  }

  /** Unpacks an archive once, outside the project. */
  public static synchronized Path unpacked(String name) throws IOException, InterruptedException {
    Path archive = path(name);
    Installed.require("xz");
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
