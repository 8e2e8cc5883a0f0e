package dev.podwalk.internal.base.quads;

/**
 * What a query must know of a stored document to decide whether it may use its triples.
 *
 * @param id the cache's number for this version of the document, which is never used again
 * @param url as it was requested
 * @param size the bytes that were parsed
 * @param maxNesting the limit under which it was parsed
 * @param credentials the name of how it was asked for, as in {@code StoredResponse.Credentials}
 * @param mustRevalidate whether its server forbids its use without asking
 * @param hasWarnings whether a query that reads it has something to report
 */
public record IndexedDocument(
    long id,
    String url,
    long size,
    int maxNesting,
    String credentials,
    boolean mustRevalidate,
    boolean hasWarnings) {}
