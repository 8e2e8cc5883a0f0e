package dev.podwalk.internal.sample;

import static org.assertj.core.api.Assertions.assertThat;

import dev.podwalk.Follow;
import dev.podwalk.solid.Podwalk;
import dev.podwalk.testing.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SamplePodsTest {
  @Test
  void theSeedDecidesTheFiles(@TempDir Path folder) throws IOException {
    List<String> comments = new ArrayList<>();
    for (long seed : List.of(1L, 1L, 2L)) {
      SamplePods.write(folder, 30, seed);
      comments.add(Files.readString(folder.resolve("wren-2/comments.ttl")));
    }
    assertThat(comments.get(0)).isEqualTo(comments.get(1)).isNotEqualTo(comments.get(2));
  }

  @Test
  void everyExampleHasRowsAndGuidedFindsThemAll() throws IOException {
    try (var network = new SampleNetwork(SamplePods.USUAL_COUNT);
        Podwalk engine = Podwalk.builder().onlyOrigin(network.url()).strict(true).build()) {
      network
          .queries()
          .forEach(
              (title, query) ->
                  assertThat(Outcome.of(engine.query(query).follow(Follow.GUIDED).select()).bag())
                      .as(title)
                      .isNotEmpty()
                      .isEqualTo(Outcome.of(engine.select(query)).bag()));
    }
  }
}
