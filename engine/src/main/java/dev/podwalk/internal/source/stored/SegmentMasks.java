package dev.podwalk.internal.source.stored;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.podwalk.internal.base.quads.IndexedDocument;
import dev.podwalk.internal.base.quads.Segment;
import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.exec.expression.ValueRanges;
import dev.podwalk.internal.store.IndexScan;
import dev.podwalk.internal.store.Store;
import dev.podwalk.internal.store.TermRanges;
import dev.podwalk.internal.web.index.CrawledArea;
import java.nio.IntBuffer;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The sets of documents in a segment that some {@link ViewRules} make visible and accepted. Working
 * them out takes a pass over all documents, so queries with the same rules share them. Thread-safe,
 * and no set in it may be changed.
 */
final class SegmentMasks {
  private static final Cache<Segment, Cache<ViewRules, SegmentMasks>> KNOWN =
      Caffeine.newBuilder().weakKeys().executor(Runnable::run).build();

  final BitSet visible;
  final BitSet acceptedAsStored;

  /** The accepted documents of which a part could not be parsed. */
  final BitSet faulty = new BitSet();

  /**
   * By a column of a predicate, whether it has an IRI whose document lies outside the visible area.
   */
  private final Map<List<Integer>, Boolean> leadsOut = new ConcurrentHashMap<>();

  private SegmentMasks(Segment segment, ViewRules rules) {
    this.visible = documentsIn(segment, rules.visible());
    if (!rules.onlyOrigins().isEmpty()) {
      visible.and(
          documentsIn(
              segment,
              new CrawledArea(
                  rules.onlyOrigins().stream()
                      .map(origin -> Urls.identity(origin + "/"))
                      .collect(Collectors.toSet()))));
    }
    this.acceptedAsStored = documentsIn(segment, rules.current());
    acceptedAsStored.and(visible);
    for (int number = acceptedAsStored.nextSetBit(0);
        number >= 0;
        number = acceptedAsStored.nextSetBit(number + 1)) {
      IndexedDocument document = segment.document(number);
      acceptedAsStored.set(number, rules.isWithinLimits(document));
      faulty.set(number, document.hasWarnings() && acceptedAsStored.get(number));
    }
  }

  static SegmentMasks of(Segment segment, ViewRules rules) {
    return KNOWN
        .get(segment, key -> Caffeine.newBuilder().maximumSize(16).executor(Runnable::run).build())
        .get(rules, key -> new SegmentMasks(segment, rules));
  }

  /** Documents are in the order of their URLs, so each container is one run of them. */
  private static BitSet documentsIn(Segment segment, @Nullable CrawledArea area) {
    var documents = new BitSet();
    if (area == null) {
      documents.set(0, segment.documents());
    } else {
      area.urls()
          .forEach(
              url ->
                  documents.set(
                      firstFrom(segment, url),
                      firstFrom(segment, url + (url.endsWith("/") ? Character.MAX_VALUE : '\0'))));
    }
    return documents;
  }

  /** The number of the first document whose identity is not before a text. */
  static int firstFrom(Segment segment, String identity) {
    int low = 0;
    for (int high = segment.documents(); low < high; ) {
      int middle = (low + high) >>> 1;
      if (Urls.identity(segment.document(middle).url()).compareTo(identity) < 0) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /**
   * Whether some subject, or some object, of a predicate is an IRI outside an area. A triple term
   * is taken to hold one.
   */
  boolean leadsOut(Segment segment, Segment.Predicate predicate, int column, CrawledArea area) {
    return leadsOut.computeIfAbsent(
        List.of(predicate.term(), column, area.hashCode()),
        key -> {
          IntBuffer terms =
              (column == Store.SUBJECT ? segment.bySubject() : segment.byObject()).first();
          if (terms.get(predicate.end() - 1) >= segment.firstTripleTerm()) {
            return true;
          }
          var ranges = new ValueRanges(segment);
          TermRanges web = ranges.irisBeginningWith("http");
          int position =
              web.size() == 0
                  ? predicate.end()
                  : IndexScan.bisect(terms, predicate.start(), predicate.end(), web.from(0));
          while (position < predicate.end() && terms.get(position) < web.to(0)) {
            String iri = segment.term(terms.get(position)).stringValue();
            String root = area.rootOf(iri);
            if (root == null) {
              return true;
            }
            // All IRIs below a container of the area are passed over at once.
            int next =
                root.endsWith("/") && iri.startsWith(root)
                    ? ranges.irisBeginningWith(root).to(0)
                    : terms.get(position) + 1;
            position = IndexScan.bisect(terms, position, predicate.end(), next);
          }
          return false;
        });
  }
}
