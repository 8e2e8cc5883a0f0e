package dev.podwalk.internal.source.demand;

import dev.podwalk.internal.sparql.algebra.Constant;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.ParsedQuery;
import dev.podwalk.internal.sparql.algebra.Scopes;
import dev.podwalk.internal.sparql.algebra.Term;
import dev.podwalk.internal.sparql.algebra.TripleTermPatterns;
import dev.podwalk.internal.sparql.algebra.Variable;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.jspecify.annotations.Nullable;

/**
 * Derives the {@link Flow} of one triple pattern. It is entered by the first of these that has
 * keys: its subject, its graph, its object. Failing those, it is searched for by class or by place.
 */
final class PatternFlows {
  private final KeySets sets;
  private final Classes classes;
  private final @Nullable KeySet seeds;
  private final boolean hasIndex;
  private final Set<Term> tripleTerms;

  /**
   * The <i>loose ends</i>: variables that occur once in the query, as an object. Since such a
   * variable joins with nothing, its values are taken as places to search. In {@code ?me
   * solid:publicTypeIndex ?index . ?r solid:forClass ?c}, the second pattern is sought in the
   * documents of {@code ?index}.
   */
  final Set<Variable> looseEnds = new HashSet<>();

  PatternFlows(Op root, KeySets sets, Scopes scopes, SearchStarts starts) {
    List<String> seeds = starts.seeds();
    this.hasIndex = starts.hasIndex();
    this.sets = sets;
    this.tripleTerms = TripleTermPatterns.byVariable(root).keySet();
    this.classes = new Classes(root);
    this.seeds =
        seeds.isEmpty()
            ? null
            : sets.union(
                seeds.stream()
                    .map(seed -> sets.constant(SimpleValueFactory.getInstance().createIRI(seed)))
                    .toList());
    Map<Variable, Long> uses =
        root.descendants()
            .filter(op -> op.inputs().isEmpty() || op instanceof Op.Closure)
            .flatMap(op -> scopes.of(op).possible().stream())
            .collect(Collectors.groupingBy(variable -> variable, Collectors.counting()));
    for (Op.Pattern pattern : root.patterns()) {
      if (!pattern.statesClass()
          && pattern.object() instanceof Variable object
          && uses.getOrDefault(object, 0L) == 1) {
        looseEnds.add(object);
      }
    }
  }

  /** A literal has no document, so only an IRI or a triple term is a constant to start from. */
  @Nullable KeySet keysOf(@Nullable Term term, Map<Variable, KeySet> before) {
    if (term instanceof Constant constant) {
      return constant.value().isResource() ? sets.constant(constant.value()) : null;
    }
    return term instanceof Variable variable ? before.get(variable) : null;
  }

  Flow of(Op.Pattern pattern, Map<Variable, KeySet> before) {
    KeySet subjects = keysOf(pattern.subject(), before);
    KeySet graphs = keysOf(pattern.graph(), before);
    KeySet objects = pattern.statesClass() ? null : keysOf(pattern.object(), before);
    if (subjects != null) {

      Flow flow =
          Flow.of(
              Direction.FORWARD,
              found(pattern, pattern.subject(), before),
              new DocumentNeed(
                  DocumentNeed.Kind.ABOUT, subjects, pattern.constantPredicate(), Set.of()));
      return graphs == null
          ? flow
          : flow.then(
              Flow.of(
                  Direction.FORWARD, Map.of(), DocumentNeed.of(DocumentNeed.Kind.GRAPH, graphs)));
    } else if (graphs != null) {
      return Flow.of(
          Direction.FORWARD,
          found(pattern, pattern.graph(), before),
          DocumentNeed.of(DocumentNeed.Kind.GRAPH, graphs));
    }
    if (objects != null && tripleTerms.contains(pattern.object())) {
      // The object is a triple term, and the documents around its parts are needed already.
      return Flow.of(Direction.FORWARD, found(pattern, pattern.object(), before))
          .searching(Set.of(pattern));
    }
    return search(pattern, objects, before).searching(Set.of(pattern));
  }

  /**
   * A triple term that has keys gives keys to its parts. Any other is searched for around its
   * subject, where an annotation stands, or else around its object.
   */
  Flow of(Op.TripleTermPattern pattern, Map<Variable, KeySet> before) {
    if (before.containsKey(pattern.term())) {
      return Flow.of(Direction.FORWARD, found(pattern, pattern.term(), before));
    }
    Flow flow = null;
    for (Term end : ParsedQuery.resourceTerms(pattern).toList()) {
      KeySet keys = keysOf(end, before);
      if (keys != null && (flow == null || end instanceof Constant)) {
        Map<Variable, KeySet> found = found(pattern, end, before);
        Flow around =
            tripleTerms.contains(end)
                ? Flow.of(Direction.FORWARD, found)
                : Flow.of(
                    Direction.BACKWARD,
                    found,
                    new DocumentNeed(
                        DocumentNeed.Kind.AROUND,
                        keys,
                        pattern.parts().constantPredicate(),
                        Set.of()));
        flow = flow == null ? around : flow.then(around);
      }
    }
    return flow == null ? Flow.STUCK : flow;
  }

  /** The flow of a pattern whose subject and graph have no keys. */
  private Flow search(Op.Pattern pattern, @Nullable KeySet objects, Map<Variable, KeySet> before) {
    Set<Value> types = classes.ofSubject(pattern);
    List<KeySet> loose = List.copyOf(Lookups.only(looseEnds, before).values());
    KeySet places = loose.isEmpty() ? null : sets.union(loose);
    Flow within =
        places == null
            ? Flow.NOTHING
            : Flow.of(
                Direction.FORWARD, Map.of(), DocumentNeed.of(DocumentNeed.Kind.WITHIN, places));
    if (objects != null) {
      Flow around =
          Flow.of(
              Direction.BACKWARD,
              found(pattern, pattern.object(), before),
              new DocumentNeed(
                  DocumentNeed.Kind.AROUND, objects, pattern.constantPredicate(), types));
      return pattern.object() instanceof Constant ? around.then(within) : around;
    } else if (pattern.statesClass() && !types.isEmpty() && seeds != null) {
      return Flow.of(
          Direction.BY_CLASS,
          found(pattern, null, before),
          new DocumentNeed(DocumentNeed.Kind.INSTANCES, seeds, null, types));
    } else if (places == null) {
      return hasIndex ? Flow.of(Direction.BY_PLACE, found(pattern, null, before)) : Flow.STUCK;
    }
    Flow byPlace = Flow.of(Direction.BY_PLACE, found(pattern, null, before)).then(within);
    return types.isEmpty()
        ? byPlace
        : byPlace.then(
            Flow.of(
                Direction.BY_PLACE,
                Map.of(),
                new DocumentNeed(DocumentNeed.Kind.INSTANCES, places, null, types)));
  }

  /**
   * The keys that a pattern gives to its variables that have none yet. They come from the matches
   * in which {@code entry} is one of its keys, or from all matches if that is null.
   */
  private Map<Variable, KeySet> found(
      Op.Pattern pattern, @Nullable Term entry, Map<Variable, KeySet> before) {
    return found(
        pattern.terms(),
        entry,
        before,
        (variable, given) -> sets.matches(pattern, variable, given));
  }

  private Map<Variable, KeySet> found(
      Op.TripleTermPattern pattern, Term entry, Map<Variable, KeySet> before) {
    return found(
        pattern.terms(),
        entry,
        before,
        (variable, given) -> sets.matches(pattern, variable, given));
  }

  private static Map<Variable, KeySet> found(
      List<Term> terms,
      @Nullable Term entry,
      Map<Variable, KeySet> before,
      BiFunction<Variable, Map<Variable, KeySet>, KeySet> matches) {
    Map<Variable, KeySet> given =
        Lookups.only(Scopes.variablesIn(Collections.singleton(entry)), before);
    Map<Variable, KeySet> found = new HashMap<>();
    Scopes.variablesIn(terms).stream()
        .filter(variable -> !before.containsKey(variable))
        .forEach(variable -> found.put(variable, matches.apply(variable, given)));
    return found;
  }
}
