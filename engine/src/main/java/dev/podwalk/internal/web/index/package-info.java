/**
 * The stored triples as sorted numbers, and what crawls have covered: what a cache on disk offers
 * to queries.
 */
@NullMarked
package dev.podwalk.internal.web.index;

import org.jspecify.annotations.NullMarked;
