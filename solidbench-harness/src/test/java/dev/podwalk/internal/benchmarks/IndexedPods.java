package dev.podwalk.internal.benchmarks;

import dev.podwalk.internal.base.limit.WorkMeter;
import dev.podwalk.internal.run.Engine;
import dev.podwalk.internal.source.index.IndexEntry;
import dev.podwalk.internal.source.index.IndexFormat;
import dev.podwalk.internal.source.pareto.Candidates;
import dev.podwalk.internal.voidgen.PodFolder;
import dev.podwalk.internal.web.parse.DocumentParser;
import dev.podwalk.internal.web.parse.Parsing;
import dev.podwalk.testing.TestEngine;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Statement;

/**
 * The queries and documents of the benchmarks of Pareto planning: SolidBench's first ten pods,
 * those that the queries name, and the shared documents that they all name.
 */
final class IndexedPods {
  static final String BASE = "http://localhost:3000/";
  private static final String PREFIX =
      "PREFIX : <" + BASE + "www.ldbc.eu/ldbc_socialnet/1.0/vocabulary/> SELECT * ";
  private static final Map<String, String> QUERIES =
      new TreeMap<>(
          Map.of(
              "posts with tag and author",
                  "{ ?m a :Post ; :hasTag ?t ; :hasCreator ?p . ?t foaf:name ?tag . ?p :firstName ?name }",
              "comments with place and author",
                  "{ ?m a :Comment ; :isLocatedIn ?l ; :hasCreator ?p . ?l foaf:name ?place . ?p :lastName ?name }",
              "posts with forum",
                  "{ ?f :containerOf ?m ; :title ?title . ?m :creationDate ?date ; :browserUsed ?browser }",
              "interests", "{ ?p :firstName ?name ; :hasInterest ?t . ?t foaf:name ?tag }"));

  /** The first instance of each discover template that neither aggregates nor has a LIMIT. */
  private static final List<String> DISCOVER = List.of("1-1", "2-1", "5-1", "6-1", "7-1");

  /** The text of each query, by its name. */
  final Map<String, String> queries = new LinkedHashMap<>();

  final List<String> profiles;
  final List<IndexEntry> entries = new ArrayList<>();

  IndexedPods(Path solidBench) throws IOException {
    for (String instance : DISCOVER) {
      queries.put(
          "discover " + instance,
          Files.readString(solidBench.resolve("queries/interactive-discover-" + instance + ".rq")));
    }
    QUERIES.forEach((name, pattern) -> queries.put(name, PREFIX + pattern));
    Path root = solidBench.resolve("pods");
    List<Path> everyPod = PodFolder.members(root.resolve("pods"));
    String allText = String.join(" ", queries.values());
    List<Path> pods =
        everyPod.stream()
            .filter(
                pod ->
                    everyPod.subList(0, 10).contains(pod)
                        || allText.contains(pod.getFileName() + "/"))
            .toList();
    profiles = pods.stream().map(pod -> BASE + root.relativize(pod) + "/profile/card").toList();

    for (Path file : files(root, pods)) {
      entries.add(
          IndexEntry.of(
              BASE + root.relativize(file).toString().replaceFirst("\\.nt$", ""), triples(file)));
    }
  }

  private static Set<Path> files(Path root, List<Path> pods) throws IOException {
    Set<Path> files = new TreeSet<>();
    for (Path pod : pods) {
      try (Stream<Path> below = Files.walk(pod)) {
        below.filter(file -> file.toString().endsWith(".nt")).forEach(files::add);
      }
    }
    for (Path file : List.copyOf(files)) {
      triples(file).stream()
          .map(triple -> triple.getObject().stringValue())
          .filter(iri -> iri.startsWith(BASE) && !iri.startsWith(BASE + "pods/"))
          .map(iri -> root.resolve(iri.substring(BASE.length()) + ".nt"))
          .filter(Files::exists)
          .forEach(files::add);
    }
    return files;
  }

  static Path writeIndex(List<IndexEntry> entries, Path index) throws IOException {
    try (Writer out = Files.newBufferedWriter(index)) {
      out.write(IndexFormat.header());
      for (IndexEntry entry : entries) {
        out.write(IndexFormat.entry(entry));
      }
      out.write(IndexFormat.footer(entries.size()));
    }
    return index;
  }

  static Candidates read(Path index, String text) {
    return Candidates.read(
        index, Engine.parse(text, null, Map.of(), TestEngine.SYNTAX), WorkMeter.unlimited());
  }

  private static List<Statement> triples(Path file) throws IOException {
    return DocumentParser.parse(
            Files.readAllBytes(file), "application/n-triples", null, Parsing.local(BASE))
        .statements();
  }
}
