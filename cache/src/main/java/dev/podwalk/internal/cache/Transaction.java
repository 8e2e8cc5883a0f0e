package dev.podwalk.internal.cache;

import dev.podwalk.internal.web.fetch.DiskCache;
import dev.podwalk.internal.web.fetch.UserCache;
import java.sql.SQLException;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The changes that the writer can make, which keep entries, index and coverage in step. */
final class Transaction {
  private static final String ROWS = "SELECT id, shelf, url, variant, indexed FROM entries ";
  private static final double FILL_AFTER_EVICTION = 0.8;

  private record Row(long id, Address address, boolean indexed) {}

  final Sql sql;

  private final Set<Owner> owners = new HashSet<>();
  private final IndexLog log;
  private boolean removed;

  Transaction(Sql sql) throws SQLException {
    this.sql = sql;
    sql.script("BEGIN IMMEDIATE");
    log = new IndexLog(sql);
  }

  void put(Owner owner, EncodedResponse entry, boolean indexed, Instant confirmed)
      throws SQLException {
    Address address = entry.address();
    if (owners.add(owner)) {
      sql.update("INSERT OR IGNORE INTO shelves VALUES(?, ?)", owner.id(), owner.webId());
    }
    Set<String> spellings = Spellings.of(sql, address.url());
    for (String url : spellings) {
      for (Row old :
          rows(
              "WHERE url = ? AND shelf = ? AND variant = ?",
              url,
              address.userId(),
              address.variant())) {
        if (url.equals(address.url())
            && keepBody(old, entry)
            && refresh(address, entry.validator(), entry.head(), confirmed)) {
          return;
        }
        delete(old);
      }
    }
    Spellings.add(sql, address.url());
    long id = log.added(address.userId(), indexed);
    sql.update(
        "INSERT INTO entries VALUES(?, ?, ?, ?, ?, ?, ?, ?)",
        id,
        address.userId(),
        address.url(),
        address.variant(),
        indexed ? 1 : 0,
        entry.validator(),
        confirmed.toEpochMilli(),
        entry.head());
    sql.update("INSERT INTO bodies VALUES(?, ?)", id, entry.body());

    known(address, spellings);
  }

  /**
   * Avoids rewriting an unchanged body: if the old row has the same one, only its validator and
   * checksum are replaced.
   */
  private boolean keepBody(Row old, EncodedResponse entry) throws SQLException {
    EncodedResponse stored = EncodedResponse.read(sql, old.address()).orElse(null);
    if (stored == null || !stored.isSound() || !stored.hasBodyOf(entry)) {
      return false;
    } else if (stored.validator() != entry.validator()) {
      if (!stored.allowsSameUseAs(entry)) {
        return false;
      }
      sql.update("UPDATE bodies SET body = ? WHERE id = ?", entry.body(), old.id());
      sql.update(
          "UPDATE entries SET validator = ?, head = ? WHERE id = ?",
          entry.validator(),
          entry.head(),
          old.id());
    }
    return true;
  }

  /** False if the stored body is another version, or is gone. */
  boolean refresh(Address address, long validator, byte[] head, Instant confirmed)
      throws SQLException {
    record Stored(long id, boolean indexed, EncodedResponse head) {}
    var none = new byte[0];
    Stored old =
        sql.first(
                "SELECT id, indexed, head FROM entries WHERE url = ? AND shelf = ? AND variant = ? AND validator = ?",
                row ->
                    new Stored(
                        row.getLong(1),
                        row.getBoolean(2),
                        new EncodedResponse(address, validator, Sql.bytes(row, 3), none)),
                address.url(),
                address.userId(),
                address.variant(),
                validator)
            .orElse(null);
    known(address, Spellings.of(sql, address.url()));
    if (old == null) {
      return false;
    }
    sql.update(
        "UPDATE entries SET head = ?, confirmed = ? WHERE id = ?",
        head,
        confirmed.toEpochMilli(),
        old.id());
    if (old.indexed()
        && !old.head().allowsSameUseAs(new EncodedResponse(address, validator, head, none))) {
      // The index says who may use a document, so this is a new version of it.
      log.removed(old.id(), address);
      long id = log.added(address.userId(), true);
      sql.update("UPDATE entries SET id = ? WHERE id = ?", id, old.id());
      sql.update("UPDATE bodies SET id = ? WHERE id = ?", id, old.id());
    }
    return true;
  }

  private void known(Address address, Set<String> spellings) throws SQLException {
    if (address.variant().equals(UserCache.DOCUMENT)) {
      for (String url : spellings) {
        if (sql.update("DELETE FROM unindexed WHERE shelf = ? AND url = ?", address.userId(), url)
            > 0) {
          Spellings.release(sql, url);
        }
      }
    }
  }

  void remove(long userId, String url) throws SQLException {
    Set<String> spellings = Spellings.of(sql, url);
    for (String spelling : spellings) {
      for (Row row : rows("WHERE url = ? AND shelf = ?", spelling, userId)) {
        delete(row);
        removed = true;
      }
    }
    log.withdraw(userId, url);
    known(new Address(userId, url, UserCache.DOCUMENT), spellings);
  }

  /** Removes a URL, and leaves it unindexed if it was known. */
  void withdraw(long userId, String url) throws SQLException {
    boolean wasKnown =
        sql.number(
                "SELECT 1 FROM entries WHERE url = ?1 AND shelf = ?2 AND variant = '' UNION SELECT 1 FROM unindexed WHERE url = ?1 AND shelf = ?2",
                url,
                userId)
            == 1;
    remove(userId, url);
    if (wasKnown) {
      markUnindexed(userId, url);
    }
  }

  /** Removes an entry that fails its checksum, and returns its URL. It is then unindexed. */
  Optional<String> removeDamaged(long id) throws SQLException {
    Optional<Row> row = rows("WHERE id = ?", id).stream().findFirst();
    if (row.isPresent()) {
      delete(row.get());
      markUnindexed(row.get().address().userId(), row.get().address().url());
    }
    return row.map(damaged -> damaged.address().url());
  }

  /** See {@link IndexLog#list}. */
  void listSegment(IndexState from, @Nullable String name, long upTo, long documents, long bytes)
      throws SQLException {
    // The log of removals names what was withdrawn.
    removed |= from.holdsWithdrawn(sql);
    log.list(from, name, upTo, documents, bytes);
    compact();
  }

  /** The users whose indexes may need a merge after this transaction. */
  Set<Long> touched() {
    return log.touched();
  }

  void markUnindexed(long userId, String url) throws SQLException {
    sql.update("INSERT OR IGNORE INTO unindexed VALUES(?, ?)", userId, url);
    Spellings.add(sql, url);
  }

  /**
   * Removes a URL for all users, and marks it as unindexed for those who have crawled. The mark has
   * the stored spelling, so that the document's IRIs stay the same when it is read again.
   */
  void invalidate(String url) throws SQLException {
    String stored = url;
    for (String spelling : Spellings.of(sql, url)) {
      for (Row row : rows("WHERE url = ?", spelling)) {
        delete(row);
        removed = true;
        stored = spelling;
      }
    }
    if (sql.update("INSERT OR IGNORE INTO unindexed SELECT DISTINCT shelf, ? FROM crawls", stored)
        > 0) {
      Spellings.add(sql, stored);
    }
  }

  /** Returns how many indexed documents went. */
  long clear(String prefix) throws SQLException {
    removed = true;
    String below = "WHERE " + Spellings.BELOW;
    Object[] range = Spellings.range(prefix);
    long documents = sql.number("SELECT count(*) FROM entries " + below + " AND indexed", range);
    if (prefix.isEmpty()) {
      owners.clear();
      log.clear();
      Counters.set(sql, Counters.LIMIT, 0);
      for (String table :
          List.of(
              "entries",
              "bodies",
              "unindexed",
              "crawls",
              "shelves",
              "logins",
              "notes",
              "spellings")) {
        sql.script("DELETE FROM " + table);
      }
      compact();
      return documents;
    }
    Set<Address> lost =
        new HashSet<>(
            sql.list(
                "SELECT shelf, url FROM unindexed " + below,
                row -> new Address(row.getLong(1), Sql.text(row, 2), UserCache.DOCUMENT),
                range));
    sql.update("DELETE FROM unindexed " + below, range);
    for (Row row : rows(below, range)) {
      delete(row);
      lost.add(row.address());
    }
    log.withdrawBelow(range);
    for (Address address : lost) {
      Spellings.release(sql, address.url());
    }
    CrawlTable.end(sql, lost);
    RecordTable.clear(sql, prefix);
    sql.update("DELETE FROM crawls " + below, range);
    compact();
    return documents;
  }

  /**
   * Evicts what has gone longest without confirmation until the files fit, and commits. The default
   * limit gives way to a higher one that a sync was given.
   */
  void commit(long given) throws SQLException {

    long limit =
        given == DiskCache.DEFAULT_LIMIT
            ? Math.max(given, Counters.get(sql, Counters.LIMIT))
            : given;
    for (long used = usedBytes(); used > limit; used = usedBytes()) {
      double share = 1 - FILL_AFTER_EVICTION * limit / used;
      long count = (long) Math.ceil(share * sql.number("SELECT count(*) FROM entries"));
      if (count == 0) {
        break;
      }
      List<Row> oldest = rows("ORDER BY confirmed LIMIT ?", count);
      for (Row row : oldest) {
        delete(row);
        if (row.indexed()) {
          log.withdraw(row.address().userId(), row.address().url());
        }
      }
      CrawlTable.end(sql, oldest.stream().map(Row::address).toList());
      sql.script("DELETE FROM unindexed WHERE shelf NOT IN (SELECT shelf FROM crawls)");
      compact();
    }

    log.finish();
    sql.script("COMMIT");
  }

  /** Whether a document was taken away, rather than replaced or evicted. */
  boolean hasRemoved() {
    return removed;
  }

  private long usedBytes() throws SQLException {
    return (sql.number("PRAGMA page_count") - sql.number("PRAGMA freelist_count"))
            * sql.number("PRAGMA page_size")
        + log.liveBytes();
  }

  private void compact() throws SQLException {
    sql.script("PRAGMA incremental_vacuum");
  }

  private void delete(Row row) throws SQLException {
    if (row.indexed()) {

      log.removed(row.id(), row.address());
    }
    sql.update("DELETE FROM entries WHERE id = ?", row.id());
    sql.update("DELETE FROM bodies WHERE id = ?", row.id());
    Spellings.release(sql, row.address().url());
  }

  private List<Row> rows(String condition, Object... parameters) throws SQLException {
    return sql.list(
        ROWS + condition,
        row ->
            new Row(
                row.getLong(1),
                new Address(row.getLong(2), Sql.text(row, 3), Sql.text(row, 4)),
                row.getBoolean(5)),
        parameters);
  }
}
