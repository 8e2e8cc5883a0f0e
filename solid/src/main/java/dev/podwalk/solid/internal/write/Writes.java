package dev.podwalk.solid.internal.write;

import dev.podwalk.DocumentWrite;
import dev.podwalk.PodwalkException;
import dev.podwalk.UpdateException;
import dev.podwalk.UpdateReport;
import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.web.fetch.Fetcher;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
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

  /** Documents that only gain triples come first, and those that only lose some come last. */
  void plan(List<Draft> drafts, Targets targets) {
    drafts.stream()
        .filter(Draft::isChanged)
        .sorted(
            Comparator.comparing((Draft draft) -> draft.inserted.isEmpty())
                .thenComparing(draft -> !draft.deleted.isEmpty())
                .thenComparing(draft -> draft.url))
        .forEach(draft -> writes.add(new Write(draft, targets)));
  }

  /**
   * Sends the planned writes one by one, up to the first that fails.
   *
   * @param forget has the caches and watches let go of a URL
   */
  void send(Consumer<String> forget) {
    for (Write write : WriteOrder.of(writes)) {
      write.send(fetcher);
      forgetAround(write, forget);
      if (write.outcome() != DocumentWrite.Outcome.WRITTEN) {
        break;
      }
    }
    throwAtFirstProblem();
  }

  /** Forgets the document and its container; for a new document, all containers above it. */
  private void forgetAround(Write write, Consumer<String> forget) {
    int levels = write.mayCreate() ? Integer.MAX_VALUE : 2;
    try {
      if (!write.target.equals(write.url())) {
        forget.accept(write.target);
      }
      for (String url = write.url(); url != null && levels-- > 0; url = Urls.parent(url)) {
        forget.accept(url);
      }
    } catch (PodwalkException e) {
      warnings.add("the cache may still hold " + write.url() + " as it was: " + e.getMessage());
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
              + (unknown ? " may or may not have been written: " : " was not written: ")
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
