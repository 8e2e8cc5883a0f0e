/**
 * The cache on disk as a source. {@link dev.podwalk.internal.source.stored.StoredView} divides its
 * documents in two. A query reads the quads of <i>accepted</i> documents in place. For
 * <i>unconfirmed</i> ones, the index only says which are needed, and the traversal then revalidates
 * and reads those.
 */
@NullMarked
package dev.podwalk.internal.source.stored;

import org.jspecify.annotations.NullMarked;
