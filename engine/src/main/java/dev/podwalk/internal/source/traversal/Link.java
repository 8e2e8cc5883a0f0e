package dev.podwalk.internal.source.traversal;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** All that the frontier knows about one document. */
final class Link {

  /** {@link Frontier} has the table of changes. */
  enum State {
    /**
     * No link leads here yet, or only one beyond the depth limit or from an origin that may not
     * link here.
     */
    UNREACHED,
    /** Reached, but held back until it is in demand. */
    UNWANTED,

    /** In the urgent or the ordinary queue of its origin. */
    WAITING,

    /** Its request is under way. */
    FETCHING,

    /** Read, redirected, failed or skipped. */
    SETTLED
  }

  /** The spelling to request. */
  String url;

  /** All spellings of its URL that the query has met; empty while there is only one. */
  List<String> spellings = List.of();

  /** Null until its triples have been stored. */
  DocumentIntake.@Nullable Stored stored;

  State state = State.UNREACHED;
  boolean wanted;
  boolean seed;

  /** It may be a container whose final slash was left out, so a 404 is tried again with one. */
  boolean mayLackSlash;

  /** Some pattern asks about it, so if it is not RDF, its description is needed. */
  boolean askedAbout;

  /** It was left alone because a listing calls it a photo or the like. */
  boolean listedAsMedia;

  /** Another link names it as its description, which need not exist. */
  boolean isDescription;

  /** The fewest links from a seed to here. */
  int depth = Integer.MAX_VALUE;

  int redirects;

  /** The document that linked here; null for a seed. */
  @Nullable Link from;

  @Nullable Link movedTo;

  /** Kept only while demand is tracked. */
  DocumentEdges edges = DocumentEdges.EMPTY;

  /**
   * Those who wait for its edges. This list and those below start as the shared empty list, since
   * there may be millions of links; add to them by {@link #plus}.
   */
  List<Consumer<DocumentEdges>> callbacks = List.of();

  /** Where it is described, if it is not RDF. */
  List<String> descriptions = List.of();

  /**
   * The links in its document. They are kept only under a depth limit, in case a shorter way here
   * turns up.
   */
  List<Link> targets = List.of();

  /** Referrers from other origins, which may be allowed here if the first was not. */
  List<Link> otherReferrers = List.of();

  Link(String url) {
    this.url = url;
  }

  /** Where its redirects end, as far as they are known. */
  Link destination() {
    Link link = this;
    while (link.movedTo != null) {
      link = link.movedTo;
    }
    return link;
  }

  /** The URLs that first led here by redirects. */
  List<String> redirectedFrom() {
    List<String> urls = List.of();
    for (Link link = this; link.from != null && link.equals(link.from.movedTo); link = link.from) {
      urls = plus(urls, link.from.url);
    }
    return urls;
  }

  static <T> List<T> plus(List<T> list, T item) {
    List<T> grown = list.isEmpty() ? new ArrayList<>(2) : list;
    grown.add(item);
    return grown;
  }
}
