package dev.podwalk.internal.web.http;

import static java.util.Objects.requireNonNull;

import dev.podwalk.RequestException;
import dev.podwalk.internal.base.url.Urls;
import java.util.Set;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;

/** A request gave no usable answer. An expected outcome, so it has no stack trace. */
public final class FetchException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** What the outcome means for the query. */
  public enum Kind {
    /** The server said no, and would say the same to another query. */
    ANSWERED,
    /** Something went wrong on the way. */
    FAILED,
    /** Left alone on purpose. */
    SKIPPED,
    /** Refused for the document that links to it; a link from elsewhere may be allowed. */
    REFUSED
  }

  private final Kind kind;
  private final String url;
  private final String reason;
  private boolean inDoubt;

  /** {@code reason} is a few words by which outcomes are counted. */
  public FetchException(Kind kind, String url, String reason, String message) {
    super(message, null, false, false);
    this.url = url;
    this.kind = kind;
    this.reason = reason;
  }

  public static FetchException failed(String url, String reason, String detail) {
    return new FetchException(Kind.FAILED, url, reason, url + " " + detail);
  }

  public static FetchException skipped(String url, String reason) {
    return new FetchException(
        Kind.SKIPPED,
        url,
        reason,
        url + " was skipped: " + reason.replace("--only-origin", "onlyOrigin()"));
  }

  public static FetchException status(String url, Head head) {
    int status = head.status();
    String advice =
        switch (status) {
          case 401, 403 -> ". " + head.loginStatus().advice(head.url(), status);
          case 429 -> ". Slow down with rateLimit()";
          default -> "";
        };
    return new FetchException(
        Kind.ANSWERED, url, "HTTP " + status, url + " answered " + status + advice);
  }

  /** The cause behind the wrappers that futures add. */
  public static Throwable unwrap(Throwable error) {
    Throwable cause = error.getCause();
    return cause != null
            && (error instanceof CompletionException || error instanceof ExecutionException)
        ? unwrap(cause)
        : error;
  }

  /** The same outcome, told of the URL that the user gave and that led here. */
  public FetchException asOf(String given) {
    String told =
        Urls.document(given).equals(url) ? message() : given + " leads on, and " + message();
    boolean wasGuessed = url.equals(Urls.document(given) + "/") && reason.equals("HTTP 404");
    return new FetchException(kind, given, reason, wasGuessed ? given + " answered 404" : told);
  }

  /** The failure of a whole query that this one causes. */
  public RequestException fatal(String message) {
    return new RequestException(message, url, statusIn(reason));
  }

  /** The HTTP status that a reason names; 0 if it names none. */
  public static int statusIn(String reason) {
    return reason.matches("HTTP \\d{3}") ? Integer.parseInt(reason.substring(5)) : 0;
  }

  /** Says that the request is not idempotent, and that the server may have acted on it. */
  FetchException inDoubt(boolean doubt) {
    inDoubt = doubt;
    return this;
  }

  public boolean isInDoubt() {
    return inDoubt;
  }

  public String url() {
    return url;
  }

  public Kind kind() {
    return kind;
  }

  public String reason() {
    return reason;
  }

  public String message() {
    return requireNonNull(getMessage());
  }

  /** Whether a server has answered, but with what no query could use. */
  public boolean isAboutContent() {
    return Set.of(
                "bad syntax",
                "too deep",
                "too large",
                "no such file",
                "not RDF",
                "too many redirects",
                "bad URL")
            .contains(reason())
        || reason().contains("context");
  }
}
