package dev.podwalk.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.podwalk.testing.TestWeb;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** ls, get, put and rm, on a server with one container that ignores conditions. */
class FileCommandsTest {
  private final TestWeb web = new TestWeb();
  private final Map<String, byte[]> files = new ConcurrentHashMap<>();
  private final String box = web.url("/box/");
  @TempDir Path folder;

  @BeforeEach
  void serve() {
    web.otherwise(
        exchange -> {
          String path = exchange.getRequestURI().getRawPath();
          switch (exchange.getRequestMethod()) {
            case "PUT" -> files.put(path, exchange.getRequestBody().readAllBytes());
            case "DELETE" -> {
              if (files.remove(path) == null && !path.endsWith("/")) {
                TestWeb.respond(exchange, 404, "text/plain", "");
                return;
              }
            }
            default -> {
              if (path.equals("/box/")) {
                TestWeb.respond(
                    exchange,
                    200,
                    "text/turtle",
                    TestWeb.PREFIXES
                        + files.keySet().stream()
                            .map(file -> "<> ldp:contains <" + file + "> .")
                            .collect(Collectors.joining("\n")));
              } else {
                TestWeb.respond(
                    exchange,
                    files.containsKey(path) ? 200 : 404,
                    path.endsWith(".ttl") ? "text/turtle" : "video/mp4",
                    files.getOrDefault(path, new byte[0]));
              }
              return;
            }
          }
          TestWeb.respond(exchange, 204, "text/plain", "");
        });
  }

  @AfterEach
  void stop() {
    web.close();
  }

  private Cli run(String... arguments) {
    return Cli.run(
        Stream.concat(Stream.of(arguments), Stream.of("--only-origin", box))
            .toArray(String[]::new));
  }

  @Test
  void aFileIsStoredListedOverwrittenOnlyIfAskedAndRemoved() throws Exception {
    String file = Files.writeString(folder.resolve("my #1.ttl"), "").toString();
    assertThat(run("put", file, box).err()).contains("my%20%231.ttl as text/turtle");
    assertThat(run("put", file, box).err()).contains("exists already", "use --overwrite");
    assertThat(run("put", file, box, "--overwrite").code()).isZero();
    assertThat(run("ls", box).out()).isEqualTo(box + "my%20%231.ttl\n");
    assertThat(run("rm", box).err()).contains("use podwalk rm -r");
    assertThat(run("rm", "-r", web.url("/")).code()).isEqualTo(Main.BAD_USAGE);
    assertThat(run("rm", "-r", box + "gone").err()).contains("nothing was deleted", "slash");
    assertThat(files).hasSize(1);
    assertThat(run("rm", "-r", box).code()).isZero();
    assertThat(files).isEmpty();
  }

  @Test
  void theReplicaHasOwnWritesAtOnce() throws Exception {
    String cache = "--cache-dir=" + folder.resolve("cache");
    String file =
        Files.writeString(folder.resolve("a.ttl"), "<#it> <urn:x:says> 'wren' .").toString();
    String[] query = {"query", "SELECT ?o { ?s <urn:x:says> ?o }", "--offline", cache};
    files.put("/box/old.ttl", "<#it> <urn:x:says> 'finch' .".getBytes(StandardCharsets.UTF_8));
    assertThat(run("sync", box, cache).code()).isZero();
    run("put", file, box, cache);
    assertThat(run(query).out()).contains("wren", "finch");
    run("rm", box + "old.ttl", cache);
    assertThat(run(query).out()).contains("wren").doesNotContain("finch");
  }

  @Test
  void aBrokenDownloadFails() {
    web.handle(
        "/film",
        exchange -> {
          exchange.sendResponseHeaders(200, 100);
          exchange.getResponseBody().write(new byte[10]);
          exchange.getResponseBody().flush();
          throw new IOException("hanging up");
        });
    Cli get = run("get", web.url("/film"));
    assertThat(get.code()).isEqualTo(Main.FAILED);
    assertThat(get.err()).contains("broke off after 10 bytes");
  }

  @Test
  void aFileLargerThanTheHeapGoesUpAndDownUnchanged() throws Exception {
    LargeFile.roundTrip(box, folder, 48, "-Xmx32m");
  }

  @Test
  void progressShowsHowFarAndHowFast() {
    assertThat(TransferProgress.line(5_000_000, 20_000_000, 2_000_000_000L))
        .isEqualTo("[#####---------------] 5.0 of 20.0 MB, 2.5 MB/s");
  }
}
