package dev.podwalk.internal.source.traversal;

import dev.podwalk.Follow;
import dev.podwalk.internal.base.limit.WorkMeter;
import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.source.Intake;
import dev.podwalk.internal.sparql.algebra.ParsedQuery;
import dev.podwalk.internal.store.RespeltTriples;
import dev.podwalk.internal.store.Store;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.eclipse.rdf4j.model.Statement;
import org.jspecify.annotations.Nullable;

/**
 * Puts documents into the store under the names that the query uses, and their links into the
 * frontier.
 */
final class DocumentIntake implements Intake {
  /** Where a document's triples are, and the spelling of its URL that is their base. */
  record Stored(String base, Store.Extent extent) {}

  private final ParsedQuery query;
  private final List<String> datasetIris;
  private final Store store;
  private final Frontier frontier;
  private final Descriptions descriptions;
  private final WorkMeter meter;
  private final Set<String> origins = new HashSet<>();
  private final Map<String, List<Statement>> datasetDocuments = new HashMap<>();
  private LinkCriterion criterion;

  /** Null until a document has been read that has a second spelling. */
  private @Nullable RespeltTriples respelt;

  DocumentIntake(
      ParsedQuery query,
      Store store,
      Frontier frontier,
      Descriptions descriptions,
      WorkMeter meter) {
    this.descriptions = descriptions;
    this.query = query;
    this.datasetIris = query.datasetIris();
    this.store = store;
    this.frontier = frontier;
    this.meter = meter;
    this.criterion = new LinkCriterion(query, Follow.NONE, iri -> {});
  }

  void followBy(Follow follow) {
    criterion =
        new LinkCriterion(
            query, follow, follow == Follow.GUIDED ? iri -> {} : descriptions::askedAbout);
  }

  @Override
  public void take(String source, List<Statement> triples) {
    var unused = storeAndFollow(source, triples);
    if (respelt != null) {
      respelt.stored(triples);
    }
  }

  /** As {@link #take}, for a whole document, which links may spell in other ways than its base. */
  void takeDocument(String base, List<Statement> triples) {
    Link link = frontier.links.of(base);
    keepForDataset(base, triples);
    link.stored = new Stored(base, storeAndFollow(base, triples));
    if (respelt != null) {
      respelt.stored(triples);
    }
    List.copyOf(link.spellings).forEach(spelling -> respell(base, spelling, triples));
  }

  /** Hears of a further spelling of a link, which may come after its document has been read. */
  void speltAlso(Link link, String spelling) {
    Stored stored = link.stored;
    if (stored != null) {
      frontier.callbacks.later(
          () -> respell(stored.base(), spelling, store.triplesIn(stored.extent())));
    } else if (link.movedTo != null) {
      frontier.callbacks.later(() -> store.alias(spelling, link.destination().url));
    }
  }

  boolean hasRespelt() {
    return respelt != null;
  }

  private void respell(String base, String spelling, List<Statement> triples) {
    if (!spelling.equals(base)) {
      store.alias(spelling, base);
      if (respelt == null) {
        respelt = new RespeltTriples(query, store, meter, this::storeAndFollow);
      }
      respelt.offer(base, spelling, triples);
    }
  }

  private Store.Extent storeAndFollow(String source, List<Statement> triples) {
    if (origins.size() < 2) {
      origins.add(Urls.origin(source));
    }
    Store.Extent extent = store(source, triples);
    followLinksIn(source, triples);
    return extent;
  }

  void followLinksIn(String source, List<Statement> triples) {
    criterion.links(triples, (iri, rule) -> frontier.follow(iri, source, rule));
  }

  @Override
  public void follow(String iri, String from, String rule) {
    frontier.follow(iri, from, rule);
  }

  /**
   * Follows an IRI that a BIND has computed. It is not known which document gave its text, so it
   * counts as a link from the origin of the data only if all data has one origin, and else as a
   * link from the public Web.
   */
  void followComputed(String iri, String rule) {
    frontier.follow(
        iri, origins.size() == 1 ? origins.iterator().next() + "/?data" : "the query's data", rule);
  }

  /**
   * Records that a URL redirects, so that GRAPH and FROM find the target's triples under that URL
   * too, even if the target was read earlier.
   */
  void moved(String url) {
    Link link = frontier.links.of(url);
    if (link.movedTo == null) {
      return;
    }
    Link target = link.destination();
    store.alias(url, target.url);
    link.spellings.forEach(spelling -> store.alias(spelling, target.url));
    List<Statement> earlier = datasetDocuments.get(Urls.identity(target.url));
    if (earlier != null) {
      var unused = store(target.url, earlier);
    }
  }

  private void keepForDataset(String url, List<Statement> triples) {
    if (datasetIris.size() > 1) {
      meter.charge(400L * triples.size());
      datasetDocuments.put(Urls.identity(url), triples);
    }
  }

  private Store.Extent store(String url, List<Statement> triples) {
    List<String> names = new ArrayList<>(List.of(url));
    datasetIris.stream()
        .filter(iri -> Urls.sameDocument(frontier.destination(iri), url))
        .map(Urls::document)
        .forEach(names::add);
    return store.add(names, triples);
  }
}
