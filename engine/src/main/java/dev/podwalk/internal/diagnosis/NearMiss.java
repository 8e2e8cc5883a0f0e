package dev.podwalk.internal.diagnosis;

import dev.podwalk.internal.base.terms.TermSyntax;
import dev.podwalk.internal.base.text.Excerpt;
import dev.podwalk.internal.sparql.algebra.Constant;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.Term;
import dev.podwalk.internal.sparql.algebra.Variable;
import dev.podwalk.internal.sparql.algebra.Wording;
import dev.podwalk.internal.store.Store;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/**
 * Finds the triple that comes closest to a pattern without matches, so that the user can be told
 * what they may have meant.
 */
final class NearMiss {
  private static final int LONGEST_QUOTE = 200;
  private static final int MOST_REMEMBERED = 256;

  private final Op.Pattern pattern;
  private final @Nullable Value[] written = new Value[3];

  /** For each term on its own, the closest in its position. */
  private final @Nullable Value[] closestTerms = new Value[3];

  private final int[] termDistances = {Similarity.FAR, Similarity.FAR, Similarity.FAR};

  private final List<Map<Value, Integer>> distances =
      List.of(new HashMap<>(), new HashMap<>(), new HashMap<>());
  private @Nullable Statement closestTriple;
  private int tripleDistance = Similarity.FAR;

  NearMiss(Op.Pattern pattern) {
    this.pattern = pattern;
    for (int position = 0; position < 3; position++) {
      written[position] =
          pattern.terms().get(position) instanceof Constant constant ? constant.value() : null;
    }
  }

  void compare(Statement triple) {
    int sum = 0;
    for (int position = 0; position < 3; position++) {
      Value term = written[position];
      if (term != null) {
        Value found = term(triple, position);
        int distance = distance(position, term, found);
        sum += distance;
        if (distance < termDistances[position]) {
          termDistances[position] = distance;
          closestTerms[position] = found;
        }
      }
    }
    if (sum < tripleDistance) {
      tripleDistance = sum;
      closestTriple = triple;
    }
  }

  /** A document repeats its subjects and predicates, so each is compared only once. */
  private int distance(int position, Value term, Value found) {
    Map<Value, Integer> known = distances.get(position);
    Integer distance = known.get(found);
    if (distance == null) {
      boolean isVocabulary =
          position == Store.PREDICATE || (position == Store.OBJECT && pattern.statesClass());
      distance = Similarity.of(term, found, isVocabulary);
      if (known.size() < MOST_REMEMBERED && found.isIRI()) {
        known.put(found, distance);
      }
    }
    return distance;
  }

  boolean isExact() {
    return tripleDistance == 0;
  }

  /** A sentence that names what the data has in place of the pattern's terms, if there is any. */
  Optional<String> describe(Wording wording) {
    if (tripleDistance == 0) {
      // A triple had all the constants, so only its graph or a repeated variable kept it out.
      return repeatsVariable() ? Optional.empty() : Optional.of("It has matches in other graphs.");
    }
    List<String> swaps = new ArrayList<>();
    for (int position = 0; position < 3; position++) {
      Value term = written[position];
      Value found = closestTriple == null ? closestTerms[position] : term(closestTriple, position);
      if (term != null && found != null && !found.equals(term)) {
        swaps.add(quoted(found) + " where the query has " + withMeaning(term, wording));
      }
    }
    return swaps.isEmpty()
        ? Optional.empty()
        : Optional.of("The data has " + String.join(", and ", swaps) + ".");
  }

  private boolean repeatsVariable() {
    List<Term> variables =
        pattern.terms().subList(0, 3).stream().filter(Variable.class::isInstance).toList();
    return variables.stream().distinct().count() < variables.size();
  }

  /**
   * The mistake may lie in the declaration of a prefix, so a prefixed name is also given in full.
   */
  private static String withMeaning(Value term, Wording wording) {
    String spelling = wording.of(new Constant(term));
    return !term.isIRI() || spelling.equals(quoted(term))
        ? spelling
        : spelling + " (" + quoted(term) + ")";
  }

  private static String quoted(Value term) {
    String text = term.isIRI() ? "<" + term.stringValue() + ">" : TermSyntax.of(term);
    return Excerpt.of(text, LONGEST_QUOTE);
  }

  private static Value term(Statement triple, int position) {
    return position == Store.SUBJECT
        ? triple.getSubject()
        : position == Store.PREDICATE ? triple.getPredicate() : triple.getObject();
  }
}
