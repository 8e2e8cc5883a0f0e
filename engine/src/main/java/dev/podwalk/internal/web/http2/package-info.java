/**
 * The part of an HTTP/2 client (RFC 9113) that reading documents needs: requests without a body, on
 * a blocking socket. Start at {@code Http2Connection}. Headers are compressed by HttpCore.
 */
@NullMarked
package dev.podwalk.internal.web.http2;

import org.jspecify.annotations.NullMarked;
