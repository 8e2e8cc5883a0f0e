package dev.podwalk.internal.source.demand;

/** By which of its terms the documents of a pattern are found. The most certain way comes first. */
public enum Direction {
  /** From a subject, whose own document holds its triples. */
  FORWARD,
  /**
   * From an object. Its document need not hold the triple, so the documents around it are searched.
   */
  BACKWARD,
  /** From the subject's class, in the places where the seeds' pods keep its instances. */
  BY_CLASS,
  /** From the values of a {@linkplain PatternFlows#looseEnds loose end}, or from an index. */
  BY_PLACE,
  /** No way leads to the pattern, so demand cannot tell which documents it needs. */
  NOWHERE;

  /** The less certain of the two. */
  Direction and(Direction other) {
    return compareTo(other) > 0 ? this : other;
  }
}
