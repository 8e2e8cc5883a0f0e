package dev.podwalk.solid.internal.pod;

import dev.podwalk.internal.web.fetch.Redirects;
import dev.podwalk.internal.web.http.FetchException;
import dev.podwalk.internal.web.http.Head;
import dev.podwalk.internal.web.http.Request;
import dev.podwalk.internal.web.http.Session;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A response whose body the caller reads on its own thread. The fetching thread waits meanwhile, so
 * the transfer keeps its place within the origin's limit.
 */
public final class OpenFile implements AutoCloseable {
  private record Response(Head head, InputStream body) {}

  private final PodSession session;
  private final Response response;
  private final CountDownLatch done;
  private final CompletableFuture<Boolean> exchange;
  private long received;
  private boolean atEnd;
  private @Nullable IOException failure;

  private OpenFile(
      PodSession session,
      Response response,
      CountDownLatch done,
      CompletableFuture<Boolean> exchange) {
    this.session = session;
    this.response = response;
    this.done = done;
    this.exchange = exchange;
  }

  /** Follows redirects, and waits for the headers. Closing the result closes the session. */
  public static OpenFile open(PodSession session, String url) {
    Map<String, String> headers =
        Map.of("Accept", PodSession.acceptFor(url), "Accept-Encoding", "identity");
    var request = new Request("GET", url, null, headers, "", true);
    int most = session.fetcher().session().settings().maxRedirects();
    for (int redirects = 0; redirects <= most; redirects++) {
      OpenFile file = hop(session, request);
      String target = file.head().redirect();
      if (isWhole(file.head())) {
        return file;
      } else if (target == null) {
        throw FetchException.status(request.url(), file.head());
      }
      request = request.redirectedTo(target);
    }
    throw Redirects.tooMany(url, most);
  }

  private static boolean isWhole(Head head) {
    return head.status() == 200 || head.status() == 203 || head.status() == 204;
  }

  private static OpenFile hop(PodSession session, Request request) {
    var arrived = new CompletableFuture<Response>();
    var done = new CountDownLatch(1);
    CompletableFuture<Boolean> exchange =
        session
            .fetcher()
            .session()
            .send(
                request,
                (head, body) -> {
                  arrived.complete(new Response(head, body));
                  try {
                    if (isWhole(head)) {
                      done.await();
                    }
                    return true;
                  } catch (InterruptedException e) {
                    throw new InterruptedIOException("cancelled");
                  }
                });
    var unused = exchange.exceptionally(arrived::completeExceptionally);
    return new OpenFile(session, Session.await(arrived), done, exchange);
  }

  public Head head() {
    return response.head();
  }

  /** The announced number of bytes. */
  public OptionalLong size() {
    return head().header("Content-Length") == null || head().header("Content-Encoding") != null
        ? OptionalLong.empty()
        : OptionalLong.of(head().length());
  }

  /** Reads as a stream does. Once the transfer has broken, each call throws. */
  public int read(byte[] target, int offset, int length) throws IOException {
    if (failure != null) {
      throw failure;
    } else if (length == 0 || atEnd) {
      return length == 0 ? 0 : -1;
    }
    try {
      if (exchange.isDone()) {
        throw new IOException("it was closed");
      }
      int count = response.body().read(target, offset, length);
      if (count < 0 && received < size().orElse(0)) {
        throw new IOException("the body was cut off");
      }
      atEnd = count < 0;
      received += Math.max(0, count);
      if (atEnd) {
        release();
      }
      return count;
    } catch (IOException | FetchException e) {
      failure =
          new IOException(
              "the download of "
                  + head().url()
                  + " broke off after "
                  + received
                  + " bytes ("
                  + e.getMessage()
                  + "). Get it again",
              e);
      release();
      throw failure;
    }
  }

  /** Waits for the fetching thread, which keeps the connection if the body was read to its end. */
  private void release() {
    done.countDown();
    exchange.exceptionally(error -> false).completeOnTimeout(false, 1, TimeUnit.SECONDS).join();
  }

  @Override
  public void close() {
    session.close();
  }
}
