package dev.podwalk.internal.web.parse.turtle;

import dev.podwalk.internal.base.terms.TripleTerms;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.OWL;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.jspecify.annotations.Nullable;

/**
 * The grammar of triples in Turtle, TriG and N3. A term is null if it was left out, as a bad token
 * or a formula is; the triples around it are still read.
 */
final class TripleParser {
  private static final IRI IMPLIES =
      StatementBuffer.VALUES.createIRI("http://www.w3.org/2000/10/swap/log#implies");

  private final Cursor in;
  private final StatementBuffer output;
  private final NameReader names;
  private final Literals literals;
  private final boolean n3;

  TripleParser(
      Cursor in, StatementBuffer output, NameReader names, Literals literals, Dialect dialect) {
    this.in = in;
    this.output = output;
    this.names = names;
    this.literals = literals;
    this.n3 = dialect == Dialect.N3;
  }

  @Nullable Value subject() {
    int start = in.position;
    if (!n3 && in.startsWith("<<(")) {
      throw in.fault("a triple term cannot be a subject");
    }
    Value subject = object(false);
    if (!n3 && subject != null && subject.isLiteral()) {
      throw new Fault(start, "a literal cannot be a subject");
    }
    return subject;
  }

  /** Whether a blank node with properties starts here, and not just {@code []}. */
  boolean atPropertyList() {
    if (in.peek() != '[') {
      return false;
    }
    int start = in.position++;
    boolean empty = in.next() == ']';
    in.position = start;
    return !empty;
  }

  boolean atListEnd() {
    int c = in.next();
    return c == '.' || c == ']' || c == '}' || c == '|' || c == Cursor.END;
  }

  void predicatesAndObjects(@Nullable Value subject) {
    boolean more;
    do {
      in.next();
      if (n3) {
        n3Verb(subject);
      } else {
        objects(subject, predicate(), false);
      }
      more = false;
      while (in.take(';')) {
        more = true;
      }
    } while (more && !atListEnd());
  }

  private @Nullable IRI predicate() {
    return in.next() == 'a' && in.takeWord("a") ? RDF.TYPE : names.iri(true);
  }

  private void n3Verb(@Nullable Value subject) {
    if (in.take("=>")) {
      objects(subject, IMPLIES, false);
    } else if (in.take('=')) {
      objects(subject, OWL.SAMEAS, false);
    } else if (takeArrow("<=")) {
      objects(subject, IMPLIES, true);
    } else if (takeArrow("<-")) {
      objects(subject, object(true), true);
    } else if (takeKeyword("a")) {
      objects(subject, RDF.TYPE, false);
    } else if (takeKeyword("is")) {
      Value predicate = object(true);
      if (!takeKeyword("of")) {
        throw in.fault("expected 'of'");
      }
      objects(subject, predicate, true);
    } else {
      takeKeyword("has");
      objects(subject, object(true), false);
    }
  }

  /** Takes an arrow, unless it is the start of an IRI. */
  private boolean takeArrow(String arrow) {
    if (!in.startsWith(arrow)) {
      return false;
    }
    int end = in.position + 1;
    while (in.at(end) > ' ' && "<>{".indexOf(in.at(end)) < 0) {
      end++;
    }
    return in.at(end) != '>' && in.take(arrow);
  }

  /** Older N3 writes an at sign before a keyword. */
  private boolean takeKeyword(String word) {
    in.next();
    int start = in.position;
    in.take('@');
    boolean found = in.takeWord(word);
    in.position = found ? in.position : start;
    return found;
  }

  private void objects(@Nullable Value subject, @Nullable Value predicate, boolean inverse) {
    boolean isType = RDF.TYPE.equals(predicate);
    do {
      Value object = object(isType);
      output.add(inverse ? object : subject, predicate, inverse ? subject : object);
      int c = in.next();
      if (c == '~' || c == '{') {
        annotations(inverse ? object : subject, predicate, inverse ? subject : object);
      }
    } while (in.take(','));
  }

  private void annotations(
      @Nullable Value subject, @Nullable Value predicate, @Nullable Value object) {
    Value annotated = output.tripleTerm(subject, predicate, object);
    Value reifier = null;
    boolean named = false;
    while (true) {
      if (in.take('~')) {
        reifier = reify(reifier(), annotated);
        named = true;
      } else if (in.take("{|")) {
        output.descend();
        predicatesAndObjects(named ? reifier : reify(names.newBlankNode(), annotated));
        in.expect("|}");
        output.ascend();
        named = false;
      } else {
        return;
      }
    }
  }

  private @Nullable Value reify(@Nullable Value reifier, @Nullable Value tripleTerm) {
    output.add(reifier, TripleTerms.REIFIES, tripleTerm);
    return reifier;
  }

  private @Nullable Value reifier() {
    int c = in.next();
    boolean named = c == '<' || c == '_' || c == '[' || c == ':' || c >= 0x80 || Cursor.isLetter(c);
    return named ? simpleResource() : names.newBlankNode();
  }

  /** An IRI or a blank node without properties. */
  @Nullable Value simpleResource() {
    if (in.take('[')) {
      in.expect("]");
      return names.newBlankNode();
    }
    return in.peek() == '_' ? names.labelledBlankNode() : names.iri(false);
  }

  private @Nullable Value object(boolean isVocabulary) {
    Value term = term(isVocabulary);
    // An N3 path: a!p is the object of a's p, and a^p the subject whose p is a.
    while (n3 && (in.next() == '!' || in.peek() == '^')) {
      boolean forward = in.at(in.position++) == '!';
      Value predicate = term(true);
      Value end = names.newBlankNode();
      output.add(forward ? term : end, predicate, forward ? end : term);
      term = end;
    }
    return term;
  }

  private @Nullable Value term(boolean isVocabulary) {
    int c = in.next();
    return switch (c) {
      case '<' -> in.at(in.position + 1) == '<' ? nestedTriple() : names.bracketed(isVocabulary);
      case '"', '\'' -> literals.quoted();
      case '_' -> names.labelledBlankNode();
      case '[' -> propertyList();
      case '(' -> collection();
      case '+', '-', '.', '0', '1', '2', '3', '4', '5', '6', '7', '8', '9' -> literals.number();
      case 't', 'f' -> {
        Literal truth = literals.takeBoolean();
        yield truth != null ? truth : names.iri(isVocabulary);
      }
      default -> n3 && (c == '{' || c == '?') ? formulaOrVariable() : names.iri(isVocabulary);
    };
  }

  private @Nullable Value formulaOrVariable() {
    if (in.peek() == '{') {
      FaultSkipper.skipFormula(in);
    } else {
      in.position = NameChars.labelEnd(in, in.position + 1);
    }
    output.remarkOnce("has N3 formulae or variables, whose statements were left out");
    return null;
  }

  private Value propertyList() {
    in.position++;
    Value node = names.newBlankNode();
    if (!in.take(']')) {
      output.descend();
      predicatesAndObjects(node);
      in.expect("]");
      output.ascend();
    }
    return node;
  }

  private Value collection() {
    in.position++;
    if (in.take(')')) {
      return RDF.NIL;
    }
    output.descend();
    Value head = names.newBlankNode();
    Value cell = head;
    while (cell.isBNode()) {
      output.add(cell, RDF.FIRST, object(false));
      Value rest = in.take(')') ? RDF.NIL : names.newBlankNode();
      output.add(cell, RDF.REST, rest);
      cell = rest;
    }
    output.ascend();
    return head;
  }

  /** A triple term, or a reified triple, which stands for its reifier. */
  private @Nullable Value nestedTriple() {
    in.position += 2;
    boolean isTerm = in.peek() == '(';
    in.position += isTerm ? 1 : 0;
    output.enterTripleTerm(in.position);
    in.next();
    Value subject =
        !isTerm && in.startsWith("<<") && !in.startsWith("<<(") ? nestedTriple() : simpleResource();
    IRI predicate = predicate();
    int c = in.next();
    if (c == '(' || atPropertyList() || (isTerm && in.startsWith("<<") && !in.startsWith("<<("))) {
      throw in.fault("expected a simple term");
    }
    Value triple = output.tripleTerm(subject, predicate, term(false));
    Value term = isTerm ? triple : reify(in.take('~') ? reifier() : names.newBlankNode(), triple);
    in.expect(isTerm ? ")>>" : ">>");
    output.leaveTripleTerm();
    return term;
  }
}
