package dev.podwalk.internal.web.http;

import dev.podwalk.internal.web.http2.Http2Exception;
import java.io.IOException;
import java.net.ConnectException;
import java.net.UnknownHostException;
import java.net.http.HttpTimeoutException;
import java.util.zip.ZipException;
import javax.net.ssl.SSLHandshakeException;

/** Why an attempt gave no whole response. Java's client tells most of these apart only in words. */
enum Breakdown {
  /** The connection has as many streams as its server allows, so nothing was sent. */
  NO_FREE_STREAM("no free stream"),
  /** The server refused the stream, or had said GOAWAY before it. */
  UNPROCESSED("request refused"),
  /** Java 17 aborts every stream at a GOAWAY, also those that the server would still answer. */
  GOAWAY("broken response"),
  STREAM_RESET("broken response"),
  CONNECTION_LOST("broken response"),
  BAD_COMPRESSION("broken response"),
  TIMEOUT("timeout"),
  UNKNOWN_HOST("unknown host"),
  NOT_CONNECTED("connection refused"),
  NO_TUNNEL("proxy failure"),
  TLS("TLS failure");

  /** The words by which failures are counted. */
  final String reason;

  Breakdown(String reason) {
    this.reason = reason;
  }

  static Breakdown of(IOException error) {
    if (error instanceof HttpTimeoutException) {
      return TIMEOUT;
    } else if (error instanceof UnknownHostException) {
      return UNKNOWN_HOST;
    } else if (error instanceof ConnectException) {
      return NOT_CONNECTED;
    } else if (error instanceof SSLHandshakeException) {
      return TLS;
    } else if (error instanceof ZipException) {
      return BAD_COMPRESSION;
    }
    for (Throwable cause = error; cause != null; cause = cause.getCause()) {
      String message = String.valueOf(cause.getMessage());
      if (cause instanceof Http2Exception own) {
        return switch (own.kind) {
          case NO_FREE_STREAM -> NO_FREE_STREAM;
          case UNPROCESSED -> UNPROCESSED;
          case STREAM_RESET -> STREAM_RESET;
        };
      } else if (message.endsWith("too many concurrent streams")) {
        return NO_FREE_STREAM;
      } else if (message.endsWith("Stream not processed")
          || message.endsWith("not processed by peer")) {
        return UNPROCESSED;
      } else if (message.endsWith("GOAWAY received")) {
        return GOAWAY;
      } else if (message.contains("RST_STREAM")) {
        return STREAM_RESET;
      } else if (message.startsWith("Tunnel failed")) {
        return NO_TUNNEL;
      }
    }
    return CONNECTION_LOST;
  }

  /** Whether another attempt would end the same way. */
  boolean isLasting() {
    return this == UNKNOWN_HOST || this == TLS || this == BAD_COMPRESSION;
  }

  boolean mayHaveBeenProcessed() {
    return this != NO_FREE_STREAM
        && this != UNPROCESSED
        && this != NOT_CONNECTED
        && this != NO_TUNNEL;
  }
}
