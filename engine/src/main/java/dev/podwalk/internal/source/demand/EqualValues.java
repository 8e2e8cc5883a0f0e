package dev.podwalk.internal.source.demand;

import static java.util.Objects.requireNonNull;

import dev.podwalk.internal.base.limit.WorkMeter;
import dev.podwalk.internal.base.quads.Segment;
import dev.podwalk.internal.base.terms.LiteralForms;
import dev.podwalk.internal.base.terms.TermSyntax;
import dev.podwalk.internal.exec.expression.ValueRanges;
import dev.podwalk.internal.store.Dictionary;
import dev.podwalk.internal.store.TermRanges;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Triple;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.base.CoreDatatype;

/**
 * Fills a set with some keys, and with every term of the query's data that may be {@code =} to one.
 */
final class EqualValues {
  private final KeySet result;
  private final Dictionary dictionary;
  private final WorkMeter meter;

  /** Whether keys have come that are numbers (true), or of other types (false). */
  private final Set<Boolean> kinds = new HashSet<>();

  private final Set<String> wanted = new HashSet<>();
  private final Map<String, IntList> spellings = new HashMap<>();

  EqualValues(KeySet keys, KeySet result, Dictionary dictionary, WorkMeter meter) {
    this.result = result;
    this.dictionary = dictionary;
    this.meter = meter;
    result.onEach(keys, this::want);
    // Numbers are handled apart from other typed literals. Keys are mostly numeric ids and the
    // other literals mostly timestamps, which then need not be read.
    for (boolean numbers : List.of(true, false)) {
      result.rules.add(
          new Rule(
              () -> kinds.contains(numbers) ? dictionary.size() - dictionary.indexed() : 0,
              position -> see(dictionary.indexed() + position + 1, numbers)));
    }
  }

  private void want(int key) {
    result.add(key);
    Value value = dictionary.value(key);
    if (value != null
        && innermost(value) instanceof Literal literal
        && hasOtherSpellings(literal)) {
      Segment segment = dictionary.segment();
      if (segment != null) {
        TermRanges equal = new ValueRanges(segment).equalTo(value);
        for (int range = 0; range < equal.size(); range++) {
          IntStream.range(equal.from(range), equal.to(range)).forEach(result::add);
        }
      }
      kinds.add(isNumber(literal));
      String form = formOf(value);
      wanted.add(form);
      spellings.getOrDefault(form, IntList.of()).forEach(result::add);
    }
  }

  private void see(int term, boolean numbers) {
    // A term that the segment has too goes by its number there.
    Value value = dictionary.value(term);
    if (value != null
        && innermost(value) instanceof Literal literal
        && dictionary.id(value) == term
        && hasOtherSpellings(literal)
        && isNumber(literal) == numbers) {
      String form = formOf(value);
      meter.charge(150);
      spellings.computeIfAbsent(form, key -> new IntArrayList(1)).add(term);
      if (wanted.contains(form)) {
        result.add(term);
      }
    }
  }

  /**
   * The object at the end of nested triple terms. It is the only part in which two equal triple
   * terms can be spelt differently.
   */
  private static Value innermost(Value term) {
    return term instanceof Triple triple ? innermost(triple.getObject()) : term;
  }

  private static String formOf(Value term) {
    return TermSyntax.of(
        term,
        part ->
            part instanceof Literal literal
                ? LiteralForms.comparable(literal)
                : part.stringValue());
  }

  private static boolean hasOtherSpellings(Literal literal) {
    return literal.getCoreDatatype().isXSDDatatype()
        && literal.getCoreDatatype() != CoreDatatype.XSD.STRING;
  }

  private static boolean isNumber(Literal literal) {
    return requireNonNull(literal.getCoreDatatype().asXSDDatatypeOrNull()).isNumericDatatype();
  }
}
