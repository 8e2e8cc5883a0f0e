package dev.podwalk.solid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.podwalk.testing.Outcome;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InterruptedSyncTest {
  @Test
  void anUnfinishedFirstSyncStopsAnUpdateAndIsFinishedByAQuery(@TempDir Path folder) {
    try (var pod = new DatedPod(DatedPod.Dates.MILLISECONDS);
        Podwalk engine = Podwalk.builder().onlyOrigin(pod.url("")).cacheDirectory(folder).build()) {
      pod.put("/tasks/1", "<#it> :title 'first' .");
      pod.put("/notes/1", "<#it> :ref </tasks/1#it> .");
      assertThat(engine.prepareSync().seed(pod.url("/")).maxDocuments(1).run().stream()).hasSize(1);

      String deletion = "DELETE WHERE { ?s <urn:x:ref> <%s> }".formatted(pod.url("/tasks/1#it"));
      assertThatThrownBy(() -> engine.update(deletion)).hasMessageContaining("Sync again");
      assertThat(
              engine
                  .select("SELECT ?s { ?s <urn:x:ref> <%s> }".formatted(pod.url("/tasks/1#it")))
                  .stream()
                  .map(Outcome::text))
          .containsExactly("s=/notes/1#it");
    }
  }
}
