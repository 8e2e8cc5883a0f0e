package dev.podwalk.internal.segment;

/**
 * The parts of a segment's file, in their order. The file begins with {@link #MAGIC} and {@link
 * #VERSION}, and ends with the position after each section and a CRC-32C of all before that.
 * Numbers are in the machine's byte order, so that queries read them in place.
 */
enum Section {
  TERM_ENTRIES,
  TERM_OFFSETS,
  TERM_HASH_TABLE,
  TERM_TYPES,
  SUBJECTS_BY_SUBJECT,
  OBJECTS_BY_SUBJECT,
  DOCUMENTS_BY_SUBJECT,
  OBJECTS_BY_OBJECT,
  SUBJECTS_BY_OBJECT,
  DOCUMENTS_BY_OBJECT,
  PREDICATES,
  DOCUMENTS,
  CREDENTIALS,
  RESPELT_DOCUMENTS,
  TEXT_INDEX_CHECKSUM;

  static final int MAGIC = 0x50575347;

  /** Must also rise when the order of terms, or the way that text is split into words, changes. */
  static final int VERSION = 1;

  static final int HEADER_BYTES = 2 * Integer.BYTES;

  /** Each section begins at a multiple of 8. */
  static long aligned(long position) {
    return (position + 7) & ~7L;
  }
}
