package dev.podwalk.internal.live.monitor;

import dev.podwalk.LoginException;
import dev.podwalk.internal.web.http.FetchException;
import dev.podwalk.internal.web.http.Head;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Tells a server that cannot be reached from one that has answered. Null means an answer. */
final class Outages {
  /** A server has answered, but with what no query could use. */
  private static final Set<String> BAD_CONTENT =
      Set.of("bad syntax", "too deep", "too large", "no such file");

  private Outages() {}

  static @Nullable String in(Head answer) {
    return answer.status() >= 500 || answer.status() == 429 || answer.status() == 408
        ? FetchException.status(answer.url(), answer).message()
        : null;
  }

  /** A login that cannot be renewed, since its provider is down, is an outage too. */
  static @Nullable String in(Throwable failure) {
    boolean isAnswer =
        failure instanceof FetchException fetch
            ? BAD_CONTENT.contains(fetch.reason())
            : failure instanceof LoginException login && login.status().orElse(500) < 500;
    return isAnswer ? null : Objects.requireNonNullElse(failure.getMessage(), failure.toString());
  }
}
