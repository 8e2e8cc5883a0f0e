package dev.podwalk.internal.sparql.syntax;

import dev.podwalk.internal.base.terms.TripleTerms;
import dev.podwalk.internal.sparql.algebra.Constant;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.Term;
import dev.podwalk.internal.sparql.algebra.TripleTerm;
import dev.podwalk.internal.sparql.algebra.Variable;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The triples that a CONSTRUCT or an update fills in for each row. */
final class Template implements TriplesParser.Target {
  private final Context context;
  private final List<Op.Pattern> patterns = new ArrayList<>();

  private Template(Context context) {
    this.context = context;
  }

  /** Reads triples for as long as they follow, and gives each the graph of the context. */
  static List<Op.Pattern> triples(Context context) {
    var template = new Template(context);
    while (context.tokens().next().beginsNode()) {
      new TriplesParser(context, template).triples();
    }
    return template.patterns;
  }

  /** Reads triples in braces. {@code advice} is for anything else that stands among them. */
  static List<Op.Pattern> inBraces(Context context, String advice) {
    context.tokens().expect("{");
    List<Op.Pattern> patterns = triples(context);
    if (!context.tokens().takes("}")) {
      throw context.tokens().unexpected("a triple or \"}\"", advice);
    }
    return patterns;
  }

  static boolean hasBlankNode(Term term) {
    if (term instanceof TripleTerm triple) {
      return hasBlankNode(triple.subject()) || hasBlankNode(triple.object());
    }
    return term instanceof Constant constant && TripleTerms.hasBlankNode(constant.value());
  }

  @Override
  public Term blankNode(@Nullable Token label) {
    String name = label == null ? context.names().fresh().name() : label.value();
    return new Constant(TermParser.VALUES.createBNode(name));
  }

  @Override
  public Term tripleTerm(Term subject, Term predicate, Term object) {
    Constant constant = TriplesParser.constantTriple(subject, predicate, object);
    return constant == null || hasBlankNode(constant)
        ? new TripleTerm(subject, predicate, object)
        : constant;
  }

  @Override
  public void add(Term subject, Path path, Term object, Token start) {
    if (!(new PathTranslator(context).translate(subject, path, object) instanceof Op.Pattern triple)
        || (triple.predicate() instanceof Variable variable && variable.isHidden())) {
      throw context.tokens().error(start, "a template cannot hold a property path");
    }
    patterns.add(triple);
  }
}
