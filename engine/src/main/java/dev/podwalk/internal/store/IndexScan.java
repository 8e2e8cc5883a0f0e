package dev.podwalk.internal.store;

import dev.podwalk.internal.base.limit.WorkMeter;
import dev.podwalk.internal.base.quads.Segment;
import dev.podwalk.internal.base.quads.SortedQuads;
import java.nio.IntBuffer;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Finds the quads of a segment that agree with a key, by binary search in the order that fits.
 *
 * <p>It remembers where its last search ended and looks near there first. Keys often come in
 * ascending order, so a run of probes costs about as much as a merge join. Not thread-safe, but a
 * visitor may start another scan.
 */
public final class IndexScan {
  /** What a scan gives. */
  public enum Rows {
    /** Each triple once, however many documents state it. */
    TRIPLES,
    /** Each triple with the name of each graph that holds it. */
    QUADS,
    /** Each triple with the number of each document that holds it. */
    DOCUMENTS
  }

  @FunctionalInterface
  public interface Visitor {
    /** Returns whether the scan is to go on. */
    boolean visit(int subject, int predicate, int object, int source);
  }

  /** A search doubles its stride up to this, before it bisects the rest. */
  private static final int LONGEST_STRIDE = 128;

  private final IndexedQuads quads;
  private final Segment segment;
  private final SortedQuads bySubject;
  private final SortedQuads byObject;
  private final @Nullable BitSet hidden;
  private final Rows rows;
  private final WorkMeter meter;
  private final int terms;

  private Segment.@Nullable Predicate lastPredicate;

  /** Where the last search ended, by a hash of its predicate. */
  private final int[] lastPositions = new int[64];

  /** For each predicate that has been probed by its graph alone, a copy of its quads. */
  private final Map<Segment.Predicate, Tuples> byGraph = new HashMap<>();

  IndexScan(IndexedQuads quads, Rows rows, WorkMeter meter) {
    this.quads = quads;
    this.segment = quads.segment();
    this.bySubject = segment.bySubject();
    this.byObject = segment.byObject();
    this.hidden = quads.hidden().isEmpty() ? null : quads.hidden();
    this.rows = rows;
    this.meter = meter;
    this.terms = segment.terms();
  }

  /**
   * Visits the matches of a key, whose unbound parts match anything. Returns false if the visitor
   * has stopped it.
   *
   * @param objects if not null, only these objects match
   */
  public boolean forEach(int[] key, @Nullable TermRanges objects, Visitor visitor) {
    if (isImpossible(key, objects)) {
      return true;
    } else if (key[Store.PREDICATE] != Dictionary.UNBOUND) {
      Segment.Predicate predicate = predicate(key[Store.PREDICATE]);
      return predicate == null || forEach(predicate, key, objects, visitor);
    }
    for (Segment.Predicate predicate : segment.predicates()) {
      if (!forEach(predicate, key, objects, visitor)) {
        return false;
      }
    }
    return true;
  }

  /**
   * Whether a key can have no match. A number above the segment's highest is that of a term which
   * the segment lacks.
   */
  private boolean isImpossible(int[] key, @Nullable TermRanges objects) {
    int object = key[Store.OBJECT];
    return key[Store.SUBJECT] > terms
        || object > terms
        || (objects != null && object != Dictionary.UNBOUND && !objects.contains(object));
  }

  private Segment.@Nullable Predicate predicate(int term) {
    if (lastPredicate == null || lastPredicate.term() != term) {
      lastPredicate = quads.predicate(term);
    }
    return lastPredicate;
  }

  private boolean forEach(
      Segment.Predicate predicate, int[] key, @Nullable TermRanges objects, Visitor visitor) {
    int graph = key.length > Store.GRAPH ? key[Store.GRAPH] : Dictionary.UNBOUND;
    if (key[Store.SUBJECT] != Dictionary.UNBOUND || key[Store.OBJECT] != Dictionary.UNBOUND) {
      long run = runOf(predicate, key);
      return visit(
          key[Store.SUBJECT] != Dictionary.UNBOUND,
          predicate.term(),
          startOf(run),
          endOf(run),
          graph,
          objects,
          visitor);
    } else if (objects != null) {
      for (int range = 0; range < objects.size(); range++) {
        long run = runOf(predicate, objects, range);
        if (!visit(false, predicate.term(), startOf(run), endOf(run), graph, null, visitor)) {
          return false;
        }
      }
      return true;
    } else if (graph != Dictionary.UNBOUND) {
      return visitGraph(predicate, graph, visitor);
    }
    return visit(true, predicate.term(), predicate.start(), predicate.end(), graph, null, visitor);
  }

  private boolean visit(
      boolean isBySubject,
      int predicate,
      int start,
      int end,
      int graph,
      @Nullable TermRanges objects,
      Visitor visitor) {
    SortedQuads order = isBySubject ? bySubject : byObject;
    IntBuffer firsts = order.first();
    IntBuffer seconds = order.second();
    int lastFirst = 0;
    int lastSecond = 0;
    for (int position = start; position < end; position++) {
      meter.step();
      int first = firsts.get(position);
      int second = seconds.get(position);
      int source = 0;
      if (hidden != null && hidden.get(order.document().get(position))) {
        continue;
      } else if (rows != Rows.TRIPLES) {
        int document = order.document().get(position);
        source = rows == Rows.QUADS ? segment.graph(document) : document;
      } else if (first == lastFirst && second == lastSecond) {
        continue;
      }
      lastFirst = first;
      lastSecond = second;
      int object = isBySubject ? second : first;
      if ((graph == Dictionary.UNBOUND || graph == source)
          && (objects == null || objects.contains(object))
          && !visitor.visit(isBySubject ? first : second, predicate, object, source)) {
        return false;
      }
    }
    return true;
  }

  /** No order begins with the graph, so a join on it alone gets a hash index. */
  private boolean visitGraph(Segment.Predicate predicate, int graph, Visitor visitor) {
    Tuples copy = byGraph.computeIfAbsent(predicate, this::copyOf);
    Index index = copy.index(1 << 2);
    for (int quad = index.first(new int[] {0, 0, graph});
        quad != Tuples.NONE;
        quad = index.next(quad)) {
      meter.step();
      if (!visitor.visit(copy.get(quad, 0), predicate.term(), copy.get(quad, 1), graph)) {
        return false;
      }
    }
    return true;
  }

  private Tuples copyOf(Segment.Predicate predicate) {
    var copy = new Tuples(3, meter);
    var unused =
        visit(
            true,
            predicate.term(),
            predicate.start(),
            predicate.end(),
            Dictionary.UNBOUND,
            null,
            (subject, same, object, graph) -> copy.append(subject, object, graph) >= 0);
    return copy;
  }

  /** How many matches {@link #forEach} would visit. */
  public long count(int[] key, @Nullable TermRanges objects) {
    Segment.Predicate predicate = predicate(key[Store.PREDICATE]);
    boolean isEachQuadAMatch =
        hidden == null
            && rows == Rows.TRIPLES
            && predicate != null
            && predicate.triples() == predicate.end() - predicate.start()
            && (objects == null || key[Store.SUBJECT] == Dictionary.UNBOUND);
    if (isEachQuadAMatch) {
      return atMost(key, objects);
    }
    long[] count = {0};
    var unused = forEach(key, objects, (subject, same, object, source) -> ++count[0] > 0);
    return count[0];
  }

  /**
   * An upper bound of {@link #count} that reads no match: it includes hidden and repeated quads.
   */
  public long atMost(int[] key, @Nullable TermRanges objects) {
    long count = 0;
    Segment.Predicate only = predicate(key[Store.PREDICATE]);
    List<Segment.Predicate> predicates =
        key[Store.PREDICATE] == Dictionary.UNBOUND
            ? segment.predicates()
            : only == null ? List.of() : List.of(only);
    for (Segment.Predicate predicate :
        isImpossible(key, objects) ? List.<Segment.Predicate>of() : predicates) {
      if (key[Store.SUBJECT] != Dictionary.UNBOUND || key[Store.OBJECT] != Dictionary.UNBOUND) {
        count += lengthOf(runOf(predicate, key));
      } else if (objects == null) {
        count += predicate.end() - predicate.start();
      } else {
        for (int range = 0; range < objects.size(); range++) {
          count += lengthOf(runOf(predicate, objects, range));
        }
      }
    }
    return count;
  }

  /**
   * The positions of the quads with a key's subject, or else its object, as start and end in one
   * long.
   */
  private long runOf(Segment.Predicate predicate, int[] key) {
    int subject = key[Store.SUBJECT];
    int object = key[Store.OBJECT];
    IntBuffer firsts = (subject != Dictionary.UNBOUND ? bySubject : byObject).first();
    int first = subject != Dictionary.UNBOUND ? subject : object;
    int start = seek(firsts, predicate, first);
    int end = gallop(firsts, start, predicate.end(), first + 1);
    if (subject != Dictionary.UNBOUND && object != Dictionary.UNBOUND) {
      start = bisect(bySubject.second(), start, end, object);
      end = gallop(bySubject.second(), start, end, object + 1);
    }
    return (long) start << 32 | end;
  }

  private long runOf(Segment.Predicate predicate, TermRanges objects, int range) {
    int start = seek(byObject.first(), predicate, objects.from(range));
    return (long) start << 32 | gallop(byObject.first(), start, predicate.end(), objects.to(range));
  }

  private static int startOf(long run) {
    return (int) (run >>> 32);
  }

  private static int endOf(long run) {
    return (int) run;
  }

  private static int lengthOf(long run) {
    return endOf(run) - startOf(run);
  }

  private int seek(IntBuffer column, Segment.Predicate predicate, int term) {
    if (term > column.get(predicate.end() - 1)) {
      return predicate.end();
    } else if (term <= column.get(predicate.start())) {
      return predicate.start();
    }
    int slot = (predicate.start() * 0x9E3779B9) >>> 26;
    int last = lastPositions[slot];
    boolean liesAhead =
        last >= predicate.start() && last < predicate.end() && column.get(last) < term;
    lastPositions[slot] =
        liesAhead
            ? gallop(column, last, predicate.end(), term)
            : bisect(column, predicate.start(), predicate.end(), term);
    return lastPositions[slot];
  }

  /** The first position whose term is not below one, if that is likely to be near the start. */
  private static int gallop(IntBuffer column, int start, int end, int term) {
    int low = start;
    for (int stride = 1; stride <= LONGEST_STRIDE && stride <= end - low; stride *= 2) {
      if (column.get(low + stride - 1) >= term) {
        return bisect(column, low, low + stride - 1, term);
      }
      low += stride;
    }
    return bisect(column, low, end, term);
  }

  /** The first position whose term is not below one. */
  public static int bisect(IntBuffer column, int start, int end, int term) {
    int low = start;
    for (int high = end; low < high; ) {
      int middle = (low + high) >>> 1;
      if (column.get(middle) < term) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
