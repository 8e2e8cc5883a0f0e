package dev.podwalk.internal.web.index;

import dev.podwalk.internal.base.quads.IndexedDocument;
import dev.podwalk.internal.base.quads.Segment;
import java.util.BitSet;
import java.util.List;
import org.eclipse.rdf4j.model.Statement;
import org.jspecify.annotations.Nullable;

/**
 * All that one user had stored at one moment, by triples. It stays as it is while a query reads it.
 * Queries get the same object until something changes, so they may cache what they derive from it.
 *
 * @param segment null if none has been built
 * @param replaced the documents of the segment that have since been changed or removed
 * @param newer the documents that have been stored since the segment was built
 */
public record QuadIndex(@Nullable Segment segment, BitSet replaced, List<Newer> newer) {
  public static final QuadIndex EMPTY = new QuadIndex(null, new BitSet(), List.of());

  public record Newer(IndexedDocument document, List<Statement> triples) {}
}
