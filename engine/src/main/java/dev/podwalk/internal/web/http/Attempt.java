package dev.podwalk.internal.web.http;

import dev.podwalk.internal.base.url.Urls;
import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.URI;
import java.net.UnknownHostException;
import java.net.http.HttpClient;
import java.net.http.HttpConnectTimeoutException;
import java.net.http.HttpTimeoutException;
import java.time.Duration;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Makes one try of a request: checks its address, picks a connection, and times its head. */
final class Attempt implements AutoCloseable {
  /** A body may take this many request timeouts in all, however steadily it drips. */
  private static final int TIMEOUTS_PER_BODY = 10;

  private final Session session;
  private final Request request;
  private final String origin;
  private final Connections.Pool pool;
  private final Call.Outgoing outgoing;
  private final boolean isProxied;
  private volatile Call call;
  private final boolean couldBeDirect;
  private final boolean offersHttp2;
  private volatile boolean isLate;
  private long headAt;
  private volatile long progressAt;
  private @Nullable Future<?> timer;
  private boolean hasWaitEnded;

  Attempt(
      Session session,
      Request request,
      String origin,
      Connections.Pool pool,
      HttpClient.Version version,
      Authentication authentication)
      throws UnknownHostException {
    this.session = session;
    this.request = request;
    this.origin = origin;
    this.pool = pool;
    this.outgoing = outgoing(authentication);
    this.offersHttp2 = version == HttpClient.Version.HTTP_2;
    this.isProxied = session.web.proxies.addressFor(outgoing.uri()) != null;
    this.couldBeDirect = request.isGetOrHead() && !isProxied;
    boolean clientTakesHost = outgoing.uri().getHost() != null;
    if (isProxied && !clientTakesHost) {
      throw FetchException.failed(
          request.url(),
          "proxy failure",
          "has a host name that Java cannot ask a proxy for. List the host in no_proxy");
    }
    // An upload is quickest on its own thread, and Java's client can miss an early refusal of it.
    boolean mustBeDirect =
        !clientTakesHost
            || (request.upload() != null && !isProxied)
            || pool.directOnly.contains(origin);
    if (couldBeDirect && offersHttp2 && !pool.shared.lacksHttp2(origin)) {
      this.call = new Http2Call(pool, origin, outgoing, reading());
    } else if (couldBeDirect || mustBeDirect) {
      DirectConnection idle = couldBeDirect ? pool.direct.take(origin) : null;
      this.call = new DirectCall(pool.direct, origin, idle, outgoing, reading());
    } else {
      this.call = new ClientCall(pool.client(), version, outgoing, reading());
    }
  }

  private Call.Outgoing outgoing(Authentication authentication) throws UnknownHostException {
    URI uri;
    try {
      uri = Urls.toUri(request.url());
      session.addresses().check(request.url(), request.from());
    } catch (IllegalArgumentException e) {
      uri = null;
    }
    if (uri == null || Urls.host(uri) == null || !Urls.isHttp(origin)) {
      throw FetchException.failed(request.url(), "bad URL", "is not a URL that can be fetched");
    }
    Map<String, String> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    headers.putAll(session.web.proxies.headersFor(uri));
    headers.put("User-Agent", session.web.userAgent);
    headers.put("Accept-Encoding", Decoding.ACCEPTED);
    headers.putAll(request.headers());
    headers.putAll(authentication.headers());
    Upload upload = request.upload();
    Call.StreamedBody stream =
        upload == null
            ? null
            : new Call.StreamedBody(
                upload.open(() -> progressAt = now()), upload.length(), session.web.workers());
    return new Call.Outgoing(request.method(), uri, headers, request.body(), stream);
  }

  private Call.Reading reading() {
    long stall = session.settings.requestTimeout().toNanos();
    boolean simulated = session.simulation.limitsBandwidth();
    return new Call.Reading(
        stall,
        simulated ? 1024 : Integer.MAX_VALUE,
        count -> {
          session.bytes.addAndGet(count);
          if (simulated) {
            TimeUnit.NANOSECONDS.sleep(session.simulation.transferNanos(origin, count));
          } else if (!request.streamed() && (now() - headAt) / TIMEOUTS_PER_BODY > stall) {
            throw FetchException.failed(
                request.url(), "timeout", "is sent too slowly. Raise requestTimeout()");
          }
        });
  }

  /**
   * Waits for the response's head under our own timer. The timeout of Java's client would wake its
   * selector twice more for each request.
   */
  Call.Incoming awaitHead(Runnable abort) throws IOException, InterruptedException {
    Duration patience = session.settings.requestTimeout();
    long sentAt = now();
    progressAt = sentAt;
    abortAfterSilence(patience.toNanos(), abort);
    try {
      Call.Incoming response = send();
      headAt = now();
      pool.answered(origin, response.version());
      if (couldBeDirect
          && response.version() == HttpClient.Version.HTTP_1_1
          && (offersHttp2 || origin.startsWith("http:"))) {
        pool.direct.answered(
            origin, headAt - sentAt, session.maxInFlightAt(origin), session.web.workers());
      }
      return response;
    } catch (InterruptedException | IOException e) {
      if (isLate) {
        throw new HttpTimeoutException("no answer within " + patience.toMillis() + " ms");
      }
      throw e;
    } catch (IllegalArgumentException e) {
      throw FetchException.failed(
          request.url(), "bad URL or response", "could not be read: " + e.getMessage());
    } finally {
      endWait();
    }
  }

  /** Each block of an upload starts the time anew. */
  private void abortAfterSilence(long nanos, Runnable abort) {
    synchronized (this) {
      long left = nanos - (now() - progressAt);
      if (hasWaitEnded) {
        return;
      } else if (timer == null || (request.upload() != null && left > 0)) {
        timer = session.web.scheduler().schedule(() -> abortAfterSilence(nanos, abort), left);
        return;
      }
    }
    isLate = true;
    abort.run();
  }

  private synchronized void endWait() {
    hasWaitEnded = true;
    if (timer != null) {
      timer.cancel(false);
    }
  }

  /** If Java's client could not connect, nothing was sent, so even a write may go another way. */
  private Call.Incoming send() throws IOException, InterruptedException {
    try {
      return call.send();
    } catch (ConnectException | HttpConnectTimeoutException e) {
      if (isProxied
          || !(call instanceof ClientCall)
          || (e instanceof ConnectException && !hasSeveralAddresses())) {
        throw e;
      }
    }
    call.close();
    call = new DirectCall(pool.direct, origin, null, outgoing, reading());
    if (Thread.interrupted()) {
      throw new InterruptedException();
    }
    Call.Incoming response = call.send();
    pool.directOnly.add(origin);
    return response;
  }

  private boolean hasSeveralAddresses() throws UnknownHostException {
    return InetAddress.getAllByName(outgoing.uri().getHost()).length > 1;
  }

  private long now() {
    return session.web.scheduler().nanoTime();
  }

  void abort() {
    call.abort();
  }

  @Override
  public void close() throws IOException {
    call.close();
    Call.StreamedBody stream = outgoing.stream();
    if (stream != null) {
      stream.bytes().close();
    }
  }
}
