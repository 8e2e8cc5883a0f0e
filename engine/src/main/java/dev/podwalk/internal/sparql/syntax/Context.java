package dev.podwalk.internal.sparql.syntax;

import dev.podwalk.internal.base.settings.SyntaxSettings;
import dev.podwalk.internal.sparql.algebra.Constant;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.Scopes;
import dev.podwalk.internal.sparql.algebra.Term;
import dev.podwalk.internal.sparql.algebra.Variable;
import dev.podwalk.internal.sparql.syntax.Token.Kind;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a parser needs to know of the place where it reads.
 *
 * @param blankNodes the labels of the query's patterns so far
 * @param givenPlaces by position, those variables with a given value that a SERVICE cannot simply
 *     replace by it
 * @param graph the name of the GRAPH that is around this place, if one is
 */
record Context(
    Tokens tokens,
    TermParser terms,
    SizeLimits limits,
    Scopes scopes,
    Map<String, BlankNode> blankNodes,
    Map<Integer, ServiceBody.Place> givenPlaces,
    VariableNames names,
    @Nullable Term graph) {

  /** A blank node's variable, and the basic graph pattern in which alone its label may stand. */
  record BlankNode(Variable variable, int block) {}

  static Context atStart(
      Tokens tokens, @Nullable String base, Given given, SyntaxSettings settings) {
    var limits = new SizeLimits(tokens.size());
    return start(tokens, new TermParser(tokens, limits, base, settings.prefixes()), limits, given);
  }

  /** For another query in the same text, as each WHERE of an update is. */
  Context forNewQuery(Given given) {
    return start(tokens, terms, limits, given);
  }

  private static Context start(Tokens tokens, TermParser terms, SizeLimits limits, Given given) {
    return new Context(
        tokens,
        terms,
        limits,
        new Scopes(),
        new HashMap<>(),
        new HashMap<>(),
        new VariableNames(given),
        null);
  }

  Context with(VariableNames names, @Nullable Term graph) {
    return new Context(tokens, terms, limits, scopes, blankNodes, givenPlaces, names, graph);
  }

  Scopes.Scope scopeOf(Op op) {
    Scopes.Scope scope = scopes.of(op);
    limits.chargeScope(scope);
    return scope;
  }

  /** Reads a variable, which gives its value if the app has given it one. */
  Term variable() {
    return names.term(tokens.expect(Kind.VARIABLE, "a variable").value());
  }

  Term variable(ServiceBody.Place place) {
    int position = tokens.position();
    Term term = variable();
    if (term instanceof Constant) {
      givenPlaces.put(position, place);
    }
    return term;
  }

  /** Reads the name of a graph or an endpoint. */
  Term variableOrIri() {
    if (tokens.next().isVariable()) {
      return variable(ServiceBody.Place.NAME);
    } else if (!tokens.next().isIri()) {
      throw tokens.unexpected("a variable or an IRI");
    }
    return new Constant(terms.iri());
  }

  /** The variable that BIND or AS introduces after an operation. */
  Variable newVariable(Token name, Op before) {
    if (!(names.term(name.value()) instanceof Variable variable)
        || scopeOf(before).possible().contains(variable)) {
      throw tokens.error(
          name, tokens.excerpt(name) + " has a value already, so it cannot be assigned");
    }
    return variable;
  }
}
