package dev.podwalk.internal.source.service;

import dev.podwalk.internal.web.http.FetchException;
import java.time.Duration;
import java.util.Objects;
import org.eclipse.rdf4j.model.util.Literals;
import org.eclipse.rdf4j.query.BindingSet;
import org.jspecify.annotations.Nullable;

/**
 * Gets the rows of one group from an endpoint, and makes sure that they are all. Some endpoints cap
 * their results without saying so, which only a COUNT shows.
 */
final class CheckedCall {
  /**
   * How long to wait for a COUNT after the last row, unless the number of rows looks like a cap.
   */
  private static final Duration PATIENCE = Duration.ofSeconds(1);

  private final RemoteEndpoint endpoint;
  private final String group;
  private final RemoteCall.Listener listener;
  private final RemoteCall call;
  private final Duration sentAt;
  private @Nullable RemoteCall counting;
  private @Nullable Duration endedAt;
  private Duration firstRowAt = Duration.ZERO;
  private boolean countIsOver;
  private boolean over;
  private long rows;
  private long total = -1;

  CheckedCall(RemoteEndpoint endpoint, String group, RemoteCall.Listener listener) {
    this.endpoint = endpoint;
    this.group = group;
    this.listener = listener;
    this.sentAt = now();
    this.call =
        RemoteCall.send(
            endpoint,
            endpoint.queries().select(group),
            new RemoteCall.Listener() {
              @Override
              public void row(BindingSet row) {
                if (rows++ == 0) {
                  firstRowAt = now();
                }
                listener.row(row);
              }

              @Override
              public void ended(@Nullable String cut) {
                rowsEnded(cut);
              }

              @Override
              public void failed(FetchException failure) {
                cancel();
                listener.failed(failure);
              }
            });
  }

  /** Asks how many rows there are. An endpoint that cannot say is taken at its word. */
  void count() {
    counting =
        RemoteCall.send(
            endpoint,
            endpoint.queries().count(group),
            new RemoteCall.Listener() {
              @Override
              public void row(BindingSet row) {
                total = Literals.getLongValue(row.getValue(endpoint.queries().countVariable()), -1);
              }

              @Override
              public void ended(@Nullable String cut) {
                countEnded();
              }

              @Override
              public void failed(FetchException failure) {
                countEnded();
              }
            });
  }

  private void countEnded() {
    countIsOver = true;
    advance();
  }

  private void rowsEnded(@Nullable String cut) {
    endedAt = now();
    if (cut != null) {
      finish(cut);
    } else if (counting == null && looksCapped()) {
      count();
    } else {
      advance();
    }
  }

  /** Whether the number of rows is round, as caps usually are. */
  private boolean looksCapped() {
    return rows >= 10 && (rows % 10 == 0 || rows % 25 == 0 || Long.bitCount(rows) == 1);
  }

  void advance() {
    if (!over
        && endedAt != null
        && (counting == null
            || countIsOver
            || rows == 0
            || (!looksCapped() && now().minus(endedAt).compareTo(PATIENCE) > 0))) {
      finish(total > rows ? "counts " + total + " rows, but sent only " + rows : null);
    }
  }

  private void finish(@Nullable String cut) {
    cancel();
    listener.ended(cut);
  }

  void cancel() {
    over = true;
    call.cancel();
    if (counting != null) {
      counting.cancel();
    }
  }

  boolean isOver() {
    return over;
  }

  /** Negative while unknown. */
  long total() {
    return total;
  }

  ScanProgress progress() {
    return new ScanProgress(
        (double) (endedAt != null ? rows : total),
        (double) rows,
        (double) call.bytes(),
        seconds(firstRowAt.minus(sentAt)),
        seconds(Objects.requireNonNullElse(endedAt, now()).minus(firstRowAt)));
  }

  private Duration now() {
    return endpoint.io().reporter().elapsed();
  }

  private static double seconds(Duration duration) {
    return (double) duration.toNanos() / 1e9;
  }
}
