/**
 * The cache on disk. Responses are in one SQLite file. Each user's triples are also in a
 * <em>segment</em>, a set of sorted files that queries read in place.
 *
 * <p>Start at {@code SqliteCache}. {@code SqliteUserCache} reads and writes responses, and {@code
 * WriteQueue} makes the writes in batches, each a {@code Transaction}. A segment never changes:
 * {@code CurrentIndex} adds the documents stored since and hides the removed ones, until a {@code
 * Merge} writes the next.
 *
 * <p>In SQL, a user is called a {@code shelf}.
 */
@NullMarked
package dev.podwalk.internal.cache;

import org.jspecify.annotations.NullMarked;
