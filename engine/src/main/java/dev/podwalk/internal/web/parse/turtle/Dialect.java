package dev.podwalk.internal.web.parse.turtle;

/** The syntaxes of Turtle's family, each with the additions of RDF 1.2. */
public enum Dialect {
  TURTLE,
  TRIG,
  N3,
  N_TRIPLES,
  N_QUADS;

  /**
   * Reads a document. A bad term costs the triples that it is part of, and any other fault costs
   * its statement, each with a warning.
   *
   * @param utf8 valid UTF-8 without a byte-order mark
   * @return how many statements were lost whole, which suggests that another dialect fits better
   * @throws RDFParseException if the document breaks off, or has more faults than it has content
   */
  public int parse(byte[] utf8, String base, Sink sink) {
    var output = new StatementBuffer(utf8, sink);
    var in = new Cursor(utf8);
    var names = new NameReader(in, output, base, this);
    var literals = new Literals(in, output, names, this);
    if (isLineBased()) {
      new LineParser(in, output, names, literals, this).parse();
    } else {
      new StatementParser(in, output, names, literals, this).parse();
    }
    return output.finish();
  }

  boolean isLineBased() {
    return this == N_TRIPLES || this == N_QUADS;
  }
}
