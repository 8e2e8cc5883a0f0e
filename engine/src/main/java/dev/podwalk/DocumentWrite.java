package dev.podwalk;

import java.util.List;
import java.util.Optional;
import org.eclipse.rdf4j.model.Statement;

/** What an update changes in one document, and what came of it. Not for apps to implement. */
public interface DocumentWrite {
  /** What came of a write. Later releases may add outcomes. */
  enum Outcome {
    /** The whole change is there. Where the user may read the document, it has been read back. */
    WRITTEN,
    /** Nothing was sent: this is a dry run, or the update failed before it came to this. */
    NOT_SENT,
    /** Nothing was changed, since someone else changed the document after it was read. */
    CONFLICT,
    /** Nothing was changed: the server refused, or Podwalk may not or cannot write there. */
    REFUSED,
    /**
     * The answer was lost, or the server made only a part of the change. Look before you repeat it.
     */
    UNKNOWN
  }

  /** Returns the document's URL. */
  String url();

  /** Returns the triples that the document states and is to lose. */
  List<Statement> deleted();

  /** Returns the triples that the document lacks and is to gain. */
  List<Statement> inserted();

  /** Returns what came of it. */
  Outcome outcome();

  /** Returns why it was not written, unless it is {@code WRITTEN} or {@code NOT_SENT}. */
  Optional<String> problem();
}
