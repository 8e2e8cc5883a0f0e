package dev.podwalk.solid;

import static java.util.Objects.requireNonNull;

import dev.podwalk.internal.base.terms.TripleTerms;
import dev.podwalk.internal.base.url.Urls;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Triple;
import org.eclipse.rdf4j.model.Value;

/** Checks the arguments of {@link Options}, and adds them to immutable collections. */
final class Arguments {
  private static final Duration LONGEST = Duration.ofDays(3_650);

  private Arguments() {}

  static String http(String what, String url) {
    check(
        Urls.isHttp(url) && !Urls.origin(url).endsWith("//"),
        what + " must be an http or https URL, not " + url);
    return url;
  }

  static long atLeast(long least, String what, long value) {
    check(value >= least, what + " must be at least " + least + ", not " + value);
    return value;
  }

  static Duration positive(String what, Duration duration) {
    check(!duration.isZero(), what + " must be more than zero");
    return notNegative(what, duration);
  }

  static Duration notNegative(String what, Duration duration) {
    check(!duration.isNegative(), what + " must not be negative");
    return duration.compareTo(LONGEST) > 0 ? LONGEST : duration;
  }

  static void check(boolean holds, String problem) {
    if (!holds) {
      throw new IllegalArgumentException(problem);
    }
  }

  static <T> List<T> plus(Collection<T> items, T item) {
    return Stream.concat(items.stream(), Stream.of(requireNonNull(item))).toList();
  }

  static <K, V> Map<K, V> with(Map<K, V> map, K key, V value) {
    Map<K, V> copy = new HashMap<>(map);
    copy.put(key, value);
    return copy;
  }

  static String base(String iri) {
    check(Urls.isAbsolute(iri), "the base must be an absolute IRI, not " + iri);
    return iri;
  }

  /** RDF4J also has triples as subjects, which RDF 1.2 has not. */
  static Value term(Value value) {
    int depth = 0;
    for (Value inner = value; inner instanceof Triple triple; inner = triple.getObject()) {
      check(
          !triple.getSubject().isTriple(),
          "a triple term cannot be the subject of another. Use a reifier of it");
      check(
          ++depth <= TripleTerms.MAX_DEPTH,
          "a triple term cannot be nested more than " + TripleTerms.MAX_DEPTH + " deep");
    }
    return requireNonNull(value);
  }
}
