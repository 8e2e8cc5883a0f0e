package dev.podwalk.internal.segment;

import dev.podwalk.internal.base.quads.Segment;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;

/** The quads of one predicate while a segment is built, as rows of three numbers. */
final class PredicateQuads {
  static final int SUBJECT = 0;
  static final int OBJECT = 1;
  static final int DOCUMENT = 2;

  private static final int WIDTH = 3;
  private static final int DIGIT_BITS = 11;
  private static final int DIGIT_MASK = (1 << DIGIT_BITS) - 1;

  /** The predicate's id in the {@link TermTable}. */
  final int id;

  private int[] cells = new int[WIDTH];
  private int end;

  PredicateQuads(int id) {
    this.id = id;
  }

  void add(int subject, int object, int document) {
    if (end + WIDTH > cells.length) {
      cells = IntArrays.grow(cells, end + WIDTH);
    }
    cells[end + SUBJECT] = subject;
    cells[end + OBJECT] = object;
    cells[end + DOCUMENT] = document;
    end += WIDTH;
  }

  /** Replaces ids by numbers, sorts by subject, object and document, and drops duplicates. */
  void sortBySubject(int[] termNumbers, int[] documentNumbers) {
    for (int row = 0; row < end; row += WIDTH) {
      cells[row + SUBJECT] = termNumbers[cells[row + SUBJECT]];
      cells[row + OBJECT] = termNumbers[cells[row + OBJECT]];
      cells[row + DOCUMENT] = documentNumbers[cells[row + DOCUMENT]];
    }
    sort(DOCUMENT, OBJECT, SUBJECT);
    int kept = 0;
    for (int row = 0; row < end; row += WIDTH) {
      if (kept == 0 || !agree(row, kept - WIDTH, SUBJECT, DOCUMENT)) {
        copy(cells, row, cells, kept);
        kept += WIDTH;
      }
    }
    end = kept;
  }

  /** Follows {@link #sortBySubject}, whose order stays among the rows of one object. */
  void sortByObject() {
    sort(OBJECT);
  }

  /** A stable radix sort by each column in turn, so the last column counts most. */
  private void sort(int... columns) {
    if (end <= WIDTH) {
      return;
    }
    var spare = new int[end];
    var starts = new int[DIGIT_MASK + 1];
    for (int column : columns) {
      int varyingBits = 0;
      for (int row = 0; row < end; row += WIDTH) {
        varyingBits |= cells[row + column] ^ cells[column];
      }
      for (int shift = 0; shift < Integer.SIZE && varyingBits >>> shift != 0; shift += DIGIT_BITS) {
        distribute(column, shift, starts, spare);
        int[] sorted = spare;
        spare = cells;
        cells = sorted;
      }
    }
  }

  private void distribute(int column, int shift, int[] starts, int[] target) {
    Arrays.fill(starts, 0);
    for (int row = 0; row < end; row += WIDTH) {
      starts[(cells[row + column] >>> shift) & DIGIT_MASK] += WIDTH;
    }
    for (int digit = 0, start = 0; digit < starts.length; digit++) {
      int length = starts[digit];
      starts[digit] = start;
      start += length;
    }
    for (int row = 0; row < end; row += WIDTH) {
      int digit = (cells[row + column] >>> shift) & DIGIT_MASK;
      copy(cells, row, target, starts[digit]);
      starts[digit] += WIDTH;
    }
  }

  private static void copy(int[] source, int from, int[] target, int to) {
    target[to] = source[from];
    target[to + 1] = source[from + 1];
    target[to + 2] = source[from + 2];
  }

  private boolean agree(int row, int otherRow, int firstColumn, int lastColumn) {
    for (int column = firstColumn; column <= lastColumn; column++) {
      if (cells[row + column] != cells[otherRow + column]) {
        return false;
      }
    }
    return true;
  }

  /** How many runs of rows agree in some columns. */
  private int runs(int firstColumn, int lastColumn) {
    int runs = 0;
    for (int row = 0; row < end; row += WIDTH) {
      runs += row == 0 || !agree(row, row - WIDTH, firstColumn, lastColumn) ? 1 : 0;
    }
    return runs;
  }

  /** The distinct values of the column by which the rows are sorted. */
  int distinct(int column) {
    return runs(column, column);
  }

  /** The counts of rows that are sorted by object. */
  Segment.Predicate counts(int term, int start, int subjects) {
    return new Segment.Predicate(
        term, start, start + end / WIDTH, runs(SUBJECT, OBJECT), subjects, distinct(OBJECT));
  }

  /** Adds the documents whose quads here have any of some terms. */
  void findDocuments(int predicate, BitSet terms, BitSet documents) {
    boolean all = terms.get(predicate);
    for (int row = 0; row < end; row += WIDTH) {
      if (all || terms.get(cells[row + SUBJECT]) || terms.get(cells[row + OBJECT])) {
        documents.set(cells[row + DOCUMENT]);
      }
    }
  }

  void write(int column, SectionWriter out) throws IOException {
    for (int row = 0; row < end; row += WIDTH) {
      out.putInt(cells[row + column]);
    }
  }
}
