package dev.podwalk.testing;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.extension.ConditionEvaluationResult;

/** Programs that tests need. Without one a test is skipped and says so, but it fails in CI. */
public final class Installed {
  private Installed() {}

  /** Returns the program's place on the PATH, or ends the test. */
  public static Path require(String program) {
    return find(program).orElseGet(() -> Assumptions.abort(skipWithout(program)));
  }

  /** For an extension, where JUnit would take the skip of {@link #require} for an error. */
  public static ConditionEvaluationResult condition(String program) {
    return find(program).isPresent()
        ? ConditionEvaluationResult.enabled(program + " is installed")
        : ConditionEvaluationResult.disabled(skipWithout(program));
  }

  private static Optional<Path> find(String program) {
    return Arrays.stream(System.getenv("PATH").split(File.pathSeparator, -1))
        .map(folder -> Path.of(folder, program))
        .filter(Files::isExecutable)
        .findFirst();
  }

  private static String skipWithout(String program) {
    String reason = program + " is not installed";
    if (System.getenv("CI") != null) {
      throw new AssertionError(reason + ", and CI must run this test");
    }
    System.err.println("Skipping a test: " + reason);
    return reason;
  }
}
