package dev.podwalk.internal.store;

import dev.podwalk.internal.base.limit.WorkMeter;
import dev.podwalk.internal.base.terms.TripleTerms;
import dev.podwalk.internal.base.url.Respelling;
import dev.podwalk.internal.sparql.algebra.BuiltIn;
import dev.podwalk.internal.sparql.algebra.Constant;
import dev.podwalk.internal.sparql.algebra.Expression;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.ParsedQuery;
import dev.podwalk.internal.sparql.algebra.Term;
import dev.podwalk.internal.sparql.algebra.TripleTermPatterns;
import dev.podwalk.internal.sparql.algebra.Variable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Triple;
import org.eclipse.rdf4j.model.Value;

/**
 * Lets a query join with a document through a second spelling of its URL, without counting the
 * document twice.
 *
 * <p>Say that {@code caf%C3%A9} states {@code <#it> :total 7}, and an index states {@code <> :lists
 * <café#it>}. The triple {@code <café#it> :total 7} is stored only if a pattern <i>asks</i> for
 * that subject: names it, or shares its variable with a pattern that has matched it. So {@code
 * ?index :lists ?bill . ?bill :total ?n} has its row, and {@code ?bill :total ?n} alone has one,
 * not two.
 */
public final class RespeltTriples {
  private static final int BYTES_PER_TRIPLE = 400;
  private static final Set<BuiltIn> EQUALITIES =
      Set.of(BuiltIn.EQUAL, BuiltIn.SAME_TERM, BuiltIn.IN);

  private record Candidate(String document, Statement original, Statement respelt) {}

  private final Store store;
  private final WorkMeter meter;
  private final BiConsumer<String, List<Statement>> sink;
  private final List<Op.Pattern> all;
  private final Patterns patterns;
  private final Map<Term, Op.TripleTermPattern> tripleTerms;

  /** The variables that get values by other means than a pattern, and so may ask for any term. */
  private final Set<Term> unforeseeable = new HashSet<>();

  /** The triples that nothing has asked for so far, under each of their respelt terms. */
  private final Map<Value, List<Candidate>> waiting = new HashMap<>();

  /** {@code sink} stores triples as part of the document at a URL. */
  public RespeltTriples(
      ParsedQuery query, Store store, WorkMeter meter, BiConsumer<String, List<Statement>> sink) {
    this.store = store;
    this.meter = meter;
    this.sink = sink;
    this.all = query.patterns();
    this.patterns = new Patterns(all);
    this.tripleTerms = TripleTermPatterns.byVariable(query.root());
    query
        .root()
        .descendants()
        .flatMap(RespeltTriples::boundByOtherMeans)
        .forEach(unforeseeable::add);
  }

  private static Stream<? extends Term> boundByOtherMeans(Op op) {
    if (op instanceof Op.Table table) {
      return table.variables().stream();
    } else if (op instanceof Op.Service service) {
      return service.variables().values().stream();
    } else if (op instanceof Op.Closure path) {
      return Stream.of(path.start(), path.end(), path.from(), path.to());
    } else if (op instanceof Op.Extend bind) {
      return Stream.of(bind.variable());
    }
    return op.expressions().stream()
        .flatMap(Expression::parts)
        .filter(
            part -> part instanceof Expression.Call call && EQUALITIES.contains(call.function()))
        .flatMap(call -> ((Expression.Call) call).arguments().stream())
        .filter(Variable.class::isInstance)
        .map(Variable.class::cast);
  }

  /** Offers the triples of the document at {@code base} as they read under another spelling. */
  public void offer(String base, String spelling, List<Statement> triples) {
    var respelling = new Respelling(base, spelling);
    Set<List<Value>> stated = new HashSet<>();
    triples.forEach(triple -> stated.add(List.of(triple.getSubject(), triple.getPredicate())));
    List<Candidate> candidates = new ArrayList<>();
    for (Statement triple : triples) {
      meter.step();
      Statement respelt = respelling.of(triple);
      // A document that gives one property for both spellings means two things by them.
      boolean isToldApart =
          !respelt.getSubject().equals(triple.getSubject())
              && stated.contains(List.<Value>of(respelt.getSubject(), respelt.getPredicate()));
      if (!isToldApart && !respelt.equals(triple) && matching(respelt).findAny().isPresent()) {
        meter.charge(BYTES_PER_TRIPLE);
        candidates.add(new Candidate(base, triple, respelt));
      }
    }
    for (Candidate candidate : candidates) {
      Set<Value> unchanged = terms(candidate.original()).collect(Collectors.toSet());
      terms(candidate.respelt())
          .distinct()
          .filter(term -> !unchanged.contains(term) || isChangedTo(term, candidate))
          .forEach(term -> waiting.computeIfAbsent(term, key -> new ArrayList<>()).add(candidate));
    }
    storeIfAskedFor(candidates);
  }

  /** Hears of triples that have been stored, whose terms may now be asked for. */
  public void stored(List<Statement> triples) {
    if (!waiting.isEmpty()) {
      List<Candidate> candidates = new ArrayList<>();
      triples.stream()
          .flatMap(RespeltTriples::terms)
          .distinct()
          .forEach(term -> candidates.addAll(waiting.getOrDefault(term, List.of())));
      storeIfAskedFor(candidates);
    }
  }

  private void storeIfAskedFor(List<Candidate> first) {
    for (List<Candidate> round = first; !round.isEmpty(); ) {
      Set<Candidate> asked = new LinkedHashSet<>();
      round.stream().filter(this::isAskedFor).forEach(asked::add);
      asked.forEach(candidate -> sink.accept(candidate.document(), List.of(candidate.respelt())));
      List<Candidate> next = new ArrayList<>();
      for (Value term : asked.stream().flatMap(each -> terms(each.respelt())).distinct().toList()) {
        List<Candidate> others = waiting.get(term);
        if (others != null) {
          others.removeIf(asked::contains);
          next.addAll(others);
        }
      }
      round = next;
    }
  }

  private static boolean isChangedTo(Value term, Candidate candidate) {
    return changedPositions(candidate.original(), candidate.respelt()).stream()
        .anyMatch(at -> termAt(candidate.respelt(), at).equals(term));
  }

  private boolean isAskedFor(Candidate candidate) {
    meter.step();
    return matching(candidate.respelt())
        .anyMatch(
            pattern -> asks(pattern, pattern.terms(), candidate.original(), candidate.respelt()));
  }

  /**
   * Whether a pattern, or that of a triple term, asks for something in which two triples differ.
   */
  private boolean asks(Op pattern, List<Term> terms, Statement original, Statement respelt) {
    for (int at : changedPositions(original, respelt)) {
      Op.TripleTermPattern parts = tripleTerms.get(terms.get(at));
      boolean isAsked =
          (parts != null && termAt(respelt, at) instanceof Triple term)
              ? asks(
                  parts,
                  parts.terms(),
                  TripleTerms.asStatement((Triple) termAt(original, at)),
                  TripleTerms.asStatement(term))
              : asks(pattern, terms.get(at), termAt(respelt, at));
      if (isAsked) {
        return true;
      }
    }
    return false;
  }

  private boolean asks(Op pattern, Term term, Value value) {
    return term instanceof Constant
        || unforeseeable.contains(term)
        || all.stream().anyMatch(other -> !other.equals(pattern) && hasMatched(other, term, value))
        || tripleTerms.values().stream()
            .anyMatch(other -> !other.equals(pattern) && hasMatched(other, term, value));
  }

  private boolean hasMatched(Op.TripleTermPattern pattern, Term variable, Value value) {
    if (!pattern.terms().contains(variable)) {
      return false;
    }
    int[] key = keyOf(pattern.terms(), variable, value);
    return store.tripleTerms().index(Tuples.boundColumns(key)).first(key) != Tuples.NONE;
  }

  private boolean hasMatched(Op.Pattern pattern, Term variable, Value value) {
    if (!pattern.terms().contains(variable)) {
      return false;
    }
    int[] key = keyOf(pattern.terms(), variable, value);
    return store.tuplesFor(pattern).index(Tuples.boundColumns(key)).first(key) != Tuples.NONE
        || store.anyIndexed(pattern, key, tuple -> true);
  }

  private int[] keyOf(List<Term> terms, Term variable, Value value) {
    return store.key(
        terms.stream().map(term -> term.equals(variable) ? new Constant(value) : term).toList());
  }

  private Stream<Op.Pattern> matching(Statement triple) {
    return patterns.candidates(triple).stream()
        .filter(pattern -> Patterns.matches(pattern, triple));
  }

  private static List<Integer> changedPositions(Statement original, Statement respelt) {
    return Stream.of(Store.SUBJECT, Store.PREDICATE, Store.OBJECT)
        .filter(at -> !termAt(original, at).equals(termAt(respelt, at)))
        .toList();
  }

  private static Stream<Value> terms(Statement triple) {
    Stream<Value> own = Stream.of(triple.getSubject(), triple.getPredicate(), triple.getObject());
    return triple.getObject().isTriple()
        ? Stream.concat(own, TripleTerms.parts(triple.getObject()))
        : own;
  }

  private static Value termAt(Statement triple, int position) {
    return position == Store.SUBJECT
        ? triple.getSubject()
        : position == Store.PREDICATE ? triple.getPredicate() : triple.getObject();
  }
}
