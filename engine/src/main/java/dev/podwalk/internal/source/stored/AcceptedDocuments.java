package dev.podwalk.internal.source.stored;

import static java.util.Objects.requireNonNull;

import dev.podwalk.internal.base.quads.Segment;
import dev.podwalk.internal.base.terms.TripleTerms;
import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.source.Reporter;
import dev.podwalk.internal.source.Source;
import dev.podwalk.internal.source.demand.Demand;
import dev.podwalk.internal.source.demand.DocumentSubscriber;
import dev.podwalk.internal.source.demand.SearchStarts;
import dev.podwalk.internal.source.traversal.Traversal;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.ParsedQuery;
import dev.podwalk.internal.sparql.algebra.Printer;
import dev.podwalk.internal.store.IndexScan;
import dev.podwalk.internal.store.IndexedQuads;
import dev.podwalk.internal.store.Restriction;
import dev.podwalk.internal.store.Store;
import dev.podwalk.internal.store.TermRanges;
import dev.podwalk.internal.web.index.CrawledArea;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.jspecify.annotations.Nullable;

/**
 * The stored documents that a query uses as they are. The store reads most of them in place; this
 * adds the few that are newer than the segment, and tells the traversal of the links that lead out.
 */
public final class AcceptedDocuments implements Source, DocumentSubscriber {
  private final StoredView view;
  private final CrawledArea area;
  private final ParsedQuery query;
  private final Store store;
  private final Demand demand;
  private final Traversal traversal;
  private final Reporter reporter;
  private final boolean followsLinks;

  /**
   * For each IRI outside the area that is part of a matched triple term, a document that has it.
   * Made when first needed.
   */
  private @Nullable Map<String, Integer> inTripleTerms;

  /** Links lead out where they leave {@code area}. */
  public AcceptedDocuments(
      StoredView view,
      CrawledArea area,
      ParsedQuery query,
      Store store,
      Demand demand,
      Traversal traversal,
      Reporter reporter,
      boolean followsLinks) {
    this.view = view;
    this.area = area;
    this.query = query;
    this.store = store;
    this.demand = demand;
    this.traversal = traversal;
    this.reporter = reporter;
    this.followsLinks = followsLinks;
  }

  @Override
  public void start() {
    view.acceptedNewer.forEach(
        newer -> traversal.intake().take(newer.document().url(), newer.triples()));
    view.alwaysRead.forEach(url -> traversal.read(url, "index of the cache"));
    view.faulty()
        .limit(3)
        .forEach(
            url ->
                reporter.warn(
                    url
                        + " was stored without a part that could not be parsed. To see why, query it with that URL as the seed"));
    if (followsLinks && store.indexed() != null) {
      demand.subscribeToDocuments(
          demand.graph().newSubscription(), new SearchStarts(List.of(), true), true, this);
    }
  }

  @Override
  public void advance() {}

  @Override
  public void wantAbout(Resource subject, @Nullable Value predicate) {
    if (subject.isIRI()) {
      followLinkTo(subject.stringValue());
    }
  }

  @Override
  public void wantAround(String iri, @Nullable Value predicate, Set<Value> classes) {
    followLinkTo(iri);
  }

  @Override
  public void wantGraph(String iri) {
    followLinkTo(iri);
  }

  @Override
  public void wantWithin(String iri) {
    followLinkTo(iri);
  }

  @Override
  public void wantInstances(String iri, Set<Value> classes) {
    followLinkTo(iri);
  }

  /**
   * The address rules for a link depend on where it stands, so a document that mentions the IRI is
   * looked up.
   */
  private void followLinkTo(String iri) {
    if (!Urls.isHttp(iri) || area.covers(iri)) {
      return;
    }
    IndexedQuads quads = requireNonNull(store.indexed());
    IndexScan scan = quads.scan(IndexScan.Rows.DOCUMENTS, store.meter());
    int term = store.dictionary().id(SimpleValueFactory.getInstance().createIRI(iri));
    for (Op.Pattern pattern : query.patterns()) {
      int predicate = store.dictionary().id(pattern.constantPredicate());
      for (int[] key : List.of(new int[] {0, predicate, term}, new int[] {term, predicate, 0})) {
        var unused =
            scan.forEach(
                key,
                null,
                (subject, same, object, document) -> {
                  traversal
                      .intake()
                      .follow(iri, quads.segment().document(document).url(), "index of the cache");
                  return false;
                });
      }
    }
    Integer document = inTripleTerms(quads.segment(), scan).get(iri);
    if (document != null) {
      traversal
          .intake()
          .follow(iri, quads.segment().document(document).url(), "index of the cache");
    }
  }

  private Map<String, Integer> inTripleTerms(Segment segment, IndexScan scan) {
    if (inTripleTerms == null) {
      Map<String, Integer> found = new HashMap<>();
      TermRanges terms = TermRanges.tripleTerms(segment);
      for (Op.Pattern pattern : query.patterns()) {
        var unused =
            scan.forEach(
                store.key(pattern.terms().subList(0, 3)),
                terms,
                (subject, predicate, object, document) -> {
                  TripleTerms.parts(segment.term(object))
                      .filter(part -> part.isIRI() && !area.covers(part.stringValue()))
                      .forEach(
                          part -> {
                            if (found.putIfAbsent(part.stringValue(), document) == null) {
                              store.meter().charge(100L + part.stringValue().length());
                            }
                          });
                  return true;
                });
      }
      inTripleTerms = found;
    }
    return inTripleTerms;
  }

  @Override
  public String explain() {
    if (view.acceptedDocuments() == 0) {
      return "";
    }
    var text =
        new StringBuilder(
            "\nRead in place from the index of %d documents, %d of them changed since its last merge\n"
                .formatted(view.acceptedDocuments(), view.acceptedNewer.size()));
    for (Op.Pattern pattern : query.root().patterns()) {
      IndexScan scan = store.scanFor(pattern);
      Restriction restriction = store.restrictionOf(pattern);
      if (scan != null) {
        text.append(
            "  %s  [at most %d quads%s]\n"
                .formatted(
                    Printer.abbreviate(Printer.label(pattern)),
                    scan.atMost(
                        store.key(pattern.terms()),
                        restriction == null ? null : restriction.objects()),
                    restriction == null ? "" : ", by " + restriction.reason()));
      }
    }
    return text.toString();
  }
}
