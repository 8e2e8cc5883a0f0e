package dev.podwalk.internal.segment;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.podwalk.internal.base.file.OwnerOnly;
import dev.podwalk.internal.base.quads.IndexedDocument;
import dev.podwalk.internal.exec.expression.OrderKey;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.ValueFactory;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SegmentFileTest {
  private static final ValueFactory VALUES = SimpleValueFactory.getInstance();
  private static final IRI THING = VALUES.createIRI("urn:thing");
  private static final String POD = "http://pod.example/";

  @TempDir Path folder;

  private Path path() {
    return folder.resolve("a segment? 100%");
  }

  /** Each document states some objects. */
  private SegmentFile write(Map<String, List<Value>> documents) throws IOException {
    try (var builder = new SegmentBuilder(folder)) {
      for (var each : documents.entrySet()) {
        builder.add(
            new IndexedDocument(1, POD + each.getKey(), 1, 1, "NONE", false, false),
            each.getValue().stream()
                .map(object -> VALUES.createStatement(THING, THING, object))
                .toList());
      }
      builder.write(path(), fraction -> {});
    }
    return SegmentFile.open(path());
  }

  private SegmentFile writeTexts(String... texts) throws IOException {
    return write(Map.of("a", Arrays.stream(texts).<Value>map(VALUES::createLiteral).toList()));
  }

  @Test
  void anEmptySegmentHasNothing() throws IOException {
    SegmentFile segment = write(Map.of());
    assertThat(List.of(segment.terms(), segment.documents(), segment.number(THING)))
        .containsOnly(0);
    assertThat(segment.literalsWith("wren").orElseThrow()).isEmpty();
  }

  @Test
  void aChangedCutOrMissingFileDoesNotOpen() throws IOException {
    writeTexts("wren");
    for (Path file : SegmentFile.files(path())) {
      byte[] sound = Files.readAllBytes(file);
      for (int at = 0; at < sound.length; at += 1 + sound.length / 60) {
        byte[] changed = sound.clone();
        changed[at] ^= 4;
        for (byte[] damaged : List.of(changed, Arrays.copyOf(sound, at))) {
          Files.delete(file);
          Files.write(file, damaged);
          assertThatIOException()
              .isThrownBy(() -> SegmentFile.open(path()))
              .withMessageContaining(file.toString());
        }
      }
      Files.delete(file);
      assertThatIOException().isThrownBy(() -> SegmentFile.open(path()));
      Files.write(file, sound);
    }
    assertThat(SegmentFile.open(path()).documents()).isOne();
  }

  @Test
  void aMergeLeavesNoTraceOfASkippedDocument() throws IOException {
    Value typed = VALUES.createLiteral("1", VALUES.createIRI("urn:zymurgy"));
    SegmentFile old =
        write(
            Map.of(
                "a", List.of(VALUES.createLiteral("wren")),
                "zymurgy", List.of(VALUES.createLiteral("zymurgy", "x-zymurgy"), typed)));
    for (Path file : SegmentFile.files(path())) {
      assertThat(Files.readString(file, ISO_8859_1)).contains("zymurgy");
    }
    try (var builder = new SegmentBuilder(folder)) {
      builder.addAll(old, BitSet.valueOf(new long[] {0b10}));
      builder.write(path(), fraction -> {});
    }
    for (Path file : SegmentFile.files(path())) {
      assertThat(Files.readString(file, ISO_8859_1)).contains("wren").doesNotContain("zymurgy");
    }
  }

  @Test
  void anOpenSegmentOutlivesItsFiles() throws IOException {
    SegmentFile segment = writeTexts("a wren", "a robin");
    SegmentFile.delete(path());
    assertThat(folder).isEmptyDirectory();
    assertThat(segment.literalsWith("wren").orElseThrow())
        .containsExactly(segment.number(VALUES.createLiteral("a wren")));
  }

  @Test
  void onlyTheOwnerMayReadTheFiles() throws IOException {
    writeTexts("wren");
    for (Path file : SegmentFile.files(path())) {
      if (OwnerOnly.hasPermissions(file)) {
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
            .isEqualTo("rw-------");
      }
    }
  }

  @Test
  void aCancelledWriteLeavesNoFile() {
    try (var builder = new SegmentBuilder(folder)) {
      assertThatThrownBy(
              () ->
                  builder.write(
                      path(),
                      fraction -> {
                        throw new CancellationException();
                      }))
          .isInstanceOf(CancellationException.class);
    }
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void textsBeyondTheHeapsChunkSurviveAndLeaveNoScratchFile() throws IOException {
    String[] texts =
        IntStream.range(0, 30)
            .mapToObj(number -> "-".repeat(number == 20 ? 9_000_000 : 400_000) + number)
            .toArray(String[]::new);
    SegmentFile segment = writeTexts(texts);
    for (String text : texts) {
      Value term = VALUES.createLiteral(text);
      assertThat(segment.term(segment.number(term)).equals(term)).isTrue();
    }
    assertThat(folder.toFile().list()).hasSize(2);
  }

  @Test
  void aSearchMayHaveLongWordsAndManyOfThem() throws IOException {
    String longWord = "é語".repeat(10) + "ж".repeat(40_000);
    String many = IntStream.range(0, 999).mapToObj(n -> "w" + n).collect(Collectors.joining(" "));
    SegmentFile segment = writeTexts(longWord, many, "other");
    for (String search : List.of(longWord, "ж".repeat(39_000) + "*", many)) {
      assertThat(segment.literalsWith(search).orElseThrow()).hasSize(1);
    }
  }

  @Test
  void marksTheDocumentsOnBothSidesOfAnotherSpelling() throws IOException {
    SegmentFile segment =
        write(
            Map.of(
                "caf%C3%A9",
                List.of(VALUES.createIRI(POD + "caf%C3%A9#it")),
                "crème",
                List.of(VALUES.createIRI(POD + "crème")),
                "ab%C3%A9",
                List.of(VALUES.createIRI(POD + "abé")),
                "naïve",
                List.of(),
                "to-cafe",
                List.of(VALUES.createIRI(POD + "café#it")),
                "to-creme",
                List.of(VALUES.createIRI(POD + "cr%C3%A8me")),
                "alike",
                List.of(VALUES.createIRI(POD + "naïve#it"), VALUES.createIRI(POD + "é"))));
    assertThat(segment.respeltDocuments().stream().mapToObj(each -> segment.document(each).url()))
        .containsExactly(POD + "caf%C3%A9", POD + "crème", POD + "to-cafe", POD + "to-creme");
  }

  @Test
  void tripleTermsComeLastInTheOrderOfTheirPartsAndSurviveAMerge() throws IOException {
    Value two = VALUES.createTriple(THING, THING, VALUES.createLiteral(2));
    Value ten = VALUES.createTriple(THING, THING, VALUES.createLiteral(10));
    Value text = VALUES.createTriple(THING, THING, VALUES.createLiteral("wren", "en-GB--ltr"));
    List<Value> sorted =
        List.of(
            two,
            ten,
            text,
            VALUES.createTriple(THING, THING, two),
            VALUES.createTriple(THING, THING, ten));
    Value secret = VALUES.createTriple(THING, THING, VALUES.createLiteral("secret"));
    SegmentFile old =
        write(
            new TreeMap<>(
                Map.of("a", List.of(sorted.get(4), text, sorted.get(3)), "b", List.of(secret))));
    try (var builder = new SegmentBuilder(folder)) {
      builder.addAll(old, BitSet.valueOf(new long[] {0b10}));
      builder.write(folder.resolve("merged"), fraction -> {});
    }
    SegmentFile merged = SegmentFile.open(folder.resolve("merged"));

    assertThat(
            IntStream.rangeClosed(merged.firstTripleTerm(), merged.terms()).mapToObj(merged::term))
        .containsExactlyElementsOf(sorted);
    assertThat(sorted.stream().map(OrderKey::of)).isSorted();
    assertThat(sorted).allMatch(term -> merged.term(merged.number(term)).equals(term));
    assertThat(
            merged.number(
                VALUES.createTriple(THING, THING, VALUES.createLiteral("wren", "en-gb--ltr"))))
        .isEqualTo(merged.number(text));
    assertThat(merged.literalsWith("wren").orElseThrow())
        .containsExactly(merged.number(VALUES.createLiteral("wren", "en-GB--ltr")));
    assertThat(List.of(merged.number(secret), merged.number(VALUES.createLiteral("secret"))))
        .containsOnly(0);
  }

  @Test
  void aBlankNodeInATripleTermIsThatOfItsOwnDocument() throws IOException {
    Resource blank = VALUES.createBNode();
    List<Value> objects = List.of(blank, VALUES.createTriple(blank, THING, THING));
    SegmentFile segment = write(Map.of("a", objects, "b", objects));

    assertThat(segment.firstTripleTerm()).isEqualTo(segment.terms() - 1);
    assertThat(List.of(segment.term(segment.terms() - 1), segment.term(segment.terms())))
        .containsExactly(
            VALUES.createTriple((Resource) segment.term(1), THING, THING),
            VALUES.createTriple((Resource) segment.term(2), THING, THING));
  }

  @Test
  void aSpellingInsideATripleTermCountsAsRespelt() throws IOException {
    SegmentFile segment =
        write(
            Map.of(
                "a", List.of(VALUES.createTriple(THING, THING, VALUES.createIRI(POD + "café#it"))),
                "caf%C3%A9", List.of(VALUES.createIRI(POD + "caf%C3%A9#it"))));

    assertThat(segment.respeltDocuments().stream()).containsExactly(0, 1);
  }
}
