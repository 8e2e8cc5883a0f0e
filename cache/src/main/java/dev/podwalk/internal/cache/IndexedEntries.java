package dev.podwalk.internal.cache;

import dev.podwalk.internal.base.quads.IndexedDocument;
import dev.podwalk.internal.web.fetch.Fetched;
import dev.podwalk.internal.web.fetch.StoredResponse;
import dev.podwalk.internal.web.fetch.UserCache;
import dev.podwalk.internal.web.index.QuadIndex;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;

/** Reads one user's indexed documents in the order of their ids, a batch at a time. */
final class IndexedEntries {
  /**
   * The end of a query. Its parameters are a user's id, and the entry's id after which to start.
   */
  static final String AFTER =
      "entries INDEXED BY entries_by_shelf LEFT JOIN bodies USING(id) WHERE shelf = ? AND indexed AND id > ?";

  private static final int BATCH_BYTES = 256 << 10;

  /**
   * @param damaged the ids of the entries that fail their checksums
   * @param lastId where the next batch starts
   * @param bytes the size of the stored bodies; zero if no entry was left
   */
  record Batch(List<QuadIndex.Newer> documents, List<Long> damaged, long lastId, long bytes) {
    boolean isEmpty() {
      return documents.isEmpty() && damaged.isEmpty();
    }
  }

  private record Entry(long id, EncodedResponse response) {}

  private IndexedEntries() {}

  static Batch read(Sql sql, long userId, long afterId, long upToId) throws SQLException {
    List<Entry> entries = new ArrayList<>();
    long[] bytes = {0};
    sql.scan(
        "SELECT id, url, validator, head, body FROM " + AFTER + " AND id <= ? ORDER BY id",
        row -> {
          var response =
              new EncodedResponse(
                  new Address(userId, Sql.text(row, 2), UserCache.DOCUMENT),
                  row.getLong(3),
                  Sql.bytes(row, 4),
                  Sql.bytes(row, 5));
          entries.add(new Entry(row.getLong(1), response));
          bytes[0] += response.body().length;
          return bytes[0] < BATCH_BYTES;
        },
        userId,
        afterId,
        upToId);
    List<QuadIndex.Newer> documents = new ArrayList<>();
    List<Long> damaged = new ArrayList<>();
    long lastId = afterId;
    for (Entry entry : entries) {
      if (entry.id() <= lastId) {
        throw Sql.damage("its entries are out of order");
      }
      lastId = entry.id();
      StoredResponse stored =
          entry.response().isSound() ? entry.response().decode(weight -> {}) : null;
      if (stored != null && stored.response() instanceof Fetched.Rdf rdf) {
        var document =
            new IndexedDocument(
                entry.id(),
                entry.response().address().url(),
                rdf.size(),
                stored.maxNesting(),
                stored.credentials().name(),
                stored.mustRevalidate(),
                rdf.loss().isPresent());
        documents.add(new QuadIndex.Newer(document, rdf.triples()));
      } else {
        damaged.add(entry.id());
      }
    }
    return new Batch(documents, damaged, lastId, bytes[0]);
  }
}
