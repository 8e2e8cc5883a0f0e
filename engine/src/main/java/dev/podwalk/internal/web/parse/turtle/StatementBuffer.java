package dev.podwalk.internal.web.parse.turtle;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Triple;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.ValueFactory;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.rio.RDFParseException;
import org.jspecify.annotations.Nullable;

/** Holds back the triples of a statement until its end, and keeps account of faults. */
final class StatementBuffer {
  static final ValueFactory VALUES = SimpleValueFactory.getInstance();

  /**
   * Finding a line number takes a pass over the text, so warnings stop once a sink shows no more.
   */
  private static final int MOST_WARNINGS = 8;

  private static final int CHARGE_EVERY = 4096;
  private static final int BYTES_PER_HELD_TRIPLE = 64;
  private static final int EXCERPT = 40;

  /**
   * The greatest depth of a triple term, whatever {@code maxNesting} is, since all later stages
   * recurse into a term.
   */
  private static final int DEEPEST_TRIPLE_TERM = 200;

  private final byte[] bytes;
  private final Sink sink;
  private final List<Statement> held = new ArrayList<>();
  private final Set<String> remarks = new HashSet<>();
  private @Nullable Resource graph;
  private boolean graphIsBad;
  private @Nullable Fault firstFault;
  private int warnings;
  private int triples;
  private int lostStatements;
  private int depth;
  private int tripleTermDepth;

  StatementBuffer(byte[] bytes, Sink sink) {
    this.bytes = bytes;
    this.sink = sink;
  }

  /** A null stands for a term that was left out, and has been reported. */
  void add(@Nullable Value subject, @Nullable Value predicate, @Nullable Value object) {
    if (subject == null
        || predicate == null
        || object == null
        || graphIsBad
        || !isRdf(subject, predicate)) {
      return;
    }
    held.add(
        graph == null
            ? VALUES.createStatement((Resource) subject, (IRI) predicate, object)
            : VALUES.createStatement((Resource) subject, (IRI) predicate, object, graph));
    if (held.size() % CHARGE_EVERY == 0) {
      sink.charge(CHARGE_EVERY * BYTES_PER_HELD_TRIPLE);
    }
  }

  /** If the name was left out, and so is null, the graph's triples are left out too. */
  void enterGraph(@Nullable Value name) {
    graph = name instanceof Resource resource && !name.isTriple() ? resource : null;
    graphIsBad = graph == null;
  }

  void leaveGraph() {
    graph = null;
    graphIsBad = false;
  }

  void descend() {
    sink.checkNesting(++depth);
  }

  void ascend() {
    depth--;
  }

  void charge(long heap) {
    sink.charge(heap);
  }

  void endStatement() {
    for (int i = 0; i < held.size(); i++) {
      sink.add(held.get(i));
    }
    triples += held.size();
    held.clear();
  }

  void loseStatement(Fault fault) {
    held.clear();
    depth = 0;
    tripleTermDepth = 0;
    lostStatements++;
    note(fault, "whose statement was left out");
  }

  /** Reports a token that is no term. */
  void loseTerm(int position, String problem) {
    note(new Fault(position, problem), "whose triple was left out");
  }

  private void note(Fault fault, String consequence) {
    if (firstFault == null) {
      firstFault = fault;
    }
    warn(fault.position, fault.problem, consequence);
  }

  void warn(int position, String problem, String consequence) {
    if (warnings++ < MOST_WARNINGS) {
      Place place = place(position);
      sink.warn(
          "has a fault in line "
              + place.line()
              + ", column "
              + place.column()
              + ", "
              + consequence
              + ": "
              + describe(position, problem));
    }
  }

  void remarkOnce(String remark) {
    if (remarks.add(remark)) {
      sink.warn(remark);
    }
  }

  /** Null if a part was left out, or is of a kind that only N3 allows there. */
  @Nullable Triple tripleTerm(
      @Nullable Value subject, @Nullable Value predicate, @Nullable Value object) {
    return subject != null && predicate != null && object != null && isRdf(subject, predicate)
        ? VALUES.createTriple((Resource) subject, (IRI) predicate, object)
        : null;
  }

  private boolean isRdf(Value subject, Value predicate) {
    if ((subject.isIRI() || subject.isBNode()) && predicate.isIRI()) {
      return true;
    }
    remarkOnce("has N3 statements that are no RDF triples, which were left out");
    return false;
  }

  void enterTripleTerm(int position) {
    descend();
    if (++tripleTermDepth > DEEPEST_TRIPLE_TERM) {
      throw new Fault(position, "triple terms nest more than " + DEEPEST_TRIPLE_TERM + " deep");
    }
  }

  void leaveTripleTerm() {
    tripleTermDepth--;
    ascend();
  }

  /** Returns the number of lost statements, unless the text is hardly of this syntax at all. */
  int finish() {
    if (firstFault != null && (triples == 0 || lostStatements > triples)) {
      throw failure(firstFault);
    }
    return lostStatements;
  }

  /** The failure of a document whose last statement has no end. */
  RDFParseException brokenOff(Fault last) {
    return triples == 0
        ? failure(firstFault == null ? last : firstFault)
        : failure(new Fault(last.position, "the document breaks off: " + last.problem));
  }

  RDFParseException failure(Fault fault) {
    Place place = place(fault.position);
    return new RDFParseException(
        describe(fault.position, fault.problem), place.line(), place.column());
  }

  private String describe(int position, String problem) {
    if (position >= bytes.length) {
      return problem + " at the end of the text";
    }
    int end = position;
    while (end < bytes.length
        && (bytes[end] & 0xFF) >= ' '
        && (end - position < EXCERPT || isContinuation(bytes[end]))) {
      end++;
    }
    String excerpt = new String(bytes, position, end - position, StandardCharsets.UTF_8);
    return excerpt.isEmpty() ? problem : problem + " at '" + excerpt + "'";
  }

  private record Place(int line, int column) {}

  private Place place(int position) {
    int line = 1;
    int column = 1;
    for (int i = 0; i < Math.min(position, bytes.length); i++) {
      if (bytes[i] == '\r' || bytes[i] == '\n') {
        line += bytes[i] == '\n' && i > 0 && bytes[i - 1] == '\r' ? 0 : 1;
        column = 1;
      } else if (!isContinuation(bytes[i])) {
        column++;
      }
    }
    return new Place(line, column);
  }

  private static boolean isContinuation(byte b) {
    return (b & 0xC0) == 0x80;
  }
}
