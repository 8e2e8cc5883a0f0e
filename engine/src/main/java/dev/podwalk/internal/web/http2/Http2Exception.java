package dev.podwalk.internal.web.http2;

import java.io.IOException;

/** A request that got no whole response, with what its caller must know to try again. */
public final class Http2Exception extends IOException {
  private static final long serialVersionUID = 1;

  /** Why the request failed. */
  public enum Kind {
    /** The connection has as many streams as its server allows, so nothing was sent. */
    NO_FREE_STREAM,
    /** The server refused the stream, or had said GOAWAY before it. */
    UNPROCESSED,
    /** The server reset the stream, or its response broke the protocol. */
    STREAM_RESET
  }

  public final Kind kind;

  Http2Exception(Kind kind, String message) {
    super(message);
    this.kind = kind;
  }
}
