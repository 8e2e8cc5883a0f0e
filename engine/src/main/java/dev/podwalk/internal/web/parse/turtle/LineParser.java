package dev.podwalk.internal.web.parse.turtle;

import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.jspecify.annotations.Nullable;

/** The grammar of N-Triples and N-Quads, in which a fault costs one line. */
final class LineParser {
  private final Cursor in;
  private final StatementBuffer output;
  private final NameReader names;
  private final Literals literals;
  private final boolean hasGraphs;

  LineParser(
      Cursor in, StatementBuffer output, NameReader names, Literals literals, Dialect dialect) {
    this.in = in;
    this.output = output;
    this.names = names;
    this.literals = literals;
    this.hasGraphs = dialect == Dialect.N_QUADS;
  }

  void parse() {
    while (in.next() != Cursor.END) {
      try {
        line();
        output.endStatement();
      } catch (Fault fault) {
        int end = in.lineEnd(in.position);
        boolean endsInDot = in.text(in.position, end).stripTrailing().endsWith(".");
        in.position = end;
        // A truncated body can end in a dot inside a string or IRI. So the last line is whole only
        // if a line break follows it.
        if (in.next() == Cursor.END && !(endsInDot && end < in.bytes.length)) {
          throw output.brokenOff(fault);
        }
        output.loseStatement(fault);
      }
    }
  }

  private void line() {
    if (in.takeWord("VERSION")) {
      if (in.nextInLine() != '"') {
        throw in.fault("expected a version in quotes");
      }
      literals.string();
      return;
    }
    Value subject = resource(false);
    IRI predicate = predicate();
    Value object = object(RDF.TYPE.equals(predicate));
    output.leaveGraph();
    if (in.nextInLine() != '.' && hasGraphs) {
      output.enterGraph(resource(false));
    }
    expect(".");
    output.add(subject, predicate, object);
  }

  private @Nullable Value resource(boolean isVocabulary) {
    return switch (in.nextInLine()) {
      case '<' -> names.bracketed(isVocabulary);
      case '_' -> names.labelledBlankNode();
      default -> throw in.fault("expected an IRI or a blank node");
    };
  }

  private @Nullable IRI predicate() {
    if (in.nextInLine() != '<') {
      throw in.fault("expected a predicate");
    }
    return names.bracketed(true);
  }

  private @Nullable Value object(boolean isVocabulary) {
    if (in.nextInLine() == '"') {
      return literals.quoted();
    } else if (!in.startsWith("<<(")) {
      return resource(isVocabulary);
    }
    expect("<<(");
    output.enterTripleTerm(in.position);
    Value term = output.tripleTerm(resource(false), predicate(), object(false));
    expect(")>>");
    output.leaveTripleTerm();
    return term;
  }

  private void expect(String marks) {
    in.nextInLine();
    if (!in.startsWith(marks)) {
      throw in.fault("expected '" + marks + "'");
    }
    in.position += marks.length();
  }
}
