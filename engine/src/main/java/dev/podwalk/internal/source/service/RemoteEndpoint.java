package dev.podwalk.internal.source.service;

import dev.podwalk.internal.source.SourceIo;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * A SPARQL endpoint, as one SERVICE sees it.
 *
 * @param from null if the query itself names it; one that data names has the rights of a link from
 *     the public Web
 * @param maxRowBytes results may be of any length, but one row may be no larger than a document
 * @param tellsStringsApart set once it shows itself to be a Virtuoso, for which {@code "a"} is not
 *     {@code "a"^^xsd:string}
 */
record RemoteEndpoint(
    String url,
    @Nullable String from,
    RemoteQueries queries,
    SourceIo io,
    long maxRowBytes,
    AtomicBoolean tellsStringsApart) {
  /** Marks the query as incomplete. {@code why} continues a sentence that begins with the URL. */
  void reportCut(String why) {
    io.reporter().cutShort(url + " " + why);
  }
}
