package dev.podwalk.internal.live.monitor;

import dev.podwalk.internal.base.settings.Settings;
import dev.podwalk.internal.source.traversal.Frontier;
import dev.podwalk.internal.web.fetch.Fetched;
import dev.podwalk.internal.web.fetch.Fetcher;
import dev.podwalk.internal.web.fetch.ListedDate;
import dev.podwalk.internal.web.http.Head;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * One watch's registration with the {@link Monitor} for one URL. Any thread may call its methods,
 * and they must not block.
 */
public interface Interest {
  /**
   * How a watch asks for documents.
   *
   * @param rules equal for watches that would get the same responses, and so can share them
   * @param keepsReplica whether others rely on it, so that it is confirmed within each {@code poll}
   *     even if it is subscribed, and sooner after a change
   */
  record Reader(Fetcher fetcher, Object rules, Duration poll, boolean keepsReplica) {
    public static Reader of(
        Fetcher fetcher, Settings settings, Duration poll, boolean keepsReplica) {
      return new Reader(
          fetcher, List.of(settings.http().access(), settings.documents()), poll, keepsReplica);
    }
  }

  Reader reader();

  /** How the traversal reached the URL. */
  Frontier.Visit visit();

  default String url() {
    return visit().url();
  }

  /** The document that links here; null for a seed. */
  default @Nullable String from() {
    return visit().from();
  }

  /** What the watch's version came with; null if there was no response. */
  @Nullable Head head();

  /** The dates that the watch's version gives its members, if it is a listing. */
  Map<String, ListedDate> memberDates();

  /** How much of the first interval between polls is over already. */
  default Duration age() {
    return Duration.ZERO;
  }

  /** The higher, the sooner the document gets a socket. */
  int rank();

  /** Whether the app has said that the document changed, since the watch asked for it. */
  boolean isOutdated();

  /** Hears what the URL gives now, which may be what it gave before. The future is done. */
  void found(CompletableFuture<Fetched> outcome);

  /** Hears why the server cannot be reached, or null once it can again. */
  void outage(@Nullable String why);

  /** Hears why the URL is polled, where a notification would tell of a change at once. */
  void polled(String why);

  /** Hears that all changes before a moment have been {@linkplain #found found}. */
  default void confirmed(Instant asOf) {}
}
