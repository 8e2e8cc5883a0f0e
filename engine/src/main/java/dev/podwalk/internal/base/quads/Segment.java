package dev.podwalk.internal.base.quads;

import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.eclipse.rdf4j.model.Value;

/**
 * The triples of many documents as sorted numbers, which a query reads in place. Immutable and
 * thread-safe.
 *
 * <p>Terms are numbered from 1 in the order of ORDER BY, so that a range of values is a range of
 * numbers. Terms that are equal in that order but spelt differently, such as {@code 1} and {@code
 * 01}, have neighbouring numbers of their own. A blank node belongs to one document.
 */
public interface Segment {
  /**
   * Where the quads of one predicate are, in both orders.
   *
   * @param start the first position
   * @param end the position after the last
   * @param triples the distinct triples, which are fewer than the quads if documents repeat some
   * @param subjects the distinct subjects
   * @param objects the distinct objects
   */
  record Predicate(int term, int start, int end, int triples, int subjects, int objects) {}

  /** The highest number of a term. */
  int terms();

  Value term(int number);

  /** The number of a term, or 0 if no triple has it. Each document's URL has a number. */
  int number(Value term);

  /**
   * Triple terms have the highest numbers, from this one on; it is beyond {@link #terms} if there
   * are none. The parts of a triple term have numbers too, though no quad may have them.
   */
  int firstTripleTerm();

  /** In the order of their terms. */
  List<Predicate> predicates();

  /** Sorted by predicate, subject, object and document. */
  SortedQuads bySubject();

  /** Sorted by predicate, object, subject and document. */
  SortedQuads byObject();

  /**
   * Documents are numbered from 0 in the order of their URLs' identities, by {@link
   * String#compareTo}.
   */
  int documents();

  IndexedDocument document(int number);

  /** The number of the term that is a document's URL, and so its graph's name. */
  int graph(int document);

  /**
   * The documents that state IRIs of a document whose URL is stored in another spelling, such as
   * {@code café} for {@code caf%C3%A9}, and those documents themselves, if they use their own
   * spelling. Not to be changed.
   */
  BitSet respeltDocuments();

  /**
   * The numbers, in ascending order, of the string literals that may have some words. None that has
   * them is missing.
   *
   * @param words the second argument of {@code pw:matches}
   * @return empty if the text index cannot narrow this search
   */
  Optional<int[]> literalsWith(String words);
}
