package dev.podwalk.internal.cache;

import dev.podwalk.PodwalkException;
import dev.podwalk.internal.web.fetch.UserCache;
import dev.podwalk.internal.web.index.CrawledArea;
import dev.podwalk.internal.web.index.DocumentIndex;
import dev.podwalk.internal.web.index.QuadIndex;
import java.io.IOException;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/**
 * One user's index, as one query sees it. If it cannot be read, it acts as if nothing was stored.
 * But if the query already relies on what {@link #crawled} has said, the query fails, since its
 * answer would be incomplete.
 */
class UserIndex implements DocumentIndex {
  private interface Reading<T> {
    T from(OpenDatabase opened) throws SQLException;
  }

  final SqliteCache cache;
  final Owner owner;

  /** Null if the cache could not be opened. */
  final @Nullable OpenDatabase opened;

  /** The whole area that {@link #crawled} has reported to the query, which may rely on it. */
  private volatile CrawledArea promised = CrawledArea.NONE;

  UserIndex(SqliteCache cache, @Nullable OpenDatabase opened, Owner owner) {
    this.cache = cache;
    this.opened = opened;
    this.owner = owner;
  }

  @Override
  public QuadIndex quads() {
    return attempt(QuadIndex.EMPTY, this::quadsIn);
  }

  private QuadIndex quadsIn(OpenDatabase open) throws SQLException {
    try {
      return open.index(owner.id()).get();
    } catch (IOException e) {
      throw new PodwalkException(
          cache.describe(
              "could not write its index: "
                  + e.getMessage()
                  + ". Free some space, or give Java more memory"),
          e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException();
    }
  }

  @Override
  public boolean holds(String url) {
    OpenDatabase.Unwritten waiting =
        opened == null ? null : opened.unwritten.get(new OpenDatabase.UserUrl(owner.id(), url));
    Sql.Work<Boolean> isStored =
        sql -> {
          for (String spelling : Spellings.of(sql, url)) {
            if (sql.number(
                    "SELECT 1 FROM entries WHERE url = ? AND shelf = ? AND variant = ''",
                    spelling,
                    owner.id())
                == 1) {
              return true;
            }
          }
          return false;
        };
    if (waiting == null) {
      return attempt(false, open -> open.database.read(isStored));
    }
    EncodedResponse entry = waiting.entry();
    return entry != null
        && (entry.address().variant().equals(UserCache.DOCUMENT) || lookUp(false, isStored));
  }

  @Override
  public CrawledArea crawled() {
    CrawledArea area = attempt(CrawledArea.NONE, open -> open.read(sql -> covered(open, sql)));
    promise(area);
    return area;
  }

  private synchronized void promise(CrawledArea area) {
    if (promised.isEmpty()) {
      promised = area;
    } else if (!promised.equals(area)) {
      Set<String> both = new HashSet<>(promised.urls());
      both.addAll(area.urls());
      promised = new CrawledArea(both);
    }
  }

  private CrawledArea covered(OpenDatabase open, Sql sql) throws SQLException {
    return open.crawled.get(
        sql,
        owner.id(),
        same ->
            new CrawledArea(
                Set.copyOf(urls(same, "SELECT url FROM crawls WHERE shelf = ? AND runner = 0"))));
  }

  private List<String> urls(Sql sql, String query) throws SQLException {
    return sql.list(query, row -> Sql.text(row, 1), owner.id());
  }

  /** Whether something that {@link #crawled} has named is no longer covered. */
  boolean hasLostCoverage() {
    OpenDatabase open = opened;
    CrawledArea before = promised;
    if (open == null || before.isEmpty()) {
      return false;
    }
    try {
      CrawledArea now = open.database.read(sql -> covered(open, sql));
      return !now.equals(before) && !before.urls().stream().allMatch(now::covers);
    } catch (SQLException e) {
      cache.report("could not be read", e);
      return true;
    }
  }

  /** Says that the user of this view has itself ended the coverage of these URLs. */
  synchronized void release(Collection<String> urls) {
    Set<String> rest = new HashSet<>(promised.urls());
    urls.forEach(rest::remove);
    promised = new CrawledArea(rest);
  }

  @Override
  public List<String> unindexed(CrawledArea area) {
    return area.isEmpty()
        ? List.of()
        : attempt(
                List.<String>of(),
                open ->
                    open.read(
                        sql ->
                            open.unindexed.get(
                                sql,
                                owner.id(),
                                same -> urls(same, "SELECT url FROM unindexed WHERE shelf = ?"))))
            .stream()
            .filter(area::covers)
            .toList();
  }

  @Override
  public Optional<Instant> oldestKnowledge() {
    return lookUp(
        Optional.empty(),
        sql ->
            sql.first(
                "SELECT confirmed FROM entries WHERE shelf = ? AND indexed ORDER BY confirmed LIMIT 1",
                row -> Instant.ofEpochMilli(row.getLong(1)),
                owner.id()));
  }

  private <T> T lookUp(T nothing, Sql.Work<T> work) {
    return attempt(nothing, open -> open.read(work));
  }

  private <T> T attempt(T nothing, Reading<T> reading) {
    try {
      return opened == null ? nothing : reading.from(opened);
    } catch (SQLException e) {
      cache.report("could not be read", e);
      if (promised.isEmpty()) {
        return nothing;
      }
      throw new PodwalkException(
          cache.failure().getMessage() + ". Run the query again, or the crawl", e);
    }
  }
}
