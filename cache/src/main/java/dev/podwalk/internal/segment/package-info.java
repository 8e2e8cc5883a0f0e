/**
 * The files of the index of quads. {@link dev.podwalk.internal.segment.SegmentBuilder} writes them
 * once, and {@link dev.podwalk.internal.segment.SegmentFile} maps them into memory for queries.
 */
@NullMarked
package dev.podwalk.internal.segment;

import org.jspecify.annotations.NullMarked;
