/**
 * Link traversal. {@link dev.podwalk.internal.source.traversal.Traversal} fetches documents into
 * the store, and {@link dev.podwalk.internal.source.traversal.Frontier} decides which comes next.
 *
 * <p>Links come from two places. {@code LinkCriterion} takes them from the triples that match the
 * query. {@code Conventions} gives the <i>edges</i> of a document, which are links that belong to
 * the layout of a pod, such as a container's members. A new kind of edge is added where {@code
 * Conventions} is implemented, in the {@code solid} module.
 */
@NullMarked
package dev.podwalk.internal.source.traversal;

import org.jspecify.annotations.NullMarked;
