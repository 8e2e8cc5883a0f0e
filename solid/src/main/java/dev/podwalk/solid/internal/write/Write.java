package dev.podwalk.solid.internal.write;

import dev.podwalk.DocumentWrite;
import dev.podwalk.internal.web.http.FetchException;
import dev.podwalk.internal.web.http.Head;
import dev.podwalk.internal.web.http.Request;
import java.util.List;
import java.util.Optional;
import org.eclipse.rdf4j.model.Statement;
import org.jspecify.annotations.Nullable;

/** The change of one document: the requests that could make it, and what came of them. */
final class Write implements DocumentWrite {
  final Draft draft;

  /** Empty if it was refused before anything was sent. */
  List<Request> requests = List.of();

  /**
   * Why the document is not written anew if its server turns the patches down; null if that needs
   * no saying.
   */
  @Nullable String withheldPut;

  private final Targets targets;
  private final WriteOptions options;
  private Outcome outcome = Outcome.NOT_SENT;
  private @Nullable String problem;
  private int status;

  Write(Draft draft, Targets targets, WriteOptions options) {
    this.draft = draft;
    this.options = options;
    this.targets = targets;
    FetchException unread = draft.problem();
    if (!targets.allow(draft.url)) {
      end(Outcome.REFUSED, Targets.whyNot(draft.url), 0);
    } else if (draft.isStoredCopy) {
      end(Outcome.CONFLICT, "it has changed since it was read", 0);
    } else if (unread != null && draft.status() / 100 == 2 && !draft.isDropped()) {
      end(
          Outcome.REFUSED,
          "it is not RDF, and its server names no description that may be written. Say where the triples go with GRAPH <document> { ... }",
          0);
    } else if (draft.read == null || (unread != null && !mayWriteUnread())) {
      end(Outcome.REFUSED, unread == null ? "it was not read" : unread.message(), 0);
    } else {
      chooseRequests(draft.read.head());
    }
  }

  /**
   * Whether to write a document whose triples are not known. A user who may not read may still be
   * allowed to append, and a file that is not RDF can be deleted.
   */
  private boolean mayWriteUnread() {
    return draft.status() == 401
        || draft.status() == 403
        || (draft.isDropped() && draft.status() / 100 == 2);
  }

  void chooseRequests(Head head) {
    var choice = new WriteRequests(draft, head, options);
    try {
      if (!targets.allow(choice.target())) {
        throw new WriteRequests.Impossible(Targets.whyNot(choice.target()));
      }
      requests = choice.list();
      withheldPut = choice.withheldPut();
    } catch (WriteRequests.Impossible e) {
      end(Outcome.REFUSED, e.getMessage(), 0);
    }
  }

  /** {@code blamedStatus} is that of the response which caused a failure, or 0. */
  void end(Outcome result, @Nullable String why, int blamedStatus) {
    outcome = result;
    problem = why;
    status = blamedStatus;
    requests = List.of();
  }

  int status() {
    return status;
  }

  @Override
  public String url() {
    return draft.url;
  }

  @Override
  public List<Statement> deleted() {
    return List.copyOf(draft.deleted);
  }

  @Override
  public List<Statement> inserted() {
    return List.copyOf(draft.inserted);
  }

  @Override
  public Outcome outcome() {
    return outcome;
  }

  @Override
  public Optional<String> problem() {
    return Optional.ofNullable(problem);
  }

  @Override
  public String toString() {
    return "%s %s -%d +%d%s"
        .formatted(
            outcome,
            url(),
            draft.deleted.size(),
            draft.inserted.size(),
            problem == null ? "" : ": " + problem);
  }
}
