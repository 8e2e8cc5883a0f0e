package dev.podwalk.internal.sparql.syntax;

import dev.podwalk.internal.sparql.algebra.Constant;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.Term;
import dev.podwalk.internal.sparql.algebra.Variable;
import dev.podwalk.internal.sparql.algebra.Wording;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Makes the triples of a WHERE operands of a join. A blank node is a hidden variable there. */
final class PatternTarget implements TriplesParser.Target {
  private final Context context;
  private final VariableNames names;
  private final int block;
  private final List<Op> operands;

  /** {@code block} tells this basic graph pattern from the query's others. */
  PatternTarget(Context context, int block, List<Op> operands) {
    this.context = context;
    this.names = context.names();
    this.block = block;
    this.operands = operands;
  }

  @Override
  public Term blankNode(@Nullable Token label) {
    if (label == null) {
      return names.fresh();
    }
    Context.BlankNode known =
        context
            .blankNodes()
            .computeIfAbsent(label.value(), key -> new Context.BlankNode(names.fresh(), block));
    if (known.block() != block) {
      Tokens tokens = context.tokens();
      throw tokens.error(
          label, tokens.excerpt(label) + " is used in two basic graph patterns. Use a variable");
    }
    return known.variable();
  }

  @Override
  public Term tripleTerm(Term subject, Term predicate, Term object) {
    Constant constant = TriplesParser.constantTriple(subject, predicate, object);
    if (constant != null) {
      return constant;
    }
    Variable term = names.fresh();
    operands.add(new Op.TripleTermPattern(term, subject, predicate, object));
    return term;
  }

  @Override
  public void add(Term subject, Path path, Term object, Token start) {
    Op translated = new PathTranslator(context).translate(subject, path, object);
    operands.add(translated);
    if (!(translated instanceof Op.Pattern plain && plain.subject().equals(subject))) {
      var written = new Wording.Path(subject, context.limits().chargeText(path.toString()), object);
      translated.patterns().forEach(step -> names.notePathStep(step, written));
    }
  }
}
