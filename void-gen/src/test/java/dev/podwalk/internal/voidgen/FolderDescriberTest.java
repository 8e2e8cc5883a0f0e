package dev.podwalk.internal.voidgen;

import static org.assertj.core.api.Assertions.assertThat;

import dev.podwalk.internal.plan.estimate.VoidDataset;
import dev.podwalk.solid.Podwalk;
import dev.podwalk.testing.NeedsShared;
import dev.podwalk.testing.Shared;
import dev.podwalk.testing.TestWeb;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.rio.RDFFormat;
import org.eclipse.rdf4j.rio.Rio;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FolderDescriberTest implements FolderDescriber.Progress {
  private static final String BASE = "http://localhost:3000/";

  private final List<String> problems = new ArrayList<>();
  @TempDir private Path folder;

  @Override
  public void done(int count, int total, String unit) {}

  @Override
  public void problem(String message) {
    problems.add(message);
  }

  private void write(String path, String turtle) throws IOException {
    Files.createDirectories(folder.resolve(path).getParent());
    Files.writeString(folder.resolve(path), turtle);
  }

  private String describe() throws IOException {
    new FolderDescriber(new PodFolder(folder), BASE, this).describePods();
    return Files.readString(folder.resolve("wren/.meta"));
  }

  private static VoidDataset dataset(String text) throws IOException {
    List<VoidDataset> datasets =
        VoidDataset.in(
            List.copyOf(Rio.parse(new StringReader(text), BASE + "wren/", RDFFormat.TURTLE)));
    assertThat(datasets).hasSize(1);
    return datasets.get(0);
  }

  @BeforeEach
  void pod() throws IOException {
    write("wren/profile/card.ttl", "<#me> a <urn:x:Bird> ; <urn:x:p> 1, 2 .");
    write("wren/notes/one.ttl", "<#it> <urn:x:p> 1 .");
  }

  @Test
  void countsTriplesSubjectsObjectsAndPartitions() throws IOException {
    VoidDataset pod = dataset(describe());
    assertThat(pod.counts()).isEqualTo(new VoidDataset.Counts(4, 2, 3));
    assertThat(pod.properties().get(Values.iri("urn:x:p")))
        .isEqualTo(new VoidDataset.Counts(3, 2, 2));
    assertThat(pod.classes()).isEqualTo(Map.of(Values.iri("urn:x:Bird"), 1.0));
  }

  @Test
  void keepsWhatElseIsThereAndReplacesItsOwnOutput() throws IOException {
    String own = "# A comment\n<> <urn:x:title>\n  'Mine' .\n";
    write("wren/.meta", own);
    String first = describe();
    assertThat(first).startsWith(own).isEqualTo(describe());
    Files.delete(folder.resolve("wren/notes/one.ttl"));
    assertThat(dataset(describe()).counts().triples()).isEqualTo(3);
  }

  @Test
  void replacesADescriptionInFreeTurtle() throws IOException {
    write(
        "wren/.meta",
        TestWeb.PREFIXES
            + "<> :title 'Mine' ; void:triples 99 ;\n void:classPartition [ void:class :Gone ; void:entities 9 ] .");
    assertThat(describe()).contains("Mine").doesNotContain("Gone", "\"99\"");
  }

  @Test
  void badFilesAreReportedAndNothingIsLost() throws IOException {
    write("wren/notes/two.ttl", "<#it> <urn:x:p>");
    write("wren/.meta", "not RDF");
    assertThat(describe()).isEqualTo("not RDF");
    assertThat(problems).hasSize(2).first().asString().contains("two.ttl");
  }

  @Test
  void aBadFileIsReportedOnce() throws IOException {
    write("wren/storage.ttl", "<#it> <urn:x:storage>");
    new FolderDescriber(new PodFolder(folder.resolve("wren")), BASE, this).describePods();
    assertThat(problems).hasSize(1);
  }

  @Test
  void aLivePodGetsTheSameFigures() throws IOException {
    try (var web = new TestWeb();
        Podwalk engine = Podwalk.builder().onlyOrigin(web.url("/")).build()) {
      web.put("/wren/", "<> ldp:contains <card>, <one> .")
          .put("/wren/card", "<#me> a :Bird ; :p 1, 2 .")
          .put("/wren/one", "<#it> :p 1 .");
      var description = new Description(web.url("/wren/"));
      assertThat(LivePod.walk(engine, web.url("/wren/"), description).complete()).isTrue();
      assertThat(dataset(description.text()).counts()).isEqualTo(dataset(describe()).counts());
    }
  }

  @Test
  @NeedsShared
  void givesTheFiguresOfSolidBenchsOwnDescriptions() throws Exception {
    var pods = new PodFolder(Shared.unpacked("solidbench/solidbench.tar.xz").resolve("pods"));
    for (Path pod : PodFolder.members(pods.root().resolve("pods")).subList(0, 25)) {
      var description = new Description(pods.url(BASE, pod));
      for (Path file : PodFolder.documents(pod, inner -> true)) {
        description.add(PodFolder.read(file, pods.url(BASE, file)));
      }
      assertThat(dataset(description.text()))
          .isEqualTo(dataset(Files.readString(pod.resolve(".meta"))));
    }
  }
}
