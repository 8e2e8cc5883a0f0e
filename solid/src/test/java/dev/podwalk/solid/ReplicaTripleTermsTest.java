package dev.podwalk.solid;

import static org.assertj.core.api.Assertions.assertThat;

import dev.podwalk.Results;
import dev.podwalk.testing.EditablePod;
import dev.podwalk.testing.Jena;
import dev.podwalk.testing.Outcome;
import dev.podwalk.testing.TestWeb;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Links that lead out of a replica through triple terms. */
class ReplicaTripleTermsTest {
  @AutoClose private final EditablePod pod = new EditablePod();
  @AutoClose private final EditablePod outside = new EditablePod();
  @TempDir Path folder;

  /** With many documents the sync ends in a merge, and the triple terms are read in place. */
  @ParameterizedTest
  @ValueSource(ints = {0, 20})
  void rowsAreThoseOfAllTheData(int furtherDocuments) {
    pod.put(
        "/a",
"""
PREFIX out: <%s>
<#it> :knows out:b {| :source out:d |} ; :says <<( out:e :doubts <<( [] :likes out:f )>> )>> ; :holds <<( <#it> :age 1 )>> .
<< <#it> :knows out:c >> :source out:g . <#other> :claims <<( <#it> :age 1.0 )>> .
"""
            .formatted(outside.url("/")));
    IntStream.range(0, furtherDocuments)
        .forEach(n -> pod.put("/many" + n, "<#it> :notes <<( <#it> :number " + n + " )>> ."));
    Stream.of("b", "c", "d", "e", "f", "g")
        .forEach(name -> outside.put("/" + name, "<> :name '" + name + "' ."));
    Map<String, String> all = new HashMap<>(pod.all());
    all.putAll(outside.all());
    try (Podwalk engine =
        Podwalk.builder()
            .onlyOrigin(pod.url("/"))
            .onlyOrigin(outside.url("/"))
            .cacheDirectory(folder)
            .build()) {
      try (Results<String> urls = engine.prepareSync().seed(pod.url("/")).run()) {
        urls.forEach(url -> {});
      }
      for (String pattern :
          List.of(
              "?r ?reifies <<( ?s :knows ?o )>> . ?o :name ?n",
              "?o :name ?n . << ?s :knows ?o >> :source ?d",
              "?s :knows ?o {| :source ?d |} . ?d :name ?n",
              "<< <" + pod.url("/a#it") + "> :knows ?o >> :source/:name ?n",
              "?s :says <<( ?who ?p <<( ?x :likes ?o )>> )>> . ?who :name ?m . ?o :name ?n",
              "?s :says ?t BIND(OBJECT(OBJECT(?t)) AS ?o) ?o :name ?n",
              "?s :holds ?t . ?other :claims ?u FILTER(?t = ?u)",
              "?s :claims ?t FILTER(?t = <<( <" + pod.url("/a#it") + "> :age 1 )>>)")) {
        String query = "SELECT * { " + pattern + " }";
        assertThat(Outcome.of(engine.query(TestWeb.PREFIXES + query).select()).bag())
            .as(query)
            .isNotEmpty()
            .isEqualTo(Jena.quickBag(query, Jena.dataset(all)));
      }
    }
  }
}
