package dev.podwalk.solid.internal.write;

import dev.podwalk.DocumentWrite.Outcome;
import dev.podwalk.RequestException;
import dev.podwalk.internal.web.fetch.Fetched;
import dev.podwalk.internal.web.fetch.Fetcher;
import dev.podwalk.internal.web.http.FetchException;
import dev.podwalk.internal.web.http.Head;
import dev.podwalk.internal.web.http.Request;
import dev.podwalk.internal.web.http.Session;
import dev.podwalk.internal.web.http.Validators;
import dev.podwalk.internal.web.parse.Syntax;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.vocabulary.LDP;
import org.jspecify.annotations.Nullable;

/**
 * Takes one {@link Write} to its server: makes sure that its condition can be trusted, tries its
 * requests in turn until the server accepts one, and reads the document back.
 */
final class Delivery {
  private final Write write;
  private final Draft draft;
  private final Fetcher fetcher;
  private final OwnWrites caches;
  private final Rdf12Rules rdf12;
  private final boolean verify;
  private final Consumer<String> warnings;

  /** The response that conditions are made from. */
  private Head known;

  /** Whether the server has accepted a request already, which changed nothing. */
  private boolean wasIgnored;

  Delivery(
      Write write,
      Head known,
      Fetcher fetcher,
      OwnWrites caches,
      boolean verify,
      Consumer<String> warnings) {
    this.write = write;
    this.draft = write.draft;
    this.known = known;
    this.fetcher = fetcher;
    this.caches = caches;
    this.rdf12 = new Rdf12Rules(draft, new ServerTraits(known));
    this.verify = verify || rdf12.apply();
    this.warnings = warnings;
  }

  /** Ends the write with an outcome. */
  void run() {
    for (Request request : write.requests) {
      if (!attempt(request)) {
        return;
      }
    }
    if (write.withheldPut != null && write.outcome() == Outcome.REFUSED) {
      write.end(
          Outcome.REFUSED,
          write.problem().orElse("") + ". It cannot be written anew, since " + write.withheldPut,
          write.status());
    }
  }

  /** Sets the outcome, and returns whether the next request is worth trying. */
  private boolean attempt(Request plain) {
    try {
      if (needsCondition(plain) && !(dropsContainer() ? isEmptyNow() : isStillAsRead())) {
        write.end(
            wasIgnored ? Outcome.UNKNOWN : Outcome.CONFLICT, "it has changed since it was read", 0);
        return false;
      } else if (plain.method().equals("PUT") && isPartialView()) {
        write.end(
            Outcome.REFUSED,
            "its server stores more of it than it gives as Turtle, which a rewrite would lose",
            0);
        return true;
      }
    } catch (InterruptedException | RuntimeException e) {
      write.end(Outcome.REFUSED, "it could not be read again: " + e.getMessage(), 0);
      return false;
    }
    Request request = needsCondition(plain) ? conditional(plain) : plain;
    WriteResponse answer = send(request);
    if (answer == null) {
      return false;
    } else if (!answer.head().isSuccess()) {
      return rejected(request, answer);
    }
    return accepted(request, answer);
  }

  /**
   * Whether a request must fail if the document has changed since it was read. A patch need not,
   * unless a WHERE has read the document or the patch cannot tell that a triple to delete has gone.
   */
  private boolean needsCondition(Request request) {
    if (!request.url().equals(draft.url)
        || (draft.url.endsWith("/") && request.method().equals("PATCH"))) {
      return false;
    }
    // Unlike an N3 Patch, a SPARQL Update does not fail where a triple to delete has gone.
    boolean guardsItself =
        request.method().equals("PATCH") && (draft.deleted.isEmpty() || isN3(request));
    return draft.wasQueried || wasIgnored || !guardsItself;
  }

  private static boolean isN3(Request request) {
    return ServerTraits.N3_PATCH.equals(request.headers().get("Content-Type"));
  }

  private Request conditional(Request request) {
    String tag = known.isSuccess() ? Validators.strongTag(known) : null;
    if (draft.isAbsent() && !known.isSuccess()) {
      return request.with("If-None-Match", "*");
    }
    return tag == null ? request : request.with("If-Match", tag);
  }

  /**
   * Waits until an ETag of whole seconds can no longer be given to a new version, and then checks
   * that the document is still as it was read.
   */
  private boolean isStillAsRead() throws InterruptedException {
    if (!known.isSuccess()
        || !Validators.areAmbiguous(known)
        || Validators.strongTag(known) == null) {
      return true;
    }
    TimeUnit.NANOSECONDS.sleep(
        draft.readAt + Validators.untilUnambiguous(known).toNanos() - System.nanoTime());
    Fetched now = read(draft.url);
    return now.head().isSuccess()
        && !Validators.tagsDiffer(known, now.head())
        && (!(now instanceof Fetched.Rdf document)
            || Fingerprints.areSame(draft.stated(), document.triples()));
  }

  private boolean dropsContainer() {
    return draft.isDropped() && draft.url.endsWith("/");
  }

  /**
   * Whether a container that is to be deleted is empty now. Deleting its members has changed its
   * ETag, so it is read again. Some servers would otherwise delete a new member along with it.
   */
  private boolean isEmptyNow() {
    Fetched now = read(draft.url);
    known = now.head();
    return now instanceof Fetched.Rdf listing
        && listing.triples().stream().noneMatch(each -> each.getPredicate().equals(LDP.CONTAINS));
  }

  /**
   * Whether the Turtle that was read lacks something. A server that stores JSON-LD leaves out of
   * its Turtle what it does not understand.
   */
  private boolean isPartialView() {
    // Such a server gives only Turtle for a name that ends in .ttl, so nobody can see more.
    if (!new ServerTraits(known).storesJsonLd()
        || !known.mediaType().equals("text/turtle")
        || draft.url.endsWith(".ttl")) {
      return false;
    }
    Fetched.Rdf stored =
        Session.await(fetcher.follow(Request.get(draft.url, null, "application/ld+json")));
    return Syntax.isPageType(stored.head().mediaType())
        || stored.triples().size() > draft.stated().size()
        || (Rdf12Rules.occursIn(stored.triples().stream())
            && !Rdf12Rules.occursIn(draft.stated().stream()));
  }

  /** Null if no answer came, which has ended the write. */
  private @Nullable WriteResponse send(Request request) {
    try {
      return Session.await(fetcher.session().send(request, WriteResponse::read));
    } catch (FetchException e) {
      write.end(e.isInDoubt() ? Outcome.UNKNOWN : Outcome.REFUSED, e.message(), 0);
    } catch (RequestException e) {
      write.end(Outcome.REFUSED, e.getMessage(), e.status().orElse(0));
    } catch (RuntimeException e) {
      write.end(Outcome.UNKNOWN, "the wait for its answer ended: " + e, 0);
    }
    if (write.outcome() == Outcome.UNKNOWN) {
      caches.forget(draft, request.url());
    }
    return null;
  }

  private boolean rejected(Request request, WriteResponse answer) {
    int status = answer.head().status();
    boolean isPut = request.method().equals("PUT");
    boolean lostTriple =
        status == 409
            && request.method().equals("PATCH")
            && !draft.deleted.isEmpty()
            && !draft.url.endsWith("/");
    boolean lostDocument = request.method().equals("DELETE") && (status == 404 || status == 410);
    if (status == 412 || lostTriple || lostDocument) {
      caches.forget(draft, request.url());
      write.end(
          wasIgnored ? Outcome.UNKNOWN : Outcome.CONFLICT,
          "it has changed since it was read (HTTP " + status + ")",
          status);
      // The next request may spell the triple as it is stored, or be a patch that needs no
      // condition.
      return !wasIgnored
          && (lostTriple ? !new ServerTraits(known).hasPlainUrl() : isPut && !draft.wasQueried);
    } else if (answer.isInDoubt()) {
      caches.forget(draft, request.url());
      write.end(Outcome.UNKNOWN, answer.problem(), status);
      return false;
    } else if (write.problem().isEmpty() || !answer.rejectsKindOfRequest()) {
      write.end(Outcome.REFUSED, answer.problem(), status);
    }
    // A patch may need less access than a PUT.
    return answer.rejectsKindOfRequest() || (isPut && answer.deniesAccess());
  }

  private boolean accepted(Request request, WriteResponse answer) {
    caches.forget(draft, request.url());
    write.end(Outcome.WRITTEN, null, 0);
    if (needsCondition(request)
        && !request.headers().containsKey("If-Match")
        && !request.headers().containsKey("If-None-Match")) {
      warnings.accept(
          draft.url
              + " was written without a condition, since its server gives no strong ETag. A change that another writer made since it was read may have been missed");
    }
    boolean isFallbackNeeded = false;
    if (verify && (known.isSuccess() || draft.isAbsent())) {
      try {
        isFallbackNeeded = check(request, answer, read(request.url()));
      } catch (RuntimeException e) {
        String why =
            e instanceof FetchException failure
                ? failure.message()
                : String.valueOf(e.getMessage());
        write.end(
            Outcome.UNKNOWN,
            "its server accepted the change, but it could not be read back: " + why,
            0);
      }
    }
    if (write.outcome() == Outcome.WRITTEN) {
      if (!verify) {
        caches.storeUnverified(draft);
      }
      caches.amendListings(draft);
      rdf12.warning().ifPresent(warnings);
    }
    return isFallbackNeeded;
  }

  /** Corrects the outcome by what has been read back. Returns whether the request was ignored. */
  private boolean check(Request request, WriteResponse answer, Fetched now) {
    Head head = now.head();
    boolean isAbsent = head.status() == 404 || head.status() == 410;
    boolean isHidden = head.status() == 401 || head.status() == 403;
    if ((isHidden && !Rdf12Rules.occursIn(draft.inserted.stream())) || answer.isOlderThan(head)) {
      return false;
    } else if (!isAbsent
        && !(now instanceof Fetched.Rdf)
        && !(draft.isDropped() && head.isSuccess())) {
      throw ((Fetched.Other) now).problem();
    }
    boolean isDescription = !request.url().equals(draft.url);
    boolean isExact =
        new ServerTraits(head).isCommunityServer()
            && !isDescription
            && (request.method().equals("PUT") || isN3(request))
            && (!known.isSuccess() || isAbsent || Validators.tagsDiffer(known, head));
    if (draft.isDropped()) {
      return !isAbsent && !Validators.tagsDiffer(known, head) && ignored(head);
    } else if (isAbsent && draft.isAbsent() && !isExact) {
      return ignored(head);
    } else if (draft.url.endsWith("/") && request.method().equals("PUT")) {
      return false;
    }
    Stream<Statement> found =
        now instanceof Fetched.Rdf document ? document.triples().stream() : Stream.empty();
    // A container's draft also holds its listing, which the description need not repeat.
    Stream<Statement> listing =
        isDescription
            ? draft.stated().stream().filter(triple -> !draft.deleted.contains(triple))
            : Stream.empty();
    var readBack = new ReadBack(draft, Stream.concat(found, listing).toList());
    switch (readBack.verdict(isExact)) {
      case IGNORED -> {
        return ignored(head);
      }
      case DAMAGED ->
          write.end(
              Outcome.UNKNOWN,
              "its server accepted the change, but "
                  + readBack.missing()
                  + ". Look at the document before you write again",
              0);
      case APPLIED ->
          readBack
              .alteration(isExact)
              .ifPresent(how -> warnings.accept(draft.url + " was written, but " + how));
    }
    return false;
  }

  private boolean ignored(Head readBack) {
    write.end(Outcome.REFUSED, "its server accepted the change, but did not make it", 0);
    wasIgnored = true;
    known = readBack;
    // The reading may have missed the change. So the next request is safe only under a condition,
    // which needs a strong ETag.
    return !readBack.isSuccess() || Validators.strongTag(readBack) != null;
  }

  private Fetched read(String url) {
    return Session.await(fetcher.verbatim(url, null, source -> {}));
  }
}
