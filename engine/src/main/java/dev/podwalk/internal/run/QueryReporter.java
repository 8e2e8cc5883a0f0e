package dev.podwalk.internal.run;

import dev.podwalk.Event;
import dev.podwalk.RequestException;
import dev.podwalk.internal.base.settings.RunSettings;
import dev.podwalk.internal.exec.PlanProfile;
import dev.podwalk.internal.source.Reporter;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.ParsedQuery;
import dev.podwalk.internal.web.http.FetchException;
import java.time.Duration;
import java.time.Instant;

/** Passes what happens in a query to its statistics and its listener. */
record QueryReporter(QueryStatistics statistics, RunSettings settings, ParsedQuery query)
    implements Reporter {
  @Override
  public Duration elapsed() {
    return statistics.elapsed();
  }

  @Override
  public void report(Event event) {
    statistics.record(event);
    if (settings.listener() != null) {
      settings.listener().accept(event);
    }
    if (settings.strict() && event instanceof Event.DocumentFailed failure) {
      throw new RequestException(
          failure.message(), failure.url(), FetchException.statusIn(failure.cause()));
    }
  }

  @Override
  public void skipped(String url, String reason) {
    statistics.skip(reason);
    report(new Event.LinkSkipped(url, reason));
  }

  @Override
  public void warn(String warning) {
    statistics.warn(warning);
  }

  @Override
  public void searchedAround(Op.Pattern pattern) {
    statistics.searchedAround(query.wording().of(pattern, query.root()));
  }

  @Override
  public void usedIndex(Instant since) {
    statistics.usedIndex(since);
  }

  @Override
  public void cutShort(String reason) {
    statistics.markCutShort(reason);
  }

  @Override
  public void pending(long links) {
    statistics.setPending(links);
  }

  boolean wantsProfile() {
    return settings.listener() instanceof PlanProfile.Listener;
  }

  boolean hasListener() {
    return settings.listener() != null;
  }
}
