package dev.podwalk.solid;

import static org.assertj.core.api.Assertions.assertThat;

import dev.podwalk.Follow;
import dev.podwalk.Planner;
import dev.podwalk.testing.Jena;
import dev.podwalk.testing.Outcome;
import dev.podwalk.testing.TestWeb;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

class GuidedPodsTest {
  private static final int PODS = 4;
  private static final List<String> QUERIES =
      List.of(
          "SELECT * { ?post :by ME ; a :Post }",
          "SELECT * { ME :knows ?friend . ?post :by ?friend OPTIONAL { ?post :replyTo+/:by ?other } }",
          "SELECT * { ME :knows+ ?friend . ?post :by ?friend ; a :Note FILTER NOT EXISTS { ?reply :replyTo ?post } }",
          "SELECT * { ?post :by ME ; :replyTo ?first . ?first :by ?author . ?also :by ?author ; a :Post }");

  @Property(tries = 40, seed = "8", shrinking = ShrinkingMode.OFF)
  void guidedReadsTheSameSubsetInAnyOrderAndAnswersAsJenaOverIt(@ForAll long seed) {
    try (var web = new TestWeb();
        Podwalk engine = Podwalk.builder().onlyOrigin(web.url("/")).cacheSize(0).build()) {
      Map<String, String> documents = pods(new Random(seed));
      documents.forEach(web::put);
      String query =
          QUERIES
              .get(Math.floorMod(seed, QUERIES.size()))
              .replace("ME", "<" + web.url("/0/card#me") + ">");
      Outcome.of(engine.select(TestWeb.PREFIXES + query));
      List<String> byMatch = web.requests();
      Set<Set<String>> fetched = new HashSet<>();
      for (Planner planner : List.of(Planner.HEURISTIC, Planner.CARDINALITY, Planner.NLDE)) {
        web.forgetRequests();
        web.shuffle(seed + fetched.size() + planner.name().length());
        Outcome outcome =
            Outcome.of(
                engine
                    .query(TestWeb.PREFIXES + query)
                    .follow(Follow.GUIDED)
                    .planner(planner)
                    .select());
        Jena.assertSameBag(
            outcome.bag(),
            query,
            web.requests().stream()
                .filter(documents::containsKey)
                .collect(Collectors.toMap(web::url, documents::get)));
        fetched.add(Set.copyOf(web.requests()));
      }
      assertThat(fetched).singleElement().satisfies(urls -> assertThat(byMatch).containsAll(urls));
    }
  }

  /** Pods differ in where they name their type index, whether it exists, and what it registers. */
  private static Map<String, String> pods(Random random) {
    Map<String, String> documents = new HashMap<>();
    for (int pod = 0; pod < PODS; pod++) {
      String root = "/" + pod + "/";
      String index = "<card#me> solid:publicTypeIndex <index> .";
      boolean direct = random.nextBoolean();
      documents.put(
          root + "card",
          "<#me> pim:storage <./> ; rdfs:seeAlso <more> ; :knows </"
              + random.nextInt(PODS)
              + "/card#me> ."
              + (direct ? index : ""));
      documents.put(root + "more", direct ? "" : index);
      documents.put(
          root + (random.nextInt(4) == 0 ? "elsewhere" : "index"),
          "[] solid:forClass "
              + (random.nextBoolean() ? ":Post" : ":Note")
              + " ; solid:instanceContainer <a/> .");
      documents.put(root, "<> ldp:contains <a/>, <b/> .");
      for (String folder : List.of("a/", "b/")) {
        documents.put(root + folder, "<> ldp:contains <1> .");
        documents.put(
            root + folder + "1",
            "<#it> a %s ; :by <../card#me> ; :replyTo </%d/%s/1#it> ."
                .formatted(
                    random.nextBoolean() ? ":Post" : ":Note",
                    random.nextInt(PODS),
                    random.nextBoolean() ? "a" : "b"));
      }
    }
    return documents;
  }
}
