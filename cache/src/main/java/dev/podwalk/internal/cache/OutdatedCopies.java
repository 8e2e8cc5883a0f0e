package dev.podwalk.internal.cache;

import dev.podwalk.internal.web.fetch.Fetched;
import dev.podwalk.internal.web.fetch.UserCache;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.eclipse.rdf4j.model.Literal;

/**
 * Finds the documents that were stored before triple terms and base directions were kept, and that
 * may have had some. Each is marked as {@linkplain StoredResponse#OUTDATED outdated}, so that it is
 * asked for in full, and as unindexed, so that no query reads it in place without asking.
 */
final class OutdatedCopies {
  /** The warnings of release 0.2.0. The last stands for any that there was no room for. */
  private static final Set<String> WARNINGS =
      Set.of(
          "has triples with a triple term, which were left out",
          "has strings with a base direction, which were kept without it",
          "has a quoted triple, which was left out",
          "has further faults");

  private record Found(long id, EncodedResponse bodiless) {}

  private OutdatedCopies() {}

  /** Returns how many were found. After a kill it starts again. */
  static int markOnce(Sql sql) throws SQLException {
    if (Counters.get(sql, Counters.OUTDATED_MARKED) == 1) {
      return 0;
    }
    List<Found> outdated = find(sql);
    sql.script("BEGIN IMMEDIATE");
    for (Found found : outdated) {
      Address address = found.bodiless().address();
      // Another process may have replaced the copy meanwhile.
      int changed =
          sql.update(
              "UPDATE entries SET head = ? WHERE id = ? AND head = ?",
              EncodedResponse.headOf(
                  address, found.bodiless().decodeHead().orElseThrow().asOutdated()),
              found.id(),
              found.bodiless().head());
      if (changed > 0 && address.variant().equals(UserCache.DOCUMENT)) {
        sql.update("INSERT OR IGNORE INTO unindexed VALUES(?, ?)", address.userId(), address.url());
      }
    }
    Counters.set(sql, Counters.OUTDATED_MARKED, 1);
    sql.script("COMMIT");
    return outdated.size();
  }

  private static List<Found> find(Sql sql) throws SQLException {
    List<Found> outdated = new ArrayList<>();
    sql.scan(
        "SELECT id, shelf, url, variant, validator, head, body FROM entries JOIN bodies USING(id)",
        row -> {
          var address = new Address(row.getLong(2), Sql.text(row, 3), Sql.text(row, 4));
          var entry =
              new EncodedResponse(address, row.getLong(5), Sql.bytes(row, 6), Sql.bytes(row, 7));
          if (entry.isSound()
              && entry.decode(weight -> {}).response() instanceof Fetched.Rdf document
              && mayLackTerms(document)) {
            outdated.add(
                new Found(
                    row.getLong(1),
                    new EncodedResponse(address, entry.validator(), entry.head(), new byte[0])));
          }
          return true;
        });
    return outdated;
  }

  /** JSON-LD and RDF/XML lost the direction of a string with a language without a warning. */
  private static boolean mayLackTerms(Fetched.Rdf document) {
    String type = document.head().mediaType();
    return document.warnings().stream().anyMatch(WARNINGS::contains)
        || ((type.contains("json") || type.contains("xml") || type.contains("html"))
            && document.triples().stream()
                .anyMatch(
                    triple ->
                        triple.getObject() instanceof Literal literal
                            && literal.getLanguage().isPresent()));
  }
}
