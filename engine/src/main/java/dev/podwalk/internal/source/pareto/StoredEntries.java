package dev.podwalk.internal.source.pareto;

import dev.podwalk.internal.base.limit.WorkMeter;
import dev.podwalk.internal.source.index.IndexEntry;
import dev.podwalk.internal.sparql.algebra.Constant;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.Term;
import dev.podwalk.internal.sparql.algebra.Variable;
import dev.podwalk.internal.web.fetch.Fetched;
import dev.podwalk.internal.web.fetch.StoredResponse;
import dev.podwalk.internal.web.fetch.UserCache;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/**
 * Finds the documents of a cache on disk that may match a query, by lookups in its index. Only
 * those are loaded. The most selective pattern goes first, and the values that it gives narrow the
 * patterns that join it.
 */
final class StoredEntries {
  /** With more values than this, one lookup by predicate is quicker than one for each. */
  private static final int MOST_VALUES = 20_000;

  private final UserCache userCache;
  private final DocumentSearch search;
  private final WorkMeter meter;
  private final Consumer<IndexEntry> entries;
  private final Set<String> given = new HashSet<>();

  /** All values that a variable can have in a row, where they are few. */
  private final Map<Term, Set<Value>> known = new HashMap<>();

  StoredEntries(UserCache userCache, WorkMeter meter, Consumer<IndexEntry> entries) {
    this.userCache = userCache;
    this.search = new DocumentSearch(userCache.quads());
    this.meter = meter;
    this.entries = entries;
  }

  /**
   * Gives each document once. Every row needs all of {@code joined}, so only those patterns narrow
   * each other.
   */
  void find(List<Op.Pattern> joined, List<Op.Pattern> others) {
    others.forEach(pattern -> load(pattern, urlsFor(pattern), (term, value) -> {}));
    List<Op.Pattern> left = new ArrayList<>(joined);
    while (!left.isEmpty()) {
      Op.Pattern next = Collections.min(left, Comparator.comparingLong(this::effort));
      left.remove(next);
      Map<Term, Set<Value>> found = new HashMap<>();
      Stream.of(next.subject(), next.object())
          .filter(Variable.class::isInstance)
          .forEach(variable -> found.put(variable, new HashSet<>()));
      load(
          next,
          urlsFor(next),
          (term, value) -> {
            Set<Value> values = found.get(term);
            // A blank node cannot be looked up.
            if (values != null
                && (value.isBNode()
                    || value.isTriple()
                    || (values.add(value) && values.size() > MOST_VALUES))) {
              found.remove(term);
            }
          });
      known.putAll(found);
    }
  }

  private @Nullable Set<Value> valuesOf(Term term) {
    return term instanceof Constant constant ? Set.of(constant.value()) : known.get(term);
  }

  /** Roughly how many documents the pattern has. A variable's value is taken to stand in one. */
  private long effort(Op.Pattern pattern) {
    long effort = search.triples(pattern.constantPredicate());
    Set<Value> subjects = valuesOf(pattern.subject());
    Set<Value> objects = valuesOf(pattern.object());
    if (subjects != null) {
      return Math.min(effort, subjects.size());
    } else if (pattern.object() instanceof Constant object) {
      return search.withObject(pattern.constantPredicate(), Set.of(object.value())).size();
    }
    return objects == null ? effort : Math.min(effort, objects.size());
  }

  private Set<String> urlsFor(Op.Pattern pattern) {
    Value predicate = pattern.constantPredicate();
    Set<Value> subjects = valuesOf(pattern.subject());
    Set<Value> objects = valuesOf(pattern.object());
    if (subjects != null) {
      return search.withSubject(predicate, subjects);
    }
    return objects == null
        ? search.withPredicate(predicate)
        : search.withObject(predicate, objects);
  }

  private void load(Op.Pattern pattern, Set<String> urls, BiConsumer<Term, Value> bindings) {
    Value predicate = pattern.constantPredicate();
    for (String url : urls) {
      meter.step();
      StoredResponse stored = userCache.get(url, UserCache.DOCUMENT, bytes -> {});
      List<Statement> triples =
          stored != null && stored.response() instanceof Fetched.Rdf document
              ? document.triples()
              : List.of();
      boolean matches = false;
      for (Statement triple : triples) {
        if ((predicate == null || predicate.equals(triple.getPredicate()))
            && allows(pattern.subject(), triple.getSubject())
            && allows(pattern.object(), triple.getObject())) {
          matches = true;
          bindings.accept(pattern.subject(), triple.getSubject());
          bindings.accept(pattern.object(), triple.getObject());
        }
      }
      if (matches && given.add(url)) {
        entries.accept(IndexEntry.of(url, triples));
      }
    }
  }

  /** A literal may match in another spelling, which is for the operators to tell. */
  private boolean allows(Term term, Value value) {
    Set<Value> values = valuesOf(term);
    return values == null
        || values.contains(value)
        || (value.isLiteral() && values.stream().anyMatch(Value::isLiteral));
  }
}
