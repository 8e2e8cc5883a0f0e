package dev.podwalk.internal.web.http;

import dev.podwalk.internal.base.url.Urls;
import java.net.http.HttpClient;

/**
 * Repeats a request that failed through its connection: a stream limit, a GOAWAY, or a connection
 * that has gone dead. Such a failure does not use up one of the request's retries.
 */
final class ConnectionRecovery {
  /** After losing one request so often over HTTP/2, an origin is asked over HTTP/1.1. */
  private static final int MOST_LOSSES = 4;

  /**
   * Before Java 24, Java's own client aborts the responses under way at a GOAWAY. There, a request
   * that cannot be repeated, such as a write or a streamed SERVICE call, uses HTTP/1.1.
   */
  private static final boolean GOAWAY_ABORTS_STREAMS = Runtime.version().feature() < 24;

  private final Request request;
  private final String origin;
  private final OriginGate gate;
  private final Connections connections;
  private HttpClient.Version version = HttpClient.Version.HTTP_1_1;
  private int losses;

  ConnectionRecovery(Request request, OriginGate gate, Connections connections) {
    this.request = request;
    this.origin = Urls.origin(request.url());
    this.gate = gate;
    this.connections = connections;
  }

  /** Chooses the version for the next attempt. */
  HttpClient.Version nextVersion() {
    boolean atRisk = GOAWAY_ABORTS_STREAMS && (request.streamed() || !request.idempotent());
    // Over plain HTTP the client would ask for an upgrade, which some servers mishandle.
    boolean http2 =
        origin.startsWith("https") && !atRisk && losses < MOST_LOSSES && !gate.hasFallenBack();
    version = http2 ? HttpClient.Version.HTTP_2 : HttpClient.Version.HTTP_1_1;
    return version;
  }

  /**
   * Returns whether the connection may be to blame for a broken attempt. Call it before the attempt
   * is released at its {@link OriginGate}.
   */
  boolean blamesConnection(Breakdown breakdown, Connections.Pool pool) {
    HttpClient.Version spoken = pool.versionOf(origin);
    boolean http2 = version == HttpClient.Version.HTTP_2;
    return switch (breakdown) {
      case TIMEOUT -> {
        if (spoken != null) {
          connections.retire(pool);
        }
        yield spoken != null;
      }
      case NO_FREE_STREAM -> http2 && (gate.lowerStreamLimit() || countLossWhileAlone(pool));
      case UNPROCESSED -> {
        // One loss may be a GOAWAY. A second suggests a stream limit that the server has not
        // announced.
        if (http2 && losses > 0) {
          gate.lowerStreamLimit();
        }
        yield http2 && countLoss();
      }
      case GOAWAY -> http2 && countLoss();
      case CONNECTION_LOST -> http2 && spoken == HttpClient.Version.HTTP_2 && countLoss();
      default -> false;
    };
  }

  /**
   * No stream was free although no other request was under way. The client frees a stream a moment
   * after its end, but some cancelled ones never, so a second loss replaces the connection.
   */
  private boolean countLossWhileAlone(Connections.Pool pool) {
    if (losses > 0) {
      connections.retire(pool);
    }
    return countLoss();
  }

  /** Always true, since a loss is the connection's fault. */
  private boolean countLoss() {
    if (++losses == MOST_LOSSES) {
      gate.fallBackToHttp1();
    }
    return true;
  }
}
