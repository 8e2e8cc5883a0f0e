package dev.podwalk.solid.internal.pod;

import dev.podwalk.PodwalkException;
import dev.podwalk.RequestException;
import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.web.http.FetchException;
import dev.podwalk.internal.web.http.Head;
import dev.podwalk.internal.web.http.Request;
import dev.podwalk.internal.web.http.Upload;
import dev.podwalk.solid.internal.write.WriteResponse;
import java.io.ByteArrayInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.eclipse.rdf4j.model.vocabulary.LDP;
import org.jspecify.annotations.Nullable;

/** Stores files and makes containers. */
public final class Uploads {
  /** A stream that ends within so many bytes is held, so that it can be sent again. */
  private static final int HELD_BYTES = 1 << 18;

  private static final Pattern MEDIA_TYPE =
      Pattern.compile("[\\w!#$&^.+-]+/[\\w!#$&^.+-]+( *;[ -~]*)?");

  private final PodSession session;

  public Uploads(PodSession session) {
    this.session = session;
  }

  public static Upload of(Path file) {
    try {
      if (Files.isDirectory(file)) {
        throw new IllegalArgumentException(file + " is a folder. Give a file");
      }
      // A pipe has no size, and can be read only once.
      boolean isRegular = Files.readAttributes(file, BasicFileAttributes.class).isRegularFile();
      return new Upload(
          () -> Files.newInputStream(file), isRegular ? Files.size(file) : -1, isRegular);
    } catch (IOException e) {
      throw new IllegalArgumentException(
          file + (e instanceof NoSuchFileException ? " does not exist" : " cannot be read: " + e),
          e);
    }
  }

  /** The stream stays open. */
  public static Upload of(InputStream content) {
    byte[] start;
    try {
      start = content.readNBytes(HELD_BYTES);
    } catch (IOException e) {
      throw new PodwalkException(
          "nothing was sent, since the content could not be read: " + e.getMessage(), e);
    }
    if (start.length < HELD_BYTES) {
      return new Upload(() -> new ByteArrayInputStream(start), start.length, true);
    }
    var rest =
        new FilterInputStream(content) {
          @Override
          public void close() {}
        };
    return new Upload(
        () -> new SequenceInputStream(new ByteArrayInputStream(start), rest), -1, false);
  }

  /** Stores a file where there is none. It looks first, since some servers ignore the condition. */
  public void create(String url, Upload content, String mediaType) {
    Request request =
        request("PUT", checkIsFile(url), null, content, mediaType).with("If-None-Match", "*");
    Head before = session.head(url, null);
    if (before.isSuccess()) {
      throw exists(url);
    } else if (!PodSession.isAbsent(before)) {
      throw refusal(new WriteResponse(before, ""));
    }
    WriteResponse answer =
        send(request, content, () -> new PartialFiles(session).remove(before, content));
    if (answer.head().status() == 412) {
      throw exists(url);
    }
    stored(url, answer);
  }

  public void replace(String url, Upload content, String mediaType) {
    Request request = request("PUT", checkIsFile(url), null, content, mediaType);
    // This also renews a token or a nonce, for which a stream could not be sent twice.
    Head before = session.head(url, null);
    // Without this link, the Community Solid Server empties the file's description.
    for (String description :
        before.isSuccess() ? before.links("describedby") : List.<String>of()) {
      request = request.with("Link", "<" + Urls.toUri(description) + ">; rel=\"preserve\"");
    }
    stored(
        url,
        send(
            request,
            content,
            () ->
                PodSession.isAbsent(before)
                    ? new PartialFiles(session).remove(before, content)
                    : "Its server may now hold only a part of it, so send it again"));
  }

  /**
   * Adds a member under a name that the server chooses, and returns its URL if the server tells it.
   *
   * @param from the document that named the container, or null if the user did
   */
  public Optional<String> post(
      String container, @Nullable String from, String name, Upload content, String mediaType) {
    Request request = request("POST", container, from, content, mediaType);
    WriteResponse answer =
        send(
            name.isEmpty()
                ? request
                : request.with(
                    "Slug", URLEncoder.encode(name, StandardCharsets.UTF_8).replace("+", "%20")),
            content,
            () -> "Its server may have kept some or all of it");
    if (!answer.head().isSuccess()) {
      throw refusal(answer);
    }
    Optional<String> member =
        Optional.ofNullable(answer.head().header("Location"))
            .map(location -> Urls.resolve(container, location));
    member
        .filter(url -> Urls.sameOrigin(url, container))
        .ifPresentOrElse(url -> session.wrote(url, true), () -> session.mayHaveWritten(container));
    return member;
  }

  /** Makes a container unless it is there. */
  public void ensureContainer(String url) {
    Head before = session.head(url, null);
    if (before.isSuccess()) {
      return;
    } else if (!PodSession.isAbsent(before)) {
      throw refusal(new WriteResponse(before, ""));
    }
    Map<String, String> headers =
        Map.of(
            "Content-Type",
            "text/turtle",
            "If-None-Match",
            "*",
            "Link",
            "<" + LDP.BASIC_CONTAINER + ">; rel=\"type\"");
    WriteResponse answer = session.send(new Request("PUT", url, null, headers, "", false));
    // Another device may have made it meanwhile.
    if (!answer.head().isSuccess() && !session.head(url, null).isSuccess()) {
      throw refusal(answer);
    }
    session.wrote(url, true);
  }

  private static String checkIsFile(String url) {
    if (url.endsWith("/")) {
      throw new IllegalArgumentException(url + " is a container. Add the file's name to it");
    }
    return url;
  }

  private static Request request(
      String method, String url, @Nullable String from, Upload content, String mediaType) {
    if (!MEDIA_TYPE.matcher(mediaType).matches()) {
      throw new IllegalArgumentException(
          "the media type must be one such as image/png, not " + mediaType);
    }
    return new Request(
        method, url, from, Map.of("Content-Type", mediaType), "", false, false, content);
  }

  /** {@code aftermath} deals with a transfer that broke off, and says what it has left. */
  private WriteResponse send(Request request, Upload content, Supplier<String> aftermath) {
    String url = request.url();
    try {
      WriteResponse answer = session.send(request);
      if (answer.isInDoubt()) {
        // A server that fails midway, as at a time limit of its own, may keep a part too.
        String left = content.isSentWhole() ? "Look whether it was stored whole" : aftermath.get();
        session.mayHaveWritten(url);
        throw new RequestException(answer.problem() + ". " + left, url, answer.head().status());
      }
      return answer;
    } catch (FetchException e) {
      if (!e.isInDoubt() && content.sent() == 0) {
        throw e;
      }
      IOException failure = content.sourceFailure();
      String cause =
          failure == null ? e.reason() : "the content could not be read: " + failure.getMessage();
      String message =
          content.isSentWhole()
              ? e.message()
              : "the upload to "
                  + url
                  + " broke off after "
                  + content.sent()
                  + " bytes ("
                  + cause
                  + "). "
                  + aftermath.get();
      session.mayHaveWritten(url);
      throw new RequestException(message, url, 0);
    } catch (CancellationException e) {
      boolean wasInterrupted = Thread.interrupted();
      try {
        String left = content.isSentWhole() ? "Its server may have stored it" : aftermath.get();
        session.mayHaveWritten(url);
        throw new RequestException("the upload to " + url + " was interrupted. " + left, url, 0);
      } finally {
        if (wasInterrupted) {
          Thread.currentThread().interrupt();
        }
      }
    }
  }

  private void stored(String url, WriteResponse answer) {
    if (!answer.head().isSuccess()) {
      throw refusal(answer);
    }
    session.wrote(url, true);
  }

  private static RequestException exists(String url) {
    return new RequestException(
        url + " exists already, and was left as it is. To overwrite it, use replace()", url, 412);
  }

  /** A write follows no redirect, which could take it to a place that the user did not choose. */
  static RequestException refusal(WriteResponse answer) {
    Head head = answer.head();
    return new RequestException(
        head.redirect() != null
            ? head.url() + " redirects to " + head.redirect() + ". Give that URL if you mean it"
            : answer.problem() + (answer.isInDoubt() ? ". Look whether the change was made" : ""),
        head.url(),
        head.status());
  }
}
