package dev.podwalk;

/** The text is not a SPARQL query that can be run. The message gives line and column if known. */
public final class InvalidQueryException extends PodwalkException {
  private static final long serialVersionUID = 1;

  /** Creates a refusal with a message for the user. */
  public InvalidQueryException(String message) {
    super(message);
  }
}
