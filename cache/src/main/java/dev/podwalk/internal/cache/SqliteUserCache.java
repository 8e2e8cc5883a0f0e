package dev.podwalk.internal.cache;

import dev.podwalk.PodwalkException;
import dev.podwalk.internal.web.fetch.KeptFresh;
import dev.podwalk.internal.web.fetch.StoredResponse;
import dev.podwalk.internal.web.fetch.UserCache;
import java.io.IOException;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.LongConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One user's responses and crawls, as one query sees them. */
final class SqliteUserCache extends UserIndex implements UserCache {

  /** Roughly the heap that a waiting write takes besides its bytes. */
  private static final int OVERHEAD = 500;

  private final long earlierTroubles;

  SqliteUserCache(
      SqliteCache cache, @Nullable OpenDatabase opened, Owner owner, long earlierTroubles) {
    super(cache, opened, owner);
    this.earlierTroubles = earlierTroubles;
  }

  @Override
  public @Nullable StoredResponse get(String url, String variant, LongConsumer chargeMemory) {
    if (opened == null) {
      return null;
    }
    var address = new Address(owner.id(), url, variant);
    OpenDatabase.Unwritten waiting = opened.unwritten.get(userUrlOf(url));
    EncodedResponse entry = waiting == null ? null : waiting.entry();
    if (waiting != null && entry == null) {
      return null;
    } else if (entry == null || !entry.address().variant().equals(variant)) {
      try {
        Sql.Work<Optional<EncodedResponse>> read = sql -> EncodedResponse.find(sql, address);
        // Only the latest waiting write to a URL is remembered. If it is for another variant, wait
        // for the queue, which may hold one for this variant.
        entry = (waiting == null ? opened.database.read(read) : opened.read(read)).orElse(null);
      } catch (SQLException e) {
        cache.report("could not be read", e);
        return null;
      }
    }
    return entry == null ? null : decode(entry, chargeMemory);
  }

  private @Nullable StoredResponse decode(EncodedResponse entry, LongConsumer chargeMemory) {
    if (entry.isSound()) {
      return entry.decode(chargeMemory);
    }
    String url = entry.address().url();
    cache.reportDamaged(url);
    remove(url);
    markUnindexed(url);
    return null;
  }

  @Override
  public void put(String variant, StoredResponse stored) {
    if (opened != null) {
      var address = new Address(owner.id(), stored.response().head().url(), variant);
      EncodedResponse entry = EncodedResponse.of(address, stored);
      boolean indexed = UserCache.isIndexed(variant, stored.response());
      Instant received = stored.received();
      long weight = (long) OVERHEAD + entry.head().length + entry.body().length;
      opened.change(
          userUrlOf(address.url()),
          entry,
          weight,
          transaction -> transaction.put(owner, entry, indexed, received));
    }
  }

  @Override
  public void refresh(String variant, StoredResponse stored) {
    if (opened != null) {
      var address = new Address(owner.id(), stored.response().head().url(), variant);
      long validator = EncodedResponse.validatorOf(stored.response().head());
      byte[] head = EncodedResponse.headOf(address, stored);
      var unused =
          opened.writes.add(
              stored.response().weight(),
              transaction -> {
                if (!transaction.refresh(address, validator, head, stored.received())) {
                  transaction.put(
                      owner,
                      EncodedResponse.of(address, stored),
                      UserCache.isIndexed(variant, stored.response()),
                      stored.received());
                }
              });
    }
  }

  @Override
  public void remove(String url) {
    if (opened != null) {
      opened.change(
          userUrlOf(url), null, OVERHEAD, transaction -> transaction.remove(owner.id(), url));
    }
  }

  @Override
  public void markUnindexed(String url) {
    change(transaction -> transaction.markUnindexed(owner.id(), url));
  }

  @Override
  public List<String> urls(String prefix) {
    Object[] parameters =
        Stream.concat(Stream.of(Spellings.range(prefix)), Stream.of(owner.id())).toArray();
    return read(
        sql ->
            sql.list(
                "SELECT url FROM entries WHERE "
                    + Spellings.BELOW
                    + " AND +shelf = ?5 AND variant = ''"
                    + " UNION SELECT url FROM unindexed WHERE "
                    + Spellings.BELOW
                    + " AND shelf = ?5 ORDER BY url",
                row -> Sql.text(row, 1),
                parameters));
  }

  @Override
  public Map<String, StoredResponse> heads(String container) {
    OpenDatabase open = opened;
    if (open == null) {
      return Map.of();
    }
    Object[] parameters =
        Stream.concat(Stream.of(Spellings.range(container)), Stream.of(owner.id())).toArray();
    Map<String, StoredResponse> heads = new HashMap<>();
    try {
      for (EncodedResponse entry :
          open.database.read(
              sql ->
                  sql.list(
                      "SELECT url, validator, head FROM entries WHERE "
                          + Spellings.BELOW
                          + " AND instr(substr(url, max(length(?1), length(?3)) + 1), '/') = 0 AND +shelf = ?5 AND variant = ''",
                      row ->
                          new EncodedResponse(
                              new Address(owner.id(), Sql.text(row, 1), DOCUMENT),
                              row.getLong(2),
                              Sql.bytes(row, 3),
                              new byte[0]),
                      parameters))) {
        OpenDatabase.UserUrl userUrl = userUrlOf(entry.address().url());
        if (!open.unwritten.containsKey(userUrl)) {
          entry.decodeHead().ifPresent(head -> heads.put(userUrl.url(), head));
        }
      }
    } catch (SQLException e) {
      cache.report("could not be read", e);
    }
    return heads;
  }

  @Override
  public void withdraw(String url) {
    if (opened != null) {
      opened.change(
          userUrlOf(url), null, OVERHEAD, transaction -> transaction.withdraw(owner.id(), url));
    }
  }

  @Override
  public @Nullable String note(String name) {
    try {
      OpenDatabase open = opened;
      return open == null
          ? null
          : open.database
              .read(
                  sql ->
                      open.notes.get(
                          sql,
                          Map.entry(owner.id(), name),
                          same -> RecordTable.read(same, owner, name)))
              .orElse(null);
    } catch (SQLException e) {
      cache.report("could not be read", e);
      throw cache.failure();
    }
  }

  @Override
  public void putNote(String name, @Nullable String text) {
    if (text != null) {
      cache.markReplica();
    }
    if (opened == null
        || !opened.writes.commit(
            transaction -> {
              RecordTable.write(transaction.sql, owner, name, text);
              // Only a sync or a crawl writes notes. Record its size limit, so that later queries
              // with the default limit do not evict what it stored.
              if (cache.hasChosenLimit()) {
                Counters.set(transaction.sql, Counters.LIMIT, cache.limit);
              }
            })) {
      throw cache.failure();
    }
  }

  @Override
  public Runnable lockForSync() {
    Runnable release = cache.syncLock(owner).takeSoon();
    if (release == null) {
      throw new PodwalkException(
          "another sync is watching this user's replica in "
              + cache.folder.path
              + " already. It takes up the seeds of any plain sync");
    }
    return release;
  }

  @Override
  public void optimize() {
    if (opened != null) {
      cache.flush();
      try {
        opened.merges.optimize(owner.id());
      } catch (SQLException | IOException e) {
        cache.report("could not write its index", e);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new CancellationException();
      }
    }
  }

  @Override
  public Optional<Instant> keptFreshAsOf() {
    return cache.syncLock(owner).isHeld() ? KeptFresh.asOf(this) : Optional.empty();
  }

  @Override
  public void beginCrawl(String url) {
    if (opened != null && opened.crawling.add(userUrlOf(url))) {
      long runner = opened.runner;
      change(transaction -> CrawlTable.begin(transaction.sql, owner, url, runner));
    }
  }

  @Override
  public List<String> finishCrawl(Collection<String> urls) {
    OpenDatabase open = opened;
    List<String> leftOut = new ArrayList<>();
    // Flush first, so that the transaction below knows of each earlier failure and eviction.
    cache.flush();
    boolean committed =
        open != null
            && open.writes.commit(
                transaction -> {
                  for (String url : new LinkedHashSet<>(urls)) {
                    if (!open.crawling.remove(userUrlOf(url))
                        || !CrawlTable.finish(transaction.sql, owner, url, open.runner)) {
                      leftOut.add(url);
                    }
                  }
                  CrawlTable.forgetKilled(transaction.sql);
                });
    return committed ? leftOut : List.copyOf(urls);
  }

  @Override
  public void dropCrawl(Collection<String> urls) {
    release(urls);
    for (String url : urls) {
      change(transaction -> CrawlTable.drop(transaction.sql, owner, url));
    }
  }

  @Override
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    if (hasLostCoverage()) {
      warnings.add(
          cache.describe(
              "lost crawled documents while the query ran, so rows may be missing. Run it again"));
    }
    cache.troubleAfter(earlierTroubles).ifPresent(warnings::add);
    return warnings;
  }

  private void change(WriteQueue.Change change) {
    if (opened != null) {
      var unused = opened.change(OVERHEAD, change);
    }
  }

  private <T> T read(Sql.Work<T> work) {
    try {
      if (opened != null) {
        return opened.read(work);
      }
    } catch (SQLException e) {
      cache.report("could not be read", e);
    }
    throw cache.failure();
  }

  private OpenDatabase.UserUrl userUrlOf(String url) {
    return new OpenDatabase.UserUrl(owner.id(), url);
  }
}
