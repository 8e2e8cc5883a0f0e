package dev.podwalk.internal.run;

import dev.podwalk.Event;
import dev.podwalk.internal.source.Reporter;
import dev.podwalk.internal.sparql.algebra.Op;
import java.time.Duration;
import java.time.Instant;

/**
 * The reporter of the walk that confirms a replica before a query. Its documents are not the
 * query's, and one that failed is reported when the query itself comes to it.
 */
record WarningsOnly(Reporter query) implements Reporter {
  @Override
  public Duration elapsed() {
    return query.elapsed();
  }

  @Override
  public void warn(String warning) {
    query.warn(warning);
  }

  @Override
  public void cutShort(String reason) {
    query.cutShort(reason);
  }

  @Override
  public void pending(long links) {
    query.pending(links);
  }

  @Override
  public void report(Event event) {}

  @Override
  public void skipped(String url, String reason) {}

  @Override
  public void searchedAround(Op.Pattern pattern) {}

  @Override
  public void usedIndex(Instant since) {}
}
