/**
 * Live queries. A watch remembers its documents, runs its query over them again when one has
 * changed, and passes on the difference.
 *
 * <p>Start at {@code LiveQuery}, the loop. {@code Snapshot} holds the documents, {@code Edits} says
 * whether a change matters, and {@code Changes} hands the difference to the consumer.
 */
@NullMarked
package dev.podwalk.internal.live;

import org.jspecify.annotations.NullMarked;
