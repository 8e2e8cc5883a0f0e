package dev.podwalk.solid.internal.pod;

import dev.podwalk.PodwalkException;
import dev.podwalk.internal.web.http.FetchException;
import dev.podwalk.internal.web.http.Head;
import dev.podwalk.internal.web.http.Request;
import dev.podwalk.internal.web.http.Session;
import dev.podwalk.internal.web.http.Upload;
import java.util.Arrays;
import java.util.Map;

/** Some servers keep what they got of a broken upload, which would pass for the whole file. */
final class PartialFiles {
  private static final int LOOKS_FOR_REMAINS = 3;
  private static final int MILLIS_BETWEEN_LOOKS = 400;

  /** What is at the URL of an upload that broke off. */
  private enum Remains {
    NONE,
    OURS,
    UNKNOWN
  }

  private final PodSession session;

  PartialFiles(PodSession session) {
    this.session = session;
  }

  /** Returns a sentence on what is left. {@code before} is the answer that the URL was free. */
  String remove(Head before, Upload content) {
    String url = before.url();
    if (String.valueOf(before.header("X-Powered-By")).startsWith("solid-server")) {
      // node-solid-server never frees the lock of such a file, and a request that waits for it can
      // crash the server. So none is sent.
      return "node-solid-server keeps such a part, and locks it until it is restarted. Use another name, and delete this one later";
    }
    try {
      Remains remains = remainsAt(url, content);
      // A busy server may get to the upload only after it has answered that there is no such file.
      for (int look = 1; look < LOOKS_FOR_REMAINS && remains == Remains.NONE; look++) {
        Thread.sleep(MILLIS_BETWEEN_LOOKS);
        remains = remainsAt(url, content);
      }
      if (remains == Remains.NONE) {
        return "No part of it was found on the server, so send it again";
      } else if (remains == Remains.OURS
          && session
              .send(new Request("DELETE", url, null, Map.of(), "", false))
              .head()
              .isSuccess()) {
        return "The part that the server kept was deleted, so send it again";
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } catch (FetchException | PodwalkException e) {
      // The server is still out of reach.
    }
    return "Its server may have kept a part of it, so look at it, and replace or delete it";
  }

  private Remains remainsAt(String url, Upload content) {
    byte[] start = content.start();
    Request get = Request.get(url, null, "*/*").with("Accept-Encoding", "identity");
    Session.BodyReader<Remains> compare =
        (head, body) -> {
          if (!head.isSuccess()) {
            return PodSession.isAbsent(head) ? Remains.NONE : Remains.UNKNOWN;
          }
          byte[] stored = body.readNBytes(start.length);
          boolean isOurs =
              head.length() <= content.sent()
                  && Arrays.equals(stored, 0, stored.length, start, 0, stored.length);
          return isOurs ? Remains.OURS : Remains.UNKNOWN;
        };
    return Session.await(session.fetcher().session().send(get, compare));
  }
}
