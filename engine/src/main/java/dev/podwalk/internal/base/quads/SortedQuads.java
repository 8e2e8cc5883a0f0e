package dev.podwalk.internal.base.quads;

import java.nio.IntBuffer;

/**
 * The quads of a {@link Segment} in one order, as three columns that are read with absolute {@code
 * get}. The predicate has no column, since {@link Segment.Predicate} gives its positions.
 *
 * @param first the subjects or the objects, whichever this order sorts by first
 * @param second the others
 */
public record SortedQuads(IntBuffer first, IntBuffer second, IntBuffer document) {}
