package dev.podwalk.internal.live.monitor;

import dev.podwalk.internal.web.http.Head;
import dev.podwalk.internal.web.http.Session;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * The ways in which servers tell of changes. The engine knows none; Solid's are plugged in here.
 */
public interface Notifications {
  /** Null if a document's server offers no way that is known. */
  @Nullable Offer offerIn(Head head, Session reader);

  /** A way to hear of one document's changes. */
  interface Offer {
    /** Names the socket that a channel would take, or the service that would hand one out. */
    String socket();

    /** Whether all offers of the same name take one socket between them. */
    boolean isShared();

    /** Starts to subscribe, by the session's rules. Must not block. */
    Channel open(Session session, Listener listener);
  }

  /** Any thread may call this. */
  interface Listener {
    /** Changes are told from now on. */
    void opened();

    void changed();

    /** The server will end the channel after this time, perhaps without a word. */
    void endsIn(Duration lifetime);

    /** The channel has ended, or could not be opened. It must still be closed. */
    void lost(String why);
  }

  /** One subscription. */
  interface Channel {
    /** Completes once the server has been told, or cannot be. */
    CompletableFuture<?> close();
  }
}
