package dev.podwalk.internal.source.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.podwalk.internal.base.text.Excerpt;
import dev.podwalk.internal.web.http.FetchException;
import dev.podwalk.internal.web.http.Head;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.eclipse.rdf4j.query.BindingSet;

/**
 * Reads an endpoint's response on a fetching thread, and sees whether the endpoint cut it short.
 */
final class ResultsReader {
  private static final int LONGEST_ERROR = 300;

  /** How Podwalk's endpoint marks a cut. No literal matches, since its quotes would be escaped. */
  private static final byte[] INCOMPLETE = "\"complete\":false".getBytes(UTF_8);

  private final RemoteEndpoint endpoint;
  private final Consumer<BindingSet> onRow;
  private final AtomicLong bytes = new AtomicLong();
  private long bytesAtLastRow;
  private long rows;
  private int incompleteMatched;

  ResultsReader(RemoteEndpoint endpoint, Consumer<BindingSet> onRow) {
    this.endpoint = endpoint;
    this.onRow = onRow;
  }

  long bytes() {
    return bytes.get();
  }

  /** Returns how the endpoint says that rows are missing, if it does. */
  Optional<String> read(Head head, InputStream body) throws IOException {
    if (!head.isSuccess()) {
      FetchException status = FetchException.status(endpoint.url(), head);
      String text = errorText(head, body);
      throw text.isEmpty()
          ? status
          : new FetchException(
              status.kind(),
              endpoint.url(),
              status.reason(),
              status.message() + " (it says: " + text + ")");
    }
    parse(head, watched(body));
    endpoint.tellsStringsApart().set(String.valueOf(head.header("Server")).startsWith("Virtuoso"));
    String cap = head.header("X-SPARQL-MaxRows");
    String state = head.header("X-SQL-State");
    if (state != null && !state.startsWith("00")) {
      return Optional.of(
          "gave up on the query ("
              + shortened(
                  state + " " + Objects.requireNonNullElse(head.header("X-SQL-Message"), ""))
              + ")");
    } else if (cap != null
        && !(cap.strip().matches("\\d{1,18}") && rows < Long.parseLong(cap.strip()))) {
      return Optional.of("sends at most " + rows + " rows");
    }
    return incompleteMatched == INCOMPLETE.length
        ? Optional.of("says that its results are not complete")
        : Optional.empty();
  }

  private static String errorText(Head head, InputStream body) throws IOException {
    String text = new String(body.readNBytes(1 << 14), UTF_8);
    return shortened(
        head.mediaType().contains("html")
            ? text.replaceAll("(?is)<(style|script)\\b.*?</\\1>|<[^<>]*>", " ")
            : text);
  }

  private static String shortened(String text) {
    String line = text.replaceAll("[\\s\\p{Cc}]+", " ").strip();
    return Excerpt.of(line, LONGEST_ERROR);
  }

  private void parse(Head head, InputStream body) throws IOException {
    Consumer<BindingSet> counted =
        row -> {
          bytesAtLastRow = bytes.get();
          rows++;
          onRow.accept(row);
        };
    try {
      if (head.mediaType().endsWith("xml")) {
        XmlResults.read(body, counted);
      } else {
        JsonResults.read(body, counted);
      }
    } catch (IllegalArgumentException e) {
      throw FetchException.failed(
          endpoint.url(),
          "bad results",
          "sent results that break off or are malformed: "
              + String.valueOf(e.getMessage()).lines().findFirst().orElse(""));
    }
    body.transferTo(OutputStream.nullOutputStream());
  }

  private InputStream watched(InputStream body) {
    return new FilterInputStream(body) {
      @Override
      public int read(byte[] target, int offset, int length) throws IOException {
        int count = super.read(target, offset, length);
        if (bytes.addAndGet(Math.max(count, 0)) - bytesAtLastRow > endpoint.maxRowBytes()) {
          throw FetchException.failed(
              endpoint.url(), "too large", "sent a row beyond maxDocumentSize()");
        }
        lookForIncomplete(target, offset, offset + count);
        return count;
      }

      @Override
      public void close() {
        // The parser would close the stream before its end is seen, and so lose the connection.
      }
    };
  }

  /** The parser skips JSON members that it does not know, so the raw bytes are searched. */
  private void lookForIncomplete(byte[] text, int start, int end) {
    int matched = incompleteMatched;
    for (int i = start; i < end && matched < INCOMPLETE.length; i++) {
      if (text[i] == INCOMPLETE[matched]) {
        matched++;
      } else if (matched > 0 && (text[i] & 0xFF) > ' ') {
        matched = text[i] == '"' ? 1 : 0;
      }
    }
    incompleteMatched = matched;
  }
}
