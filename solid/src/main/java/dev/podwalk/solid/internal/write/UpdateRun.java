package dev.podwalk.solid.internal.write;

import dev.podwalk.Authenticator;
import dev.podwalk.DocumentWrite;
import dev.podwalk.Report;
import dev.podwalk.UpdateException;
import dev.podwalk.UpdateReport;
import dev.podwalk.internal.base.limit.MemoryAccount;
import dev.podwalk.internal.base.settings.Settings;
import dev.podwalk.internal.live.LiveQueries;
import dev.podwalk.internal.run.Engine;
import dev.podwalk.internal.sparql.algebra.UpdateOperation;
import dev.podwalk.internal.sparql.algebra.UpdateOperation.Manage;
import dev.podwalk.internal.sparql.algebra.UpdateOperation.Modify;
import dev.podwalk.internal.web.fetch.Fetcher;
import dev.podwalk.solid.internal.OwnOrigins;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One run of an update, on the caller's thread. */
public final class UpdateRun implements AutoCloseable {
  private record Summary(List<DocumentWrite> writes, List<Report> reads, List<String> warnings)
      implements UpdateReport {
    @Override
    public String toString() {
      return Stream.concat(writes.stream().map(String::valueOf), warnings.stream())
          .toList()
          .toString();
    }
  }

  private final Settings settings;
  private final MemoryAccount memory;
  private final Fetcher fetcher;
  private final Drafts drafts;
  private final Where where;
  private final List<String> warnings = new CopyOnWriteArrayList<>();
  private final Writes writes;

  public UpdateRun(Engine engine, Settings settings) {
    if (settings.http().access().offline()) {
      throw new IllegalArgumentException(
          "an update cannot be made offline. Leave out offline(true)");
    }
    this.settings = settings;
    this.memory = new MemoryAccount(settings.run().maxMemory());
    this.fetcher = engine.newFetcher(settings, memory);
    this.writes = new Writes(fetcher, warnings, this::report);
    this.drafts = new Drafts(fetcher, memory);
    this.where = new Where(engine, settings, fetcher, drafts);
  }

  /**
   * Works out the writes that some code asks for, on the origins of the seeds and in the user's
   * storages.
   */
  public <T> T plan(Function<Editor, T> edit) {
    var targets =
        new Targets(OwnOrigins.trustAndFindStorages(fetcher, warnings::add), List.of(), settings);
    T result = edit.apply(new Editor(drafts, targets, fetcher));
    List<Obstacle> lockouts = new Lockouts(drafts, targets, writer(), warnings).find();
    if (!lockouts.isEmpty()) {
      throw refusal(lockouts.get(0), "");
    }
    // Withdrawn access must end at once, also where that takes a write without a condition.
    writes.plan(drafts.all(), targets, /* insist= */ true);
    writes.throwAtFirstProblem();
    return result;
  }

  /**
   * Works out the writes, and fails if they cannot all be right, unless the user insists.
   *
   * @param mustMatch whether a WHERE without rows fails the update, even if the user insists
   */
  public UpdateReport plan(List<UpdateOperation> operations, boolean insist, boolean mustMatch) {
    List<String> storages = OwnOrigins.trustAndFindStorages(fetcher, warnings::add);
    var targets = new Targets(storages, operations, settings);
    var modifications = new Modifications(settings, drafts, targets, where, memory);
    var graphs = new GraphManagement(drafts, targets, memory, warnings);
    try {
      for (int i = 0; i < operations.size(); i++) {
        if (operations.get(i) instanceof Manage manage) {
          graphs.apply(manage);
        } else if (!modifications.apply((Modify) operations.get(i), operations) && mustMatch) {
          throw noMatch(operations.size() == 1 ? "" : " of operation " + (i + 1));
        }
      }
    } catch (Obstacle.Fatal e) {
      throw refusal(e.obstacle, "");
    }
    List<Obstacle> unread = drafts.confirmChangedCopies(targets);
    if (!unread.isEmpty()) {
      throw refusal(unread.get(0), "");
    }
    warnings.addAll(modifications.warnings());
    var lockouts = new Lockouts(drafts, targets, writer(), warnings);
    List<Obstacle> obstacles = new ArrayList<>(lockouts.find());
    graphs.moves().forEach((from, to) -> lockouts.exposure(from, to).ifPresent(obstacles::add));
    obstacles.addAll(modifications.obstacles());
    obstacles.addAll(graphs.conclude());
    obstacles.addAll(where.gaps);
    writes.plan(drafts.all(), targets, insist);
    // Insisting overrides all obstacles at once, so the error for the first one comes with the
    // others as warnings.
    obstacles.stream().skip(insist ? 0 : 1).map(Obstacle::reason).forEach(warnings::add);
    if (!insist && !obstacles.isEmpty()) {
      throw refusal(obstacles.get(0), ". To write all the same, use insist(true)");
    } else if (!insist
        || writes.all().stream()
            .anyMatch(write -> write.outcome() == DocumentWrite.Outcome.CONFLICT)) {
      writes.throwAtFirstProblem();
    }
    return report();
  }

  private @Nullable String writer() {
    Authenticator user = settings.http().access().authenticator();
    return user == null ? null : fetcher.webIdOf(user);
  }

  /**
   * The error for a WHERE without rows. If it could not read all that it needs, that is the cause
   * to report, and not a conflict.
   */
  private UpdateException noMatch(String which) {
    if (!where.gaps.isEmpty()) {
      return refusal(where.gaps.get(0), "");
    }
    String url =
        drafts.all().stream()
            .filter(draft -> draft.wasQueried)
            .map(draft -> draft.url)
            .findFirst()
            .orElse("");
    return refusal(
        new Obstacle(
            url, 0, "there is a conflict: the WHERE" + which + " must match, and has no row"),
        ". Read the data again, and decide anew");
  }

  private UpdateException refusal(Obstacle obstacle, String wayOut) {
    return new UpdateException(
        "nothing was written, since " + obstacle.reason() + wayOut,
        obstacle.url(),
        obstacle.status(),
        report());
  }

  /** Sends the planned writes one by one, up to the first that fails. */
  public UpdateReport write(LiveQueries watches, boolean verify) {
    writes.send(watches, verify);
    return report();
  }

  private UpdateReport report() {
    return new Summary(writes.all(), List.copyOf(where.reports), List.copyOf(warnings));
  }

  @Override
  public void close() {
    fetcher.session().close();
    var unused = fetcher.finish();
    memory.close();
  }
}
