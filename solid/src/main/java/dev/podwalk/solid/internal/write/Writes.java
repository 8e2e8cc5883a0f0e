package dev.podwalk.solid.internal.write;

import static java.util.Objects.requireNonNull;

import dev.podwalk.DocumentWrite;
import dev.podwalk.UpdateException;
import dev.podwalk.UpdateReport;
import dev.podwalk.internal.live.LiveQueries;
import dev.podwalk.internal.web.fetch.Fetcher;
import dev.podwalk.internal.web.http.FetchException;
import dev.podwalk.internal.web.http.Head;
import dev.podwalk.internal.web.http.Session;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** The writes of one update, one for each changed document. */
final class Writes {
  private final List<Write> writes = new ArrayList<>();
  private final Fetcher fetcher;
  private final List<String> warnings;
  private final Supplier<UpdateReport> report;

  Writes(Fetcher fetcher, List<String> warnings, Supplier<UpdateReport> report) {
    this.fetcher = fetcher;
    this.warnings = warnings;
    this.report = report;
  }

  List<DocumentWrite> all() {
    return List.copyOf(writes);
  }

  /**
   * New containers come first, since a member would make them. Then come the documents that only
   * gain triples, and those that only lose some come last, a container after its members.
   */
  void plan(List<Draft> drafts, Targets targets, boolean insist) {
    drafts.stream()
        .filter(Draft::isChanged)
        .sorted(
            Comparator.comparing((Draft draft) -> !(draft.isCreated() && draft.url.endsWith("/")))
                .thenComparing(draft -> draft.inserted.isEmpty())
                .thenComparingInt(
                    draft -> draft.isDropped() ? Integer.MAX_VALUE - draft.url.length() : 0)
                .thenComparing(draft -> !draft.deleted.isEmpty())
                .thenComparing(draft -> draft.url))
        .forEach(
            draft ->
                writes.add(
                    new Write(
                        draft, targets, new WriteOptions(insist, fetcher.maxDocumentBytes()))));
  }

  /** Sends the planned writes one by one, up to the first that fails. */
  void send(LiveQueries watches, boolean verify) {
    var caches = new OwnWrites(fetcher, watches, warnings::add);
    for (Write write : WriteOrder.of(writes)) {
      if (Thread.currentThread().isInterrupted()) {
        write.end(DocumentWrite.Outcome.REFUSED, "the update was interrupted", 0);
      } else {
        deliver(write, caches, verify);
      }
      if (write.outcome() != DocumentWrite.Outcome.WRITTEN) {
        break;
      }
    }
    throwAtFirstProblem();
  }

  private void deliver(Write write, OwnWrites caches, boolean verify) {
    Draft draft = write.draft;
    new Delivery(write, requireNonNull(draft.read).head(), fetcher, caches, verify, warnings::add)
        .run();
    if (write.outcome() == DocumentWrite.Outcome.WRITTEN
        && draft.url.endsWith("/")
        && draft.isCreated()
        && !draft.inserted.isEmpty()) {
      describeNewContainer(write, caches, verify);
    }
  }

  /**
   * A container names its description only once it exists, so its triples take a second request.
   */
  private void describeNewContainer(Write write, OwnWrites caches, boolean verify) {
    try {
      Head made = Session.await(fetcher.verbatim(write.url(), null, source -> {})).head();
      write.end(DocumentWrite.Outcome.NOT_SENT, null, 0);
      write.chooseRequests(made);
      new Delivery(write, made, fetcher, caches, verify, warnings::add).run();
    } catch (RuntimeException e) {
      write.end(
          DocumentWrite.Outcome.REFUSED,
          e instanceof FetchException failure ? failure.message() : e.getMessage(),
          0);
    }
    if (write.outcome() != DocumentWrite.Outcome.WRITTEN) {
      write.end(
          DocumentWrite.Outcome.UNKNOWN,
          "the container was made, but not its description: " + write.problem().orElse(""),
          write.status());
    }
  }

  void throwAtFirstProblem() {
    long written =
        writes.stream().filter(write -> write.outcome() == DocumentWrite.Outcome.WRITTEN).count();
    Optional<Write> failed =
        writes.stream()
            .filter(write -> write.problem().isPresent())
            .max(Comparator.comparing(write -> write.outcome() == DocumentWrite.Outcome.UNKNOWN));
    if (failed.isPresent()) {
      Write write = failed.get();
      boolean unknown = write.outcome() == DocumentWrite.Outcome.UNKNOWN;
      throw new UpdateException(
          write.url()
              + (unknown ? " may not be as the update meant it: " : " was not written: ")
              + write.problem().orElseThrow()
              + (writes.size() == 1
                  ? ""
                  : ". Written: " + written + " of " + writes.size() + " documents"),
          write.url(),
          write.status(),
          report.get());
    }
  }
}
