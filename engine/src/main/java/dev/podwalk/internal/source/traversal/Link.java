package dev.podwalk.internal.source.traversal;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** All that the frontier knows about one document. */
final class Link {
  enum State {
    /** No rule has led here yet, or only beyond the depth limit or from where it is not allowed. */
    UNREACHED,
    /** Reached, but held back until it is in demand. */
    UNWANTED,
    WAITING,
    FETCHING,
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
  boolean mayLackSlash;

  /** Some pattern asks about it, so if it is not RDF, its description is needed. */
  boolean askedAbout;

  /** It was left alone because a listing calls it a photo or the like. */
  boolean listedAsMedia;

  /** Another link names it as its description, which need not exist. */
  boolean isDescription;

  int depth = Integer.MAX_VALUE;
  int redirects;
  @Nullable Link from;
  @Nullable Link movedTo;
  DocumentEdges outline = DocumentEdges.EMPTY;

  /** The lists below stay shared and empty for most links, of which there may be millions. */
  List<Consumer<DocumentEdges>> readers = List.of();

  /** Where it is described, if it is not RDF. */
  List<String> descriptions = List.of();

  /** Kept only under a depth limit, in case a shorter way here turns up. */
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
