package dev.podwalk.internal.source.fragment;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The matches of one pattern on one server, read page by page for as long as somebody wants them.
 */
final class Fragment {
  /** A page that has been asked for. */
  static final class Request {
    final String url;

    /** Takes up the response, once that has come and the page before has confirmed the URL. */
    @Nullable Runnable outcome;

    Request(String url) {
      this.url = url;
    }
  }

  /** The pages already read, in case a server's links run in a circle. */
  final Set<String> pages = new HashSet<>();

  /** The request for {@link #next}, and then those for the pages that are guessed to follow it. */
  final Deque<Request> requests = new ArrayDeque<>(2);

  /** The fragment of the same pattern with its variables open; null if this is that one. */
  final @Nullable Fragment whole;

  /** The first page that has not been read; null if there is none, or it cannot be had. */
  @Nullable String next;

  boolean queued;
  boolean failed;

  /** Whether the fragment will be read to its end, so that no probe for a part of it is needed. */
  boolean readsToEnd;

  /** The hash joins that read it, each of which may yet give up. */
  int scanners;

  /** The server's estimate of the matches; 0 until the first page has come. */
  long count;

  Fragment(@Nullable String firstPage, @Nullable Fragment whole) {
    this.next = firstPage;
    this.whole = whole;
  }

  /** Whether to ask for its next page. The first is wanted even without a reader, for its count. */
  boolean isWanted() {
    boolean covered = whole != null && (whole.isRead() || (whole.readsToEnd && !whole.failed));
    return next != null && !covered && (readsToEnd || scanners > 0 || pages.isEmpty());
  }

  boolean isRead() {
    return next == null && !failed;
  }

  boolean isCounted() {
    return next == null || !pages.isEmpty();
  }

  void giveUp() {
    failed = true;
    next = null;
    requests.clear();
  }
}
