package dev.podwalk.solid.internal.write;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.nimbusds.jose.util.JSONObjectUtils;
import dev.podwalk.internal.base.text.Excerpt;
import dev.podwalk.internal.web.http.FetchException;
import dev.podwalk.internal.web.http.Head;
import dev.podwalk.internal.web.http.Validators;
import java.io.IOException;
import java.io.InputStream;
import java.text.ParseException;
import java.time.Instant;
import java.util.Set;

/** A server's answer to a write: its head, and the start of its body. */
public record WriteResponse(Head head, String text) {
  private static final int LONGEST_EXPLANATION = 200;

  /** The statuses by which a server turns down a method, a media type or a syntax. */
  private static final Set<Integer> WRONG_KIND = Set.of(400, 405, 415, 422, 501);

  /**
   * The statuses after which the change may have been made all the same, since a gateway or a crash
   * can lose the answer.
   */
  private static final Set<Integer> IN_DOUBT = Set.of(500, 502, 504);

  /** The status is the answer, even if the body then breaks off. */
  public static WriteResponse read(Head head, InputStream body) {
    try {
      return new WriteResponse(head, new String(body.readNBytes(4096), UTF_8));
    } catch (IOException | FetchException e) {
      return new WriteResponse(head, "");
    }
  }

  boolean rejectsKindOfRequest() {
    return WRONG_KIND.contains(head.status()) || cannotParseStoredDocument();
  }

  public boolean isInDoubt() {
    return IN_DOUBT.contains(head.status()) && !cannotParseStoredDocument();
  }

  /**
   * node-solid-server answers 500 to a patch of valid Turtle that it cannot read, as with 'quotes'.
   */
  private boolean cannotParseStoredDocument() {
    return text.startsWith("Patch: Target ") && text.contains(" file syntax error");
  }

  boolean deniesAccess() {
    return head.status() == 401 || head.status() == 403;
  }

  /** The status, with the server's own explanation if it gives one. */
  public String problem() {
    String explanation = text;
    try {
      explanation =
          JSONObjectUtils.parse(text).get("message") instanceof String message ? message : text;
    } catch (ParseException notJson) {
      explanation = text.startsWith("<") ? "" : text.lines().findFirst().orElse("");
    }
    return FetchException.status(head.url(), head).message()
        + (deniesAccess() || explanation.isBlank()
            ? ""
            : ": " + Excerpt.of(explanation, LONGEST_EXPLANATION));
  }

  /** Whether a reading after the write shows a later version than the one written. */
  boolean isOlderThan(Head readBack) {
    Instant written = head.date("Date");
    Instant modified = readBack.date("Last-Modified");
    // The tag of an answer with a body, or of an error, may be that of the message.
    boolean tagsAreOfDocument = text.isEmpty() && readBack.isSuccess();
    return (tagsAreOfDocument && Validators.tagsDiffer(head, readBack))
        || (written != null && modified != null && modified.isAfter(written.plusSeconds(1)));
  }
}
