package dev.podwalk.examples;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;

/** A value for each browser, kept on the server under the random id in a cookie. Thread-safe. */
final class Sessions<T> {
  private static final int MOST = 10_000;

  private final String cookie;
  private final Map<String, T> values = new LinkedHashMap<>();

  Sessions(String cookie) {
    this.cookie = cookie;
  }

  /** The id is always new, so nobody can have planted it. The oldest session makes room. */
  synchronized void start(Visit visit, T value) {
    String id = UUID.randomUUID().toString();
    values.put(id, value);
    if (values.size() > MOST) {
      values.remove(values.keySet().iterator().next());
    }
    visit.setCookie(cookie, id);
  }

  synchronized Optional<T> find(Visit visit) {
    return visit.cookie(cookie).map(values::get);
  }

  synchronized void end(Visit visit) {
    visit.cookie(cookie).ifPresent(values::remove);
  }
}
