/**
 * The files of the index of quads. {@link dev.podwalk.internal.segment.SegmentBuilder} writes them
 * once, and {@link dev.podwalk.internal.segment.SegmentFile} maps them into memory for queries.
 *
 * <p>The documents themselves are in SQLite, which several processes can write to, and where a 304
 * changes one small row. The quads are not, since reading each would cost a call through JDBC.
 */
@NullMarked
package dev.podwalk.internal.segment;

import org.jspecify.annotations.NullMarked;
