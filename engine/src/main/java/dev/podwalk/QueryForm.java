package dev.podwalk;

/** The four forms of a SPARQL query. */
public enum QueryForm {
  /** Gives rows. */
  SELECT,
  /** Gives true or false. */
  ASK,
  /** Gives the triples of a template. */
  CONSTRUCT,
  /** Gives the triples about some resources. */
  DESCRIBE
}
