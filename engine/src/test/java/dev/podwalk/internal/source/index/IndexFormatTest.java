package dev.podwalk.internal.source.index;

import static org.assertj.core.api.Assertions.assertThat;

import dev.podwalk.testing.NeedsShared;
import dev.podwalk.testing.Shared;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.model.vocabulary.FOAF;
import org.junit.jupiter.api.Test;

class IndexFormatTest {
  @Test
  @NeedsShared
  void whatTheFirstReleaseWroteOfWholePodsOpens() {
    List<IndexEntry> entries = new ArrayList<>();
    IndexFormat.read(Shared.path("released/0.1.0/source-index.ttl"), term -> true, entries::add);
    assertThat(entries).hasSize(6);
    assertThat(entries.get(0).properties().get(Values.iri("urn:x:a")).subjects().distinct())
        .isEqualTo(30);
  }

  /** The file was written by the first release, and must open unchanged in every later one. */
  @Test
  void versionOneOpensAndItsHashesStillMatch() throws URISyntaxException {
    List<IndexEntry> entries = new ArrayList<>();
    IndexFormat.read(
        Path.of(getClass().getResource("/source-index-1.ttl").toURI()), term -> true, entries::add);
    assertThat(entries)
        .singleElement()
        .satisfies(
            entry -> {
              assertThat(entry.url()).isEqualTo("https://pod.example/card");
              assertThat(entry.triples()).isEqualTo(3);
              Sketch names = entry.properties().get(FOAF.NAME).objects();
              assertThat(
                      Stream.of("Wren", "Roitelet", "Heron")
                          .map(name -> names.mayContain(Sketch.hash(Values.literal(name)))))
                  .containsExactly(true, true, false);
              assertThat(
                      entry
                          .classes()
                          .get(FOAF.PERSON)
                          .subjects()
                          .mayContain(Sketch.hash(Values.iri("https://pod.example/card#me"))))
                  .isTrue();
            });
  }
}
