/** What a query has read: append-only, dictionary-encoded, and owned by one thread. */
@NullMarked
package dev.podwalk.internal.store;

import org.jspecify.annotations.NullMarked;
