/**
 * The cache on disk as a source. {@link dev.podwalk.internal.source.stored.StoredView} parts its
 * documents into those whose quads a query reads in place, and those that the index only names, and
 * that the traversal then confirms and reads.
 */
@NullMarked
package dev.podwalk.internal.source.stored;

import org.jspecify.annotations.NullMarked;
