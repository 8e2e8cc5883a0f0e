package dev.podwalk.solid.internal.write;

import dev.podwalk.internal.base.terms.TripleTerms;
import it.unimi.dsi.fastutil.HashCommon;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Triple;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.util.Statements;
import org.eclipse.rdf4j.model.vocabulary.XSD;

/**
 * Lets the triples of two readings of a document be compared, although each reading has blank nodes
 * of its own. A blank node is named by a hash of what surrounds it (colour refinement).
 */
final class Fingerprints {
  private static final int ROUNDS = 4;

  /** A triple whose blank nodes have been replaced by hashes, and whose literal by its meaning. */
  record Key(Object subject, IRI predicate, Object object) {}

  private Map<Value, Long> colours = new HashMap<>();

  private Fingerprints(Collection<Statement> triples) {
    List<Statement> withBlankNodes = triples.stream().filter(Fingerprints::hasBlankNode).toList();
    for (int round = 0; round < ROUNDS; round++) {
      Map<Value, Long> next = new HashMap<>();
      for (Statement triple : withBlankNodes) {
        Key key = keyOf(triple);
        long hash =
            HashCommon.mix(
                HashCommon.mix(
                        HashCommon.mix((long) key.subject().hashCode())
                            + key.predicate().hashCode())
                    + key.object().hashCode());
        next.merge(triple.getSubject(), hash, Long::sum);
        for (Value node : TripleTerms.nodes(triple.getObject())) {
          next.merge(node, HashCommon.mix(++hash), Long::sum);
        }
      }
      colours = next;
    }
  }

  /** The distinct triples by their keys. Twin blank nodes give several triples one key. */
  static Map<Key, List<Statement>> of(Stream<Statement> triples) {
    Set<Statement> distinct =
        triples.map(Statements::stripContext).collect(Collectors.toCollection(LinkedHashSet::new));
    return distinct.stream()
        .collect(
            Collectors.groupingBy(
                new Fingerprints(distinct)::keyOf, LinkedHashMap::new, Collectors.toList()));
  }

  static boolean areSame(Collection<Statement> first, Collection<Statement> second) {
    var one = of(first.stream());
    var other = of(second.stream());
    return minus(one, other).isEmpty() && minus(other, one).isEmpty();
  }

  /** The triples of the first reading that the second lacks. */
  static List<Statement> minus(Map<Key, List<Statement>> first, Map<Key, List<Statement>> second) {
    List<Statement> lacking = new ArrayList<>();
    first.forEach(
        (key, triples) -> {
          int matched = second.getOrDefault(key, List.of()).size();
          boolean isGround = !hasBlankNode(triples.get(0));
          // A server may merge 1.5 and 1.50, which loses no value.
          if (matched == 0 || !isGround) {
            triples.stream().skip(matched).forEach(lacking::add);
          }
        });
    return lacking;
  }

  private static boolean hasBlankNode(Statement triple) {
    return triple.getSubject().isBNode() || TripleTerms.hasBlankNode(triple.getObject());
  }

  private Key keyOf(Statement triple) {
    return new Key(keyOf(triple.getSubject()), triple.getPredicate(), keyOf(triple.getObject()));
  }

  private Object keyOf(Value term) {
    if (term.isBNode()) {
      return colours.getOrDefault(term, 0L);
    } else if (term instanceof Triple triple) {
      return new Key(keyOf(triple.getSubject()), triple.getPredicate(), keyOf(triple.getObject()));
    }
    return term instanceof Literal literal ? meaningOf(literal) : term;
  }

  /** The same for two spellings of one value of one datatype. */
  private static String meaningOf(Literal literal) {
    String label = literal.getLabel();
    IRI type = literal.getDatatype();
    try {
      if (type.equals(XSD.BOOLEAN)) {
        label = String.valueOf(literal.booleanValue());
      } else if (type.equals(XSD.DOUBLE) || type.equals(XSD.FLOAT)) {
        label = String.valueOf(literal.doubleValue());
      } else if (type.equals(XSD.INTEGER) || type.equals(XSD.DECIMAL)) {
        label = literal.decimalValue().stripTrailingZeros().toString();
      }
    } catch (IllegalArgumentException illTyped) {
      label = literal.getLabel();
    }
    return type + "@" + literal.getLanguage().orElse("").toLowerCase(Locale.ROOT) + " " + label;
  }
}
