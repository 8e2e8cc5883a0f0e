package dev.podwalk.internal.web.fetch;

import dev.podwalk.internal.base.settings.DocumentSettings;
import dev.podwalk.internal.web.http.FetchException;
import dev.podwalk.internal.web.http.Head;
import dev.podwalk.internal.web.parse.Syntax;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.function.LongConsumer;

/** Reads one body into memory, and charges the query before each allocation. */
final class Download {
  /** A body is held as bytes, once more while it grows, and as text. */
  static final int COPIES_OF_A_BODY = 4;

  private final String url;
  private final DocumentSettings settings;
  private final LongConsumer chargeMemory;

  Download(String url, DocumentSettings settings, LongConsumer chargeMemory) {
    this.url = url;
    this.settings = settings;
    this.chargeMemory = chargeMemory;
  }

  /** Reads a body whole, unless its status, its media type or its first bytes rule out RDF. */
  Fetched read(Head head, InputStream body) throws IOException {
    boolean declared =
        Syntax.declared(head.mediaType()) != null
            || Syntax.isPageType(head.mediaType())
            || !Contexts.linkedFrom(head).isEmpty();
    if (!head.isSuccess() || (!declared && Syntax.isMedia(head.mediaType()))) {
      return new Fetched.Other(head);
    } else if (head.status() == 206) {
      throw FetchException.failed(url, "broken response", "came only in part");
    }
    byte[] start = declared ? new byte[0] : body.readNBytes(Syntax.PEEK);
    return start.length > 0 && Syntax.guess(start) == null
        ? new Fetched.Other(head)
        : new Fetched.Raw(head, readRest(start, body, head.length()));
  }

  static FetchException tooLarge(String url, DocumentSettings settings) {
    return FetchException.failed(
        url,
        "too large",
        "is larger than " + settings.maxDocumentBytes() + " bytes. Raise maxDocumentSize()");
  }

  private byte[] readRest(byte[] start, InputStream body, long announced) throws IOException {
    byte[] buffer = start;
    int size = start.length;
    for (int count = 0; count >= 0; count = body.read(buffer, size, buffer.length - size)) {
      size += count;
      if (Math.max(size, announced) > settings.maxDocumentBytes()) {
        throw tooLarge(url, settings);
      } else if (size == buffer.length) {
        long length =
            Math.min(
                settings.maxDocumentBytes() + 1,
                Math.max(announced > 0 ? announced + 1 : 8192, 2L * size));
        chargeMemory.accept(COPIES_OF_A_BODY * (length - buffer.length));
        buffer = Arrays.copyOf(buffer, (int) length);
      }
    }
    return Arrays.copyOf(buffer, size);
  }
}
