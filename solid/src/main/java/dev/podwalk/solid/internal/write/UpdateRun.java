package dev.podwalk.solid.internal.write;

import static java.util.Objects.requireNonNull;

import dev.podwalk.DocumentWrite;
import dev.podwalk.QueryForm;
import dev.podwalk.Report;
import dev.podwalk.UpdateException;
import dev.podwalk.UpdateReport;
import dev.podwalk.internal.base.limit.MemoryAccount;
import dev.podwalk.internal.base.settings.Settings;
import dev.podwalk.internal.live.LiveQueries;
import dev.podwalk.internal.run.Engine;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.ParsedQuery;
import dev.podwalk.internal.sparql.algebra.UpdateOperation;
import dev.podwalk.internal.sparql.algebra.UpdateOperation.Manage;
import dev.podwalk.internal.sparql.algebra.UpdateOperation.Modify;
import dev.podwalk.internal.sparql.algebra.Wording;
import dev.podwalk.internal.web.fetch.Fetcher;
import dev.podwalk.internal.web.http.Session;
import dev.podwalk.solid.internal.OwnOrigins;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.eclipse.rdf4j.query.BindingSet;
import org.eclipse.rdf4j.query.impl.EmptyBindingSet;

/** One run of an update, on the caller's thread. */
public final class UpdateRun implements AutoCloseable {
  /** At most this many triples of a DELETE DATA guide the search for their documents. */
  private static final int MOST_SOUGHT = 100;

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
    this.fetcher =
        new Fetcher(
            new Session(engine.web(), settings.http()),
            settings.documents(),
            engine.cache(),
            memory);
    this.writes = new Writes(fetcher, warnings, this::report);
    this.drafts = new Drafts(fetcher, memory);
    this.where = new Where(engine, settings, fetcher, drafts);
  }

  /** Works out the writes, and fails if they cannot all be right, unless the user insists. */
  public UpdateReport plan(List<UpdateOperation> operations, boolean insist) {
    List<String> storages = OwnOrigins.trustAndFindStorages(fetcher, warnings::add);
    var targets = new Targets(storages, operations, settings);
    var placement = new Placement(drafts, targets);
    var graphs = new GraphManagement(drafts, targets, memory, warnings);
    try {
      for (UpdateOperation operation : operations) {
        if (operation instanceof Modify modify) {
          List<BindingSet> rows = rowsOf(modify);
          placement.apply(
              Quad.from(modify.deletes(), rows, memory), Quad.from(modify.inserts(), rows, memory));
        } else {
          graphs.apply((Manage) operation);
        }
      }
    } catch (Obstacle.Fatal e) {
      throw refusal(e.obstacle, "");
    }
    if (placement.unfound() > 0) {
      warnings.add(
          "no document that was read states " + placement.unfound() + " of the triples to delete");
    }
    writes.plan(drafts.all(), targets, insist);
    List<Obstacle> gaps =
        Stream.of(
                where.gaps.stream(),
                placement.unreadable.stream().map(UpdateRun::gapAt),
                graphs.conclude().stream())
            .flatMap(each -> each)
            .toList();
    if (insist) {
      gaps.forEach(gap -> warnings.add(gap.reason()));
    } else if (!gaps.isEmpty()) {
      throw refusal(gaps.get(0), ". To write all the same, use insist(true)");
    } else {
      writes.throwAtFirstProblem();
    }
    return report();
  }

  private UpdateException refusal(Obstacle obstacle, String wayOut) {
    return new UpdateException(
        "nothing was written, since " + obstacle.reason() + wayOut,
        obstacle.url(),
        obstacle.status(),
        report());
  }

  private static Obstacle gapAt(Draft unreadable) {
    return new Obstacle(
        unreadable.url,
        unreadable.status(),
        "a document to delete from could not be read: "
            + requireNonNull(unreadable.problem()).message());
  }

  private List<BindingSet> rowsOf(Modify operation) {
    ParsedQuery query = operation.where();
    if (query != null) {
      return where.rows(query, operation);
    }
    List<Op.Pattern> sought =
        operation.deletes().stream().filter(triple -> triple.graph() == null).toList();
    if (!sought.isEmpty() && !settings.traversal().seeds().isEmpty()) {
      // Run only to load the drafts in which the triples are then looked for.
      var unused = where.rows(searchFor(sought), operation);
    }
    return List.of(EmptyBindingSet.getInstance());
  }

  private static ParsedQuery searchFor(List<Op.Pattern> triples) {
    List<Op.Pattern> some = triples.stream().limit(MOST_SOUGHT).toList();
    return new ParsedQuery(
        QueryForm.SELECT,
        new Op.Union(List.copyOf(some)),
        List.of(),
        List.of(),
        some,
        List.of(),
        List.of(),
        null,
        new Wording(Map.of(), Map.of()));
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
