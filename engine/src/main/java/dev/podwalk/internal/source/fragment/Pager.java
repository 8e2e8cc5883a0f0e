package dev.podwalk.internal.source.fragment;

import static java.util.Objects.requireNonNull;

import dev.podwalk.Event;
import dev.podwalk.internal.base.limit.WorkMeter;
import dev.podwalk.internal.base.terms.TripleTerms;
import dev.podwalk.internal.plan.Paging;
import dev.podwalk.internal.source.Intake;
import dev.podwalk.internal.source.SourceIo;
import dev.podwalk.internal.store.Dictionary;
import dev.podwalk.internal.store.Store;
import dev.podwalk.internal.web.http.FetchException;
import dev.podwalk.internal.web.http.Request;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/** Reads the fragments of one dataset into the store, a bounded number of pages at a time. */
final class Pager {
  final Controls controls;

  private final SourceIo io;
  private final Intake intake;
  private final Dictionary dictionary;
  private final WorkMeter meter;
  private final int connections;
  private final Map<IntList, Fragment> fragments = new HashMap<>();

  /** Newest first, so that a row passes all joins, and comes out, before the next one is begun. */
  private final Deque<Fragment> queue = new ArrayDeque<>();

  private int pageSize = Paging.USUAL.size();
  private boolean pagesAreNumbered = true;
  private int inFlight;

  Pager(Controls controls, SourceIo io, Intake intake, Dictionary dictionary, WorkMeter meter) {
    this.controls = controls;
    this.io = io;
    this.intake = intake;
    this.dictionary = dictionary;
    this.meter = meter;
    this.connections = io.http().pacing().inFlightPerOrigin();
  }

  /** The fragment for a subject, predicate and object. A new one has its first page fetched. */
  Fragment fragment(IntList key, @Nullable Fragment whole) {
    Value object = dictionary.value(key.getInt(Store.OBJECT));
    // Hydra has no spelling for such an object, so it is left open and the store picks the matches.
    if (object != null && TripleTerms.needsRdf12(object)) {
      return fragment(
          IntList.of(key.getInt(Store.SUBJECT), key.getInt(Store.PREDICATE), Dictionary.UNBOUND),
          whole);
    }
    Fragment known = fragments.get(key);
    if (known == null) {
      List<@Nullable Value> pattern = new ArrayList<>();
      key.forEach(id -> pattern.add(dictionary.value(id)));
      // No request is needed for a blank node, which the server cannot know, or for a literal as
      // subject.
      boolean possible =
          IntStream.range(0, 3)
              .allMatch(
                  i ->
                      pattern.get(i) == null
                          || pattern.get(i) instanceof IRI
                          || (i == Store.OBJECT && pattern.get(i) instanceof Literal));
      meter.charge(500);
      known = new Fragment(possible ? controls.expand(pattern) : null, whole);
      fragments.put(key, known);
      wake(known);
    }
    return known;
  }

  /** To be called when a fragment may have become wanted. */
  void wake(Fragment fragment) {
    if (!fragment.queued) {
      fragment.queued = true;
      queue.push(fragment);
    }
  }

  void sendRequests() {
    while (inFlight < connections && !queue.isEmpty()) {
      Fragment fragment = queue.getFirst();
      String url = fragment.isWanted() ? nextToAsk(fragment) : null;
      if (url == null) {
        queue.pop().queued = false;
      } else if (io.quota().take()) {
        send(fragment, url);
      } else {
        fragment.giveUp();
      }
    }
  }

  /** Only a fragment that is sure to be read to its end is read ahead. */
  private @Nullable String nextToAsk(Fragment fragment) {
    int asked = fragment.requests.size();
    if (asked == 0) {
      return fragment.next;
    }
    boolean readsAhead =
        fragment.readsToEnd
            && pagesAreNumbered
            && io.quota().isLeft()
            && asked < 2 * connections
            && asked < pagesLeft(fragment);
    return readsAhead ? PageNumbers.after(fragment.requests.getLast().url, pageSize) : null;
  }

  private void send(Fragment fragment, String url) {
    var request = new Fragment.Request(url);
    fragment.requests.add(request);
    inFlight++;
    io.reporter().report(new Event.LinkQueued(url, controls.url(), "fragment"));
    io.inbox()
        .whenDone(
            io.fetcher()
                .follow(Request.get(url, controls.url(), Page.ACCEPT))
                .thenApply(document -> Page.of(url, document)),
            page -> onResponse(fragment, request, () -> read(fragment, url, page)),
            failure -> onResponse(fragment, request, () -> fail(fragment, url, failure)));
  }

  /** Takes up responses in page order, so that a guessed page waits for the link to it. */
  private void onResponse(Fragment fragment, Fragment.Request request, Runnable outcome) {
    inFlight--;
    request.outcome = outcome;
    while (!fragment.requests.isEmpty() && fragment.requests.getFirst().outcome != null) {
      requireNonNull(fragment.requests.removeFirst().outcome).run();
    }
    wake(fragment);
  }

  private void read(Fragment fragment, String url, Page page) {
    pageSize = page.size() > 0 ? page.size() : pageSize;
    fragment.count = Math.max(fragment.count, page.count());
    fragment.pages.add(url);
    String next = fragment.pages.contains(page.next()) ? null : page.next();
    fragment.next = next;
    boolean misguessed =
        !fragment.requests.isEmpty() && !fragment.requests.getFirst().url.equals(next);
    if (next != null && (misguessed || PageNumbers.after(next, pageSize) == null)) {
      pagesAreNumbered = false;
    }
    if (misguessed) {
      fragment.requests.forEach(
          guess -> io.reporter().report(new Event.LinkSkipped(guess.url, "no page links to it")));
      fragment.requests.clear();
    }
    io.reporter().report(new Event.DocumentRead(url, page.data().size()));
    intake.take(controls.url(), page.data());
  }

  private void fail(Fragment fragment, String url, FetchException failure) {
    fragment.giveUp();
    // Unlike a missing document, this hides an unknown number of pages behind it.
    io.reporter().cutShort("a page of a fragment could not be read: " + failure.message());
    io.reporter().report(new Event.DocumentFailed(url, failure.reason(), failure.message()));
  }

  Paging paging() {
    return pagesAreNumbered ? new Paging(pageSize, 1) : Paging.oneByOne(pageSize, connections);
  }

  /** By the server's count, which is an estimate. */
  long pagesLeft(Fragment fragment) {
    return (long) paging().pages((double) fragment.count) - fragment.pages.size();
  }
}
