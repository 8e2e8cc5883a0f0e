package dev.podwalk.internal.web.parse.turtle;

import org.eclipse.rdf4j.model.Value;

/** The top level of Turtle, TriG and N3: directives, graphs, and going on after a fault. */
final class StatementParser {
  private final Cursor in;
  private final StatementBuffer output;
  private final NameReader names;
  private final Literals literals;
  private final Dialect dialect;
  private final TripleParser triples;
  private boolean inGraph;

  StatementParser(
      Cursor in, StatementBuffer output, NameReader names, Literals literals, Dialect dialect) {
    this.in = in;
    this.output = output;
    this.names = names;
    this.literals = literals;
    this.dialect = dialect;
    this.triples = new TripleParser(in, output, names, literals, dialect);
  }

  void parse() {
    while (in.next() != Cursor.END) {
      try {
        statement();
        output.endStatement();
      } catch (Fault fault) {
        if (!FaultSkipper.skipStatement(in, inGraph)) {
          throw output.brokenOff(fault);
        }
        output.loseStatement(fault);
      }
    }
    if (inGraph) {
      throw output.brokenOff(in.fault("expected '}'"));
    }
  }

  private void statement() {
    if (inGraph ? takeGraphEnd() : takeDirective() || takeGraphStart()) {
      return;
    }
    int c = in.peek();
    boolean describesItself = triples.atPropertyList() || in.startsWith("<<");
    Value subject = triples.subject();
    if (dialect == Dialect.TRIG && !inGraph && !describesItself && c != '(' && in.take('{')) {
      inGraph = true;
      output.enterGraph(subject);
      return;
    }
    if (!(describesItself || dialect == Dialect.N3) || !triples.atListEnd()) {
      triples.predicatesAndObjects(subject);
    }
    if (!in.take('.') && !(inGraph && in.peek() == '}')) {
      throw in.fault("expected '.'");
    }
  }

  private boolean takeGraphEnd() {
    if (!in.take('}')) {
      return false;
    }
    inGraph = false;
    output.leaveGraph();
    return true;
  }

  private boolean takeGraphStart() {
    if (dialect != Dialect.TRIG) {
      return false;
    } else if (in.takeWordInAnyCase("graph")) {
      Value name = triples.simpleResource();
      in.expect("{");
      output.enterGraph(name);
    } else if (!in.take('{')) {
      return false;
    }
    inGraph = true;
    return true;
  }

  private boolean takeDirective() {
    boolean dotted = in.peek() == '@';
    if (dotted ? takeMarked("@prefix") : in.takeWordInAnyCase("prefix")) {
      names.declarePrefix();
    } else if (dotted ? takeMarked("@base") : in.takeWordInAnyCase("base")) {
      names.declareBase();
    } else if (dotted ? takeMarked("@version") : in.takeWordInAnyCase("version")) {
      if ((in.next() != '"' && in.peek() != '\'')
          || FaultSkipper.opensLongString(in, in.position)) {
        throw in.fault("expected a version in quotes");
      }
      literals.string();
    } else if (dotted) {
      throw in.fault("an unknown directive");
    } else {
      return false;
    }
    // The directive has taken effect, so a slip in its dot need not cost the next statement.
    if (in.take('.') != dotted) {
      if (dotted && in.peek() == Cursor.END) {
        throw in.fault("expected '.'");
      }
      output.warn(
          in.position - (dotted ? 0 : 1),
          dotted ? "expected '.'" : "a needless dot",
          "which was passed over");
    }
    return true;
  }

  private boolean takeMarked(String keyword) {
    return !NameChars.continuesName(in, in.position + keyword.length()) && in.take(keyword);
  }
}
