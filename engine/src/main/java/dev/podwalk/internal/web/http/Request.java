package dev.podwalk.internal.web.http;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One HTTP request. The caller follows redirects, since each needs its own checks and credentials.
 *
 * @param from the document that led here, or null if the user named the URL
 * @param idempotent whether it does no harm if the server gets it twice
 * @param streamed whether the body is used as it comes, so that a break in it cannot be retried
 * @param upload what is sent in place of {@code body}, if anything
 */
public record Request(
    String method,
    String url,
    @Nullable String from,
    Map<String, String> headers,
    String body,
    boolean streamed,
    boolean idempotent,
    @Nullable Upload upload) {
  private static final Set<String> IDEMPOTENT_METHODS =
      Set.of("GET", "HEAD", "OPTIONS", "PUT", "DELETE");

  /** A request whose body is text. */
  public Request(
      String method,
      String url,
      @Nullable String from,
      Map<String, String> headers,
      String body,
      boolean streamed,
      boolean idempotent) {
    this(method, url, from, headers, body, streamed, idempotent, null);
  }

  /** A request that is idempotent if its method is. */
  public Request(
      String method,
      String url,
      @Nullable String from,
      Map<String, String> headers,
      String body,
      boolean streamed) {
    this(method, url, from, headers, body, streamed, IDEMPOTENT_METHODS.contains(method));
  }

  public static Request get(String url, @Nullable String from, String accept) {
    return new Request("GET", url, from, Map.of("Accept", accept), "", false);
  }

  public Request with(String header, String value) {
    Map<String, String> more = new LinkedHashMap<>(headers);
    more.put(header, value);
    return new Request(method, url, from, more, body, streamed, idempotent, upload);
  }

  boolean canBeSentAgain() {
    return upload == null || upload.canBeSentAgain();
  }

  boolean isGetOrHead() {
    return method.equals("GET") || method.equals("HEAD");
  }

  /** Other methods can change a pod, so they carry credentials only to a URL that the user gave. */
  boolean mayCarryCredentials() {
    return from == null || isGetOrHead();
  }

  /** For a POST that changes nothing, such as a query. */
  public Request asIdempotent() {
    return new Request(method, url, from, headers, body, streamed, true, upload);
  }

  /** The same request for the target of a redirect. */
  public Request redirectedTo(String target) {
    return new Request(method, target, url, headers, body, streamed, idempotent, upload);
  }
}
