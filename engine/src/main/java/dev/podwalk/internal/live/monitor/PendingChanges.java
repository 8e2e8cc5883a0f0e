package dev.podwalk.internal.live.monitor;

import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.web.fetch.Fetched;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** What the monitor has found and a watch has yet to take: only the latest for each document. */
public final class PendingChanges<T extends Interest> {
  private Map<T, CompletableFuture<Fetched>> found = new LinkedHashMap<>();
  private final Map<T, String> unreachable = new LinkedHashMap<>();
  private final Map<String, String> outages = new TreeMap<>();
  private final Map<String, Integer> unreachableByOrigin = new HashMap<>();
  private final Map<String, String> fallbacksByOrigin = new LinkedHashMap<>();
  private boolean isAwoken;

  public synchronized void found(T document, CompletableFuture<Fetched> outcome) {
    found.put(document, outcome);
    wake();
  }

  /** A server's outage lasts from its first document that fails until its last one is back. */
  public synchronized void outage(T document, @Nullable String why) {
    String before = why == null ? unreachable.remove(document) : unreachable.put(document, why);
    if ((before == null) == (why == null)) {
      return;
    }
    String origin = Urls.origin(document.url());
    int count = unreachableByOrigin.merge(origin, why == null ? -1 : 1, Integer::sum);
    if (count == 0) {
      unreachableByOrigin.remove(origin);
      outages.remove(origin);
      wake();
    } else if (outages.putIfAbsent(
            origin, why + "; the rows from " + origin + " may be out of date")
        == null) {
      wake();
    }
  }

  public synchronized List<String> outages() {
    return List.copyOf(outages.values());
  }

  /** Keeps the first reason for each server, so that it is said once. */
  public synchronized void polled(T document, String why) {
    fallbacksByOrigin.computeIfAbsent(
        Urls.origin(document.url()),
        origin -> "polling " + origin + ", so its changes may show late: " + why);
  }

  public synchronized List<String> fallbacks() {
    return List.copyOf(fallbacksByOrigin.values());
  }

  public synchronized void wake() {
    isAwoken = true;
    notifyAll();
  }

  /** Waits until something is pending or {@link #wake} is called, but no longer than given. */
  public synchronized void await(long nanos) throws InterruptedException {
    long end = System.nanoTime() + nanos;
    while (!isAwoken && end - System.nanoTime() > 0) {
      TimeUnit.NANOSECONDS.timedWait(this, end - System.nanoTime());
    }
  }

  /** The same, and then removes and returns the pending responses. */
  public synchronized Map<T, CompletableFuture<Fetched>> take(long nanos)
      throws InterruptedException {
    await(nanos);
    isAwoken = false;
    Map<T, CompletableFuture<Fetched>> taken = found;
    found = new LinkedHashMap<>();
    return taken;
  }
}
