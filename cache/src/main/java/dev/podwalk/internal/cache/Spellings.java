package dev.podwalk.internal.cache;

import dev.podwalk.internal.base.url.Urls;
import java.sql.SQLException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * Finds the rows of a document by any spelling of its URL. A row keeps the URL as it was requested,
 * which is the base of its triples. The table {@code spellings} lists those URLs that differ from
 * their {@linkplain Urls#identity identity}.
 */
final class Spellings {
  private Spellings() {}

  /** Fills the table for the rows of format 1, which knew no spellings. */
  static void addAll(Sql sql) throws SQLException {
    for (String url : urls(sql, "SELECT url FROM entries UNION SELECT url FROM unindexed")) {
      add(sql, url);
    }
    for (String url : urls(sql, "SELECT DISTINCT url FROM crawls")) {
      sql.update("UPDATE OR REPLACE crawls SET url = ? WHERE url = ?", Urls.identity(url), url);
    }
  }

  static void add(Sql sql, String url) throws SQLException {
    String identity = Urls.identity(url);
    if (!identity.equals(url)) {
      sql.update("INSERT OR IGNORE INTO spellings VALUES(?, ?)", identity, url);
    }
  }

  /** Forgets a spelling unless a row still has it. */
  static void release(Sql sql, String url) throws SQLException {
    String identity = Urls.identity(url);
    if (!identity.equals(url)) {
      sql.update(
          """
          DELETE FROM spellings WHERE identity = ?1 AND url = ?2
            AND NOT EXISTS (SELECT 1 FROM entries WHERE url = ?2)
            AND NOT EXISTS (SELECT 1 FROM unindexed WHERE url = ?2)
          """,
          identity,
          url);
    }
  }

  /** The URLs under which a document may be filed, the given one first. */
  static Set<String> of(Sql sql, String url) throws SQLException {
    String identity = Urls.identity(url);
    Set<String> all = new LinkedHashSet<>(List.of(url, identity));
    all.addAll(urls(sql, "SELECT url FROM spellings WHERE identity = ?", identity));
    return all;
  }

  /**
   * A condition on {@code url} that holds if it begins with a prefix in any spelling. It takes the
   * first four parameters of its statement, which {@link #range} gives.
   */
  static final String BELOW =
      "((url >= ?1 AND url < ?2) OR (url >= ?3 AND url < ?4)"
          + " OR url IN (SELECT url FROM spellings WHERE identity >= ?3 AND identity < ?4))";

  static Object[] range(String prefix) {
    // The start of a name such as ".acl" is no dot segment.
    String normal =
        prefix.endsWith(".")
            ? Urls.identity(prefix + "x").replaceFirst("x$", "")
            : Urls.identity(prefix);
    return new Object[] {prefix, Sql.endOf(prefix), normal, Sql.endOf(normal)};
  }

  private static List<String> urls(Sql sql, String query, Object... parameters)
      throws SQLException {
    return sql.list(query, row -> Sql.text(row, 1), parameters);
  }
}
