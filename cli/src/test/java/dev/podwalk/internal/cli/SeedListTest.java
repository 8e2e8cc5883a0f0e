package dev.podwalk.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.podwalk.testing.TestWeb;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Seeds as {@code $(cat seeds.txt)} gives them, from a list saved on Windows. */
class SeedListTest {
  @AutoClose
  private final TestWeb web =
      new TestWeb().put("/a", "<#it> :t 'ash' .").put("/b", "<#it> :t 'beech' .");

  @TempDir private Path cache;

  private Cli run(String command, String list, String... more) {
    List<String> words =
        new ArrayList<>(
            List.of(command, "--only-origin", web.url(""), "--cache-dir", cache.toString()));
    words.addAll(List.of(list.formatted(web.url("/a"), web.url("/b")).split(" ")));
    words.addAll(List.of(more));
    return Cli.run(words.toArray(String[]::new));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "%s\r %s",
        "\uFEFF%s\r \r %s\r \r",
        "\uFFFD\uFFFD%s\r %s\r",
        "\uFEFF\r\n%s\r\n\r\n%s\r"
      })
  void aQueryReadsEachSeed(String list) {
    assertThat(run("query", list, "SELECT ?t { ?s <urn:x:t> ?t }").out()).contains("ash", "beech");
  }

  @ParameterizedTest
  @ValueSource(strings = {"crawl", "sync"})
  void otherCommandsReadEachSeed(String command) {
    assertThat(run(command, "\uFEFF%s\r \r %s\r").code()).isZero();
    assertThat(web.requests())
        .anyMatch(line -> line.endsWith("/a"))
        .anyMatch(line -> line.endsWith("/b"));
  }

  @Test
  void aListOfBlankLinesIsRefused() {
    assertThat(run("sync", "\r \r").err()).contains("blank");
  }
}
