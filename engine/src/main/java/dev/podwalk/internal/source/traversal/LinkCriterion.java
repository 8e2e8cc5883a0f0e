package dev.podwalk.internal.source.traversal;

import dev.podwalk.Follow;
import dev.podwalk.internal.base.terms.TripleTerms;
import dev.podwalk.internal.sparql.algebra.Constant;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.ParsedQuery;
import dev.podwalk.internal.sparql.algebra.Printer;
import dev.podwalk.internal.sparql.algebra.Scopes;
import dev.podwalk.internal.sparql.algebra.Term;
import dev.podwalk.internal.sparql.algebra.TripleTermPatterns;
import dev.podwalk.internal.sparql.algebra.Variable;
import dev.podwalk.internal.store.Patterns;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Triple;
import org.eclipse.rdf4j.model.Value;

/**
 * Which IRIs of a triple are links, by the criteria of Hartig, "SPARQL for a Web of Linked Data:
 * Semantics and Computability". They reach into triple terms.
 */
public final class LinkCriterion {
  private final Follow follow;
  private final Patterns patterns;
  private final Map<Term, Op.TripleTermPattern> tripleTerms;
  private final Op root;
  private final Consumer<String> askedAbout;
  private final Set<Variable> subjects;
  private final IdentityHashMap<Op.Pattern, String> rules = new IdentityHashMap<>();

  /** {@code askedAbout} hears of each link that some pattern may take as its subject. */
  public LinkCriterion(ParsedQuery query, Follow follow, Consumer<String> askedAbout) {
    this.askedAbout = askedAbout;
    this.subjects = Scopes.variablesIn(query.patterns().stream().map(Op.Pattern::subject).toList());
    this.follow = follow;
    this.patterns = new Patterns(query.linking());
    this.root = query.root();
    this.tripleTerms = TripleTermPatterns.byVariable(root);
  }

  /** Passes on each link among some triples, with the name of its rule. */
  public void links(List<Statement> triples, BiConsumer<String, String> sink) {
    if (follow == Follow.NONE) {
      return;
    }
    Value lastSubject = null;
    for (Statement triple : triples) {
      if (follow == Follow.ALL) {
        offerAll(triple, sink);
      }
      for (Op.Pattern pattern : patterns.candidates(triple)) {
        if (Patterns.matches(pattern, triple) && fits(pattern.object(), triple.getObject())) {
          String rule =
              rules.computeIfAbsent(
                  pattern,
                  key ->
                      "matches "
                          + Printer.abbreviate(
                              Printer.label(TripleTermPatterns.written(key, root))));
          if (pattern.subject() instanceof Variable && !triple.getSubject().equals(lastSubject)) {
            lastSubject = triple.getSubject();
            offer(lastSubject, rule, sink);
          }
          // A hidden one stands for a negated path, whose predicates nobody asked about.
          if (pattern.predicate() instanceof Variable predicate && !predicate.isHidden()) {
            offer(triple.getPredicate(), rule, sink);
          }
          offerMatch(pattern.object(), triple.getObject(), rule, sink);
        }
      }
    }
  }

  private static void offerAll(Statement triple, BiConsumer<String, String> sink) {
    List.of(triple.getSubject(), triple.getPredicate(), triple.getObject())
        .forEach(value -> offer(value, "any IRI", sink));
    if (triple.getObject().isTriple()) {
      offerAll(TripleTerms.asStatement((Triple) triple.getObject()), sink);
    }
  }

  /** False if a term of the query stands for a triple term that a value does not match. */
  private boolean fits(Term term, Value value) {
    Op.TripleTermPattern pattern = tripleTerms.isEmpty() ? null : tripleTerms.get(term);
    return pattern == null
        || (value instanceof Triple triple
            && (pattern.predicate() instanceof Variable
                || pattern.predicate().equals(new Constant(triple.getPredicate())))
            && Patterns.matches(pattern.parts(), TripleTerms.asStatement(triple))
            && fits(pattern.object(), triple.getObject()));
  }

  /** Offers the IRIs that a term's variables get from a value which fits it. */
  private void offerMatch(Term term, Value value, String rule, BiConsumer<String, String> sink) {
    if (!(term instanceof Variable)) {
      return;
    } else if (!value.isTriple()) {
      if (value.isIRI() && subjects.contains(term)) {
        askedAbout.accept(value.stringValue());
      }
      offer(value, rule, sink);
      return;
    }
    var triple = (Triple) value;
    Op.TripleTermPattern pattern = tripleTerms.get(term);
    if (pattern == null) {
      TripleTerms.nodes(triple).forEach(node -> offer(node, rule, sink));
    } else {
      offerMatch(pattern.subject(), triple.getSubject(), rule, sink);
      offerMatch(pattern.predicate(), triple.getPredicate(), rule, sink);
      offerMatch(pattern.object(), triple.getObject(), rule, sink);
    }
  }

  private static void offer(Value value, String rule, BiConsumer<String, String> sink) {
    if (value.isIRI()) {
      sink.accept(value.stringValue(), rule);
    }
  }
}
