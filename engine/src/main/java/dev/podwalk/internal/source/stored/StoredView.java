package dev.podwalk.internal.source.stored;

import static java.util.Objects.requireNonNull;

import dev.podwalk.internal.base.quads.Segment;
import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.store.IndexedQuads;
import dev.podwalk.internal.web.index.QuadIndex;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The stored documents as one query sees them. Each visible one is of one of three kinds.
 *
 * <ul>
 *   <li><i>Accepted</i>: its triples are part of the query's data from the start.
 *   <li><i>Unconfirmed</i>: the traversal reads it, and so revalidates it, if the index shows that
 *       it has a triple in demand.
 *   <li><i>Always read</i>: the traversal reads it in any case, since the index does not know its
 *       content, or its IRIs may have to be respelt.
 * </ul>
 */
public final class StoredView {
  final QuadIndex index;
  final List<QuadIndex.Newer> acceptedNewer = new ArrayList<>();
  final List<QuadIndex.Newer> unconfirmedNewer = new ArrayList<>();
  final Set<String> alwaysRead = new LinkedHashSet<>();
  final @Nullable SegmentMasks masks;

  private final BitSet accepted = new BitSet();
  private final BitSet unconfirmed = new BitSet();
  private final Set<String> acceptedNewerUrls = new HashSet<>();

  /**
   * @param unindexed the URLs whose content is not known
   * @param named the IRIs that the query starts from
   */
  public StoredView(QuadIndex index, ViewRules rules, List<String> unindexed, List<String> named) {
    this.index = index;
    Segment segment = index.segment();
    this.masks = segment == null ? null : SegmentMasks.of(segment, rules);
    unindexed.stream().filter(rules::shows).forEach(alwaysRead::add);
    if (segment != null && masks != null) {
      unconfirmed.or(masks.visible);
      unconfirmed.andNot(index.replaced());
      accepted.or(masks.acceptedAsStored);
      accepted.and(unconfirmed);
      unconfirmed.andNot(accepted);
      segment.respeltDocuments().stream()
          .filter(accepted::get)
          .forEach(number -> alwaysRead.add(segment.document(number).url()));
      named.stream()
          .map(Urls::document)
          .filter(this::isAcceptedInAnotherSpelling)
          .forEach(alwaysRead::add);
      alwaysRead.stream()
          .mapToInt(this::numberOf)
          .filter(number -> number >= 0)
          .forEach(accepted::clear);
    }
    Set<String> reread = alwaysRead.stream().map(Urls::identity).collect(Collectors.toSet());
    index.newer().stream()
        .filter(newer -> rules.shows(newer.document().url()))
        .forEach(
            newer -> {
              String url = newer.document().url();
              if (!rules.acceptsAsStored(newer.document())) {
                unconfirmedNewer.add(newer);
              } else if (reread.contains(Urls.identity(url))
                  || newer.document().hasWarnings()
                  || url.contains("%")
                  || !Urls.identity(url).equals(url)) {
                alwaysRead.add(url);
              } else {
                acceptedNewer.add(newer);
                acceptedNewerUrls.add(url);
              }
            });
  }

  private boolean isAcceptedInAnotherSpelling(String url) {
    int number = numberOf(url);
    return number >= 0
        && accepted.get(number)
        && !requireNonNull(segment()).document(number).url().equals(url);
  }

  /** -1 if the segment does not have the document. */
  private int numberOf(String iri) {
    Segment segment = segment();
    String identity = Urls.identity(iri);
    int number = segment == null ? 0 : SegmentMasks.firstFrom(segment, identity);
    return segment != null
            && number < segment.documents()
            && Urls.identity(segment.document(number).url()).equals(identity)
        ? number
        : -1;
  }

  /** The origins of all stored documents. */
  public static Set<String> originsIn(QuadIndex index) {
    Set<String> origins = new HashSet<>();
    index.newer().forEach(newer -> origins.add(Urls.origin(newer.document().url())));
    Segment segment = index.segment();
    for (int number = 0; segment != null && number < segment.documents(); ) {
      String url = segment.document(number).url();
      origins.add(Urls.origin(url));
      number =
          Math.max(
              number + 1,
              SegmentMasks.firstFrom(
                  segment, Urls.identity(Urls.origin(url) + "/") + Character.MAX_VALUE));
    }
    return origins;
  }

  public @Nullable Segment segment() {
    return index.segment();
  }

  /** Whether the triples of an IRI's document are in the query's data already. */
  public boolean isAccepted(String iri) {
    int number = accepted.isEmpty() ? -1 : numberOf(iri);
    return (number >= 0 && accepted.get(number)) || acceptedNewerUrls.contains(Urls.identity(iri));
  }

  /** What the query reads in place; null if that is nothing. */
  public @Nullable IndexedQuads accepted() {
    return quadsOf(accepted);
  }

  @Nullable IndexedQuads unconfirmed() {
    return quadsOf(unconfirmed);
  }

  public int acceptedDocuments() {
    return accepted.cardinality() + acceptedNewer.size();
  }

  public boolean hasUnconfirmed() {
    return !unconfirmed.isEmpty() || !unconfirmedNewer.isEmpty();
  }

  /** The URLs of the accepted documents of which a part could not be parsed. */
  Stream<String> faulty() {
    return masks == null
        ? Stream.empty()
        : masks.faulty.stream()
            .filter(accepted::get)
            .mapToObj(number -> requireNonNull(segment()).document(number).url());
  }

  private @Nullable IndexedQuads quadsOf(BitSet documents) {
    Segment segment = segment();
    if (segment == null || documents.isEmpty()) {
      return null;
    }
    var hidden = (BitSet) documents.clone();
    hidden.flip(0, segment.documents());
    return new IndexedQuads(segment, hidden);
  }
}
