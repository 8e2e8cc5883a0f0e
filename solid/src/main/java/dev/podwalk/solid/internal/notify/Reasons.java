package dev.podwalk.solid.internal.notify;

import dev.podwalk.LoginException;
import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.web.http.FetchException;
import dev.podwalk.internal.web.http.Sockets;
import java.util.Objects;

/** Puts into words why a channel could not be opened. */
final class Reasons {
  static final String CLOSED = "the server keeps closing the connection for notifications";

  private Reasons() {}

  static String of(Throwable error) {
    Throwable cause = FetchException.unwrap(error);
    return Objects.requireNonNullElse(cause.getMessage(), cause.getClass().getSimpleName());
  }

  /** Names only the origin, since whoever knows the URL of a socket can listen on it. */
  static FetchException ofSocket(String url, Throwable error) {
    Throwable cause = FetchException.unwrap(error);
    String reason =
        cause instanceof FetchException known
            ? known.reason()
            : cause instanceof LoginException ? "the login was not accepted" : "no connection";
    return FetchException.failed(
        Urls.origin(Sockets.asHttp(url)),
        reason,
        "gave no socket for notifications (" + reason + ")");
  }
}
