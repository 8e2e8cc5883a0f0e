package dev.podwalk.internal.cache;

import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.web.fetch.UserCache;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.HashSet;
import java.util.Set;

/** The table {@code crawls}: what each user's crawls have covered, or are about to cover. */
final class CrawlTable {
  /** A crawl that has not finished after so long was killed. */
  private static final Duration LONGEST_CRAWL = Duration.ofDays(30);

  private CrawlTable() {}

  static void begin(Sql sql, Owner owner, String url, long runner) throws SQLException {
    sql.update("INSERT OR IGNORE INTO shelves VALUES(?, ?)", owner.id(), owner.webId());
    sql.update(
        "REPLACE INTO crawls VALUES(?, ?, ?, ?)",
        owner.id(),
        Urls.identity(url),
        runner,
        System.currentTimeMillis());
  }

  /** Marks a crawl as finished. Returns false if it was not begun, or has lost a document since. */
  static boolean finish(Sql sql, Owner owner, String url, long runner) throws SQLException {
    return sql.update(
            "UPDATE OR REPLACE crawls SET runner = 0, time = ? WHERE shelf = ? AND url = ? AND runner = ?",
            System.currentTimeMillis(),
            owner.id(),
            Urls.identity(url),
            runner)
        > 0;
  }

  static void forgetKilled(Sql sql) throws SQLException {
    sql.update(
        "DELETE FROM crawls WHERE runner <> 0 AND time < ?",
        Instant.now().minus(LONGEST_CRAWL).toEpochMilli());
  }

  static void drop(Sql sql, Owner owner, String url) throws SQLException {
    sql.update(
        "DELETE FROM crawls WHERE shelf = ? AND url = ? AND runner = 0",
        owner.id(),
        Urls.identity(url));
  }

  /**
   * Ends the crawls that covered some documents, also those under way, which then cannot finish.
   */
  static void end(Sql sql, Collection<Address> lost) throws SQLException {
    Set<Address> ended = new HashSet<>();
    for (Address address : lost) {
      String url =
          address.variant().equals(UserCache.DOCUMENT) ? Urls.identity(address.url()) : null;
      for (;
          url != null && ended.add(new Address(address.userId(), url, UserCache.DOCUMENT));
          url = Urls.parent(url)) {
        sql.update("DELETE FROM crawls WHERE shelf = ? AND url = ?", address.userId(), url);
      }
    }
  }
}
