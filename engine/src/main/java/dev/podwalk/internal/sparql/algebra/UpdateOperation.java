package dev.podwalk.internal.sparql.algebra;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One operation of SPARQL Update. */
public sealed interface UpdateOperation {
  /**
   * DELETE/INSERT, of which DELETE WHERE and the forms with DATA are cases.
   *
   * @param deletes a template, whose patterns have no graph where the text names none
   * @param inserts likewise; a blank node in it is fresh in each row
   * @param where a SELECT of all its variables, or null for the forms with DATA
   * @param with the default graph of the WHERE, if WITH gives it one
   */
  record Modify(
      List<Op.Pattern> deletes,
      List<Op.Pattern> inserts,
      @Nullable ParsedQuery where,
      @Nullable String with)
      implements UpdateOperation {
    public Stream<Op.Pattern> templates() {
      return Stream.concat(deletes.stream(), inserts.stream());
    }
  }

  /**
   * An operation on whole graphs.
   *
   * @param source the graph whose triples are taken; null for CREATE, DROP and CLEAR
   * @param target the graph that changes; null for a LOAD without INTO
   */
  record Manage(Verb verb, boolean silent, @Nullable String source, @Nullable String target)
      implements UpdateOperation {}

  /** The keyword of an operation on whole graphs. */
  enum Verb {
    CREATE,
    DROP,
    CLEAR,
    LOAD,
    ADD,
    COPY,
    MOVE
  }
}
