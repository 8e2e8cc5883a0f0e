/**
 * What a query has read, as append-only tables of numbers that one thread owns. Start at {@code
 * Store}. {@code Dictionary} numbers the terms, and {@code Tuples} is a table. It is read by key
 * through an {@code Index}, or in order through a {@code TupleCursor}. {@code IndexScan} reads the
 * quads of a cache on disk in place.
 */
@NullMarked
package dev.podwalk.internal.store;

import org.jspecify.annotations.NullMarked;
