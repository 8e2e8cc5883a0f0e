package dev.podwalk.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;

/**
 * Sends a file up and down through the command line with a small heap, and compares it. Its
 * arguments are the URL of a container that all may write to, and an empty folder.
 */
final class LargeFile {
  private LargeFile() {}

  public static void main(String[] arguments) throws Exception {
    roundTrip(arguments[0], Path.of(arguments[1]), 1024, "-Xmx128m");
  }

  static void roundTrip(String container, Path folder, int mebibytes, String heap)
      throws Exception {
    Path sent = folder.resolve("film.mp4");
    Path received = folder.resolve("received");
    var random = new Random(1);
    var block = new byte[1 << 20];
    try (OutputStream out = Files.newOutputStream(sent)) {
      for (int i = 0; i < mebibytes; i++) {
        random.nextBytes(block);
        out.write(block);
      }
    }
    run(heap, received, "put", sent.toString(), container, "--only-origin", container);
    run(heap, received, "get", container + "film.mp4", "--only-origin", container);
    assertThat(Files.mismatch(sent, received)).isEqualTo(-1);
    System.out.println(Files.size(received) + " bytes came back unchanged with " + heap);
  }

  private static void run(String heap, Path out, String... arguments) throws Exception {
    Path log = out.resolveSibling("log");
    ProcessBuilder builder =
        Cli.process(arguments).redirectOutput(out.toFile()).redirectError(log.toFile());
    builder.command().add(1, heap);
    builder.command().add("--anonymous");
    builder.environment().put("XDG_CACHE_HOME", out.resolveSibling("cache").toString());
    long start = System.nanoTime();
    int code = builder.start().waitFor();
    assertThat(code).as(Files.readString(log)).isZero();
    System.out.println(arguments[0] + ": " + (System.nanoTime() - start) / 1_000_000 + " ms");
  }
}
