package dev.podwalk.internal.live;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.podwalk.Follow;
import dev.podwalk.internal.base.settings.TraversalSettings;
import dev.podwalk.internal.base.terms.TripleTerms;
import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.source.traversal.Arrival;
import dev.podwalk.internal.source.traversal.Conventions;
import dev.podwalk.internal.source.traversal.Frontier;
import dev.podwalk.internal.source.traversal.NamedSpellings;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.ParsedQuery;
import dev.podwalk.internal.store.Patterns;
import dev.podwalk.internal.web.fetch.Fetched;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.BNode;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.ValueFactory;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;

/**
 * Reduces a response to its <em>digest</em>, which is all that a watch keeps of it: the links, and
 * the triples that the query can match. Thread-safe.
 */
final class Digests {
  private final Conventions conventions;
  private final Patterns patterns;
  private final boolean keepsAll;
  private final NamedSpellings spellings;

  Digests(ParsedQuery query, TraversalSettings walk, Conventions conventions) {
    this.conventions = conventions;
    this.spellings = new NamedSpellings(query, walk.seeds());
    this.patterns =
        new Patterns(Stream.concat(query.patterns().stream(), query.linking().stream()).toList());
    this.keepsAll = walk.follow() == Follow.ALL || !walk.extractors().isEmpty();
  }

  CompletableFuture<Arrival> whole(Fetched response, Frontier.Visit visit) {
    return Arrival.of(
        response instanceof Fetched.Rdf document ? withSteadyLabels(document) : response,
        visit,
        conventions);
  }

  Arrival reduced(Arrival whole) {
    if (keepsAll || whole.controls() != null || !(whole.response() instanceof Fetched.Rdf all)) {
      return whole;
    } else if (spellings.of(Urls.identity(all.url())).size() > 1) {
      // A pattern may match its triples only once they are respelt.
      return whole;
    }
    List<Statement> kept = new ArrayList<>();
    for (Statement triple : all.triples()) {
      if (isSeen(triple)) {
        kept.add(triple);
      }
    }
    long weight = 1_000 + (all.weight() - 1_000) * kept.size() / Math.max(1, all.triples().size());
    return new Arrival(
        new Fetched.Rdf(all.head(), List.copyOf(kept), all.warnings(), weight, all.size()),
        whole.triples(),
        whole.edges(),
        whole.datasets(),
        null);
  }

  private boolean isSeen(Statement triple) {
    for (Op.Pattern pattern : patterns.candidates(triple)) {
      if (Patterns.matches(pattern, triple)) {
        return true;
      }
    }
    return false;
  }

  /**
   * Gives blank nodes labels that depend only on the document. A parser makes new labels each time,
   * so each reading would otherwise look like an edit.
   */
  private static Fetched.Rdf withSteadyLabels(Fetched.Rdf document) {
    if (document.triples().stream().noneMatch(Digests::hasBlankNode)) {
      return document;
    }
    ValueFactory values = SimpleValueFactory.getInstance();
    String stem =
        UUID.nameUUIDFromBytes(document.url().getBytes(UTF_8)).toString().replace("-", "");
    Map<Value, Value> labels = new HashMap<>();
    UnaryOperator<Value> steady =
        term ->
            term.isBNode()
                ? labels.computeIfAbsent(
                    term, key -> values.createBNode("d" + stem + "n" + labels.size()))
                : term;
    List<Statement> triples =
        document.triples().stream()
            .map(
                triple ->
                    values.createStatement(
                        (Resource) steady.apply(triple.getSubject()),
                        triple.getPredicate(),
                        TripleTerms.withNodes(triple.getObject(), steady),
                        triple.getContext() == null
                            ? null
                            : (Resource) steady.apply(triple.getContext())))
            .toList();
    return new Fetched.Rdf(
        document.head(), triples, document.warnings(), document.weight(), document.size());
  }

  private static boolean hasBlankNode(Statement triple) {
    return triple.getSubject().isBNode()
        || TripleTerms.hasBlankNode(triple.getObject())
        || triple.getContext() instanceof BNode;
  }
}
