package dev.podwalk.internal.sparql.syntax;

import dev.podwalk.internal.base.terms.TripleTerms;
import dev.podwalk.internal.sparql.algebra.Constant;
import dev.podwalk.internal.sparql.algebra.Term;
import dev.podwalk.internal.sparql.syntax.Token.Kind;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.jspecify.annotations.Nullable;

/**
 * Reads the triples of one subject, and expands their short forms: lists, {@code [ ]}, reified
 * triples and annotations. For example, {@code ?s :p ?o {| :by ?who |}} gives
 *
 * <pre>{@code
 * ?s :p ?o .  _:r rdf:reifies <<( ?s :p ?o )>> .  _:r :by ?who
 * }</pre>
 */
final class TriplesParser {
  /** Takes the triples. A WHERE and a template differ in what they make of them. */
  interface Target {
    /** The term for a label, or a fresh one for null. */
    Term blankNode(@Nullable Token label);

    Term tripleTerm(Term subject, Term predicate, Term object);

    /** {@code start} is where the path was written. */
    void add(Term subject, Path path, Term object, Token start);
  }

  private final Context context;
  private final Tokens tokens;
  private final Target target;

  TriplesParser(Context context, Target target) {
    this.context = context;
    this.tokens = context.tokens();
    this.target = target;
  }

  /** The constant for a triple term whose parts are constants that RDF allows; otherwise null. */
  static @Nullable Constant constantTriple(Term subject, Term predicate, Term object) {
    if (subject instanceof Constant first
        && predicate instanceof Constant second
        && object instanceof Constant third) {
      Value triple = TripleTerms.of(first.value(), second.value(), third.value());
      return triple == null ? null : new Constant(triple);
    }
    return null;
  }

  /** Reads up to the dot, and takes it. Without a dot, no further triple may follow. */
  void triples() {
    boolean statesTriples =
        tokens.next().is("<<") || (tokens.next().isOneOf("[", "(") && !isEmptyBrackets());
    Term subject = node("a subject");
    if (!statesTriples || PathParser.beginsPath(tokens.next())) {
      properties(subject);
    }
    if (!tokens.takes(".") && (tokens.next().beginsNode() || tokens.next().is("a"))) {
      throw tokens.unexpected("\".\", \";\", \",\" or \"}\"", MissingSeparator.advice(tokens));
    }
  }

  private void properties(Term subject) {
    boolean goesOn = true;
    while (goesOn) {
      Token start = tokens.next();
      Path path = new PathParser(context).path();
      do {
        Term object = object();
        target.add(subject, path, object, start);
        annotations(subject, path, object);
      } while (tokens.takes(","));
      goesOn = false;
      while (tokens.takes(";")) {
        goesOn = PathParser.beginsPath(tokens.next());
      }
    }
  }

  private Term object() {
    if (!tokens.next().beginsNode()) {
      throw tokens.unexpected("an object", MissingSeparator.adviceForMissingObject(tokens));
    }
    return node("an object");
  }

  /** A block describes the reifier that stands just before it, or else a fresh one. */
  private void annotations(Term subject, Path path, Term object) {
    Term tripleTerm = null;
    while (tokens.next().isOneOf("~", "{|")) {
      if (!(path instanceof Path.Link link)) {
        throw tokens.error(tokens.next(), "only a triple can be annotated, not a property path");
      } else if (tripleTerm == null) {
        tripleTerm = target.tripleTerm(subject, link.predicate(), object);
      }
      Term reifier = reifier();
      addReifier(reifier, tripleTerm);
      if (tokens.takes("{|")) {
        properties(reifier);
        tokens.expect("|}");
      }
    }
  }

  private Term reifier() {
    if (!tokens.takes("~")) {
      return target.blankNode(null);
    }
    Token name = tokens.next();
    boolean isNamed =
        name.isVariable() || name.isIri() || name.kind() == Kind.BLANK_NODE || name.is("[");
    return isNamed ? simpleNode("a reifier") : target.blankNode(null);
  }

  private boolean isEmptyBrackets() {
    return tokens.afterNext().is(tokens.next().is("[") ? "]" : ")");
  }

  private Term node(String expected) {
    if (tokens.takes("(")) {
      return list();
    } else if (tokens.next().is("[") && !isEmptyBrackets()) {
      tokens.take();
      Term subject = target.blankNode(null);
      properties(subject);
      tokens.expect("]");
      return subject;
    }
    return nodeOfReifiedTriple(expected);
  }

  private Term nodeOfReifiedTriple(String expected) {
    if (!tokens.takes("<<")) {
      return simpleNode(expected);
    }
    Term tripleTerm =
        target.tripleTerm(
            nodeOfReifiedTriple("a subject"), predicate(), nodeOfReifiedTriple("an object"));
    Term reifier = reifier();
    tokens.expect(">>");
    addReifier(reifier, tripleTerm);
    return reifier;
  }

  /** A term that states no triple by itself. */
  private Term simpleNode(String expected) {
    if (tokens.next().isVariable()) {
      return context.variable();
    } else if (tokens.next().kind() == Kind.BLANK_NODE) {
      return target.blankNode(tokens.take());
    } else if (tokens.takes("[")) {
      tokens.expect("]");
      return target.blankNode(null);
    } else if (tokens.takes("<<(")) {
      Term tripleTerm =
          target.tripleTerm(simpleNode("a subject"), predicate(), simpleNode("an object"));
      tokens.expect(")>>");
      return tripleTerm;
    }
    return new Constant(context.terms().constant(expected));
  }

  private Term predicate() {
    return tokens.takes("a") ? Constant.TYPE : context.variableOrIri();
  }

  private Term list() {
    Term nil = new Constant(RDF.NIL);
    Term head = tokens.takes(")") ? nil : target.blankNode(null);
    for (Term cell = head; !cell.equals(nil); ) {
      add(cell, new Constant(RDF.FIRST), node("an item of the list, or \")\""));
      Term rest = tokens.takes(")") ? nil : target.blankNode(null);
      add(cell, new Constant(RDF.REST), rest);
      cell = rest;
    }
    return head;
  }

  private void addReifier(Term reifier, Term tripleTerm) {
    context.terms().spellings().putIfAbsent(TripleTerms.REIFIES.stringValue(), "rdf:reifies");
    add(reifier, new Constant(TripleTerms.REIFIES), tripleTerm);
  }

  private void add(Term subject, Constant predicate, Term object) {
    target.add(subject, new Path.Link(predicate), object, tokens.next());
  }
}
