/**
 * Turns URLs into parsed documents, through the cache that an engine's queries share.
 *
 * <p>To follow one cached document, read these in order:
 *
 * <ol>
 *   <li>{@code Fetcher.document} takes the URL, and hands a request to {@code DocumentLoader}.
 *   <li>{@code CacheLookup} finds a copy in memory, or on disk through {@code DiskAccess}.
 *   <li>{@code CacheDecision} says whether to use the copy, revalidate it or fetch it again. It is
 *       a pure function of the copy's headers and of the query's {@code FreshnessEvidence}.
 *   <li>{@code Revalidation} asks the server. {@code DocumentLoader} parses a new body.
 *   <li>{@code CacheWriter} stores the outcome.
 * </ol>
 *
 * <p>{@code Prefetcher} is optional, and stands in front of all this. {@code DiskCache} and {@code
 * UserCache} are what the module {@code cache} implements.
 */
@NullMarked
package dev.podwalk.internal.web.fetch;

import org.jspecify.annotations.NullMarked;
