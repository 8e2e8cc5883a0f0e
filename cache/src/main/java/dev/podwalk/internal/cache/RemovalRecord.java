package dev.podwalk.internal.cache;

import dev.podwalk.internal.base.quads.Segment;
import dev.podwalk.internal.base.url.Urls;
import java.sql.SQLException;
import java.util.BitSet;
import java.util.List;

/** A row of the log of removals: an indexed entry that was replaced or removed. */
record RemovalRecord(long id, String identity) {
  static List<RemovalRecord> after(Sql sql, long userId, long version) throws SQLException {
    return sql.list(
        "SELECT id, url FROM removals WHERE shelf = ? AND version > ?",
        row -> new RemovalRecord(row.getLong(1), Sql.text(row, 2)),
        userId,
        version);
  }

  /** Sets the bit of this entry's document, if the segment has it. */
  void mask(Segment segment, BitSet replaced) {
    int low = 0;
    int high = segment.documents();
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (identityOf(segment, middle).compareTo(identity) < 0) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    // Format 1 could hold one document under several spellings.
    for (; low < segment.documents() && identityOf(segment, low).equals(identity); low++) {
      if (segment.document(low).id() == id) {
        replaced.set(low);
      }
    }
  }

  private static String identityOf(Segment segment, int document) {
    return Urls.identity(segment.document(document).url());
  }
}
