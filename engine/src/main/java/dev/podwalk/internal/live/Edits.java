package dev.podwalk.internal.live;

import static java.util.stream.Collectors.toSet;

import dev.podwalk.Follow;
import dev.podwalk.Planner;
import dev.podwalk.internal.base.settings.Settings;
import dev.podwalk.internal.source.traversal.Arrival;
import dev.podwalk.internal.sparql.algebra.LinkedGraphs;
import dev.podwalk.internal.sparql.algebra.LooseVariables;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.ParsedQuery;
import dev.podwalk.internal.sparql.algebra.Variable;
import dev.podwalk.internal.store.Patterns;
import dev.podwalk.internal.web.fetch.DocumentCache;
import dev.podwalk.internal.web.fetch.Fetched;
import dev.podwalk.internal.web.http.Head;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/** Tells from two {@linkplain Digests digests} of a document what its edit means to a query. */
final class Edits {
  private final Patterns patterns;
  private final Set<Variable> loose;

  /**
   * Whether every edit that the query can see needs a new traversal. That is so if any value may
   * decide what is read, as under a LIMIT; if an index on disk may know of more documents by now;
   * or if the store needs more than the documents, as for a graph whose name redirects.
   */
  private final boolean alwaysWalks;

  Edits(ParsedQuery query, Settings settings, DocumentCache cache) {
    this.patterns = new Patterns(query.patterns());
    this.loose = LooseVariables.in(query.root());
    this.alwaysWalks =
        query.mayStopEarly()
            || !settings.traversal().extractors().isEmpty()
            || settings.plan().planner() == Planner.PARETO
            || (settings.traversal().follow() == Follow.GUIDED && cache.disk() != null)
            || (settings.traversal().follow() == Follow.GUIDED
                && query.root().descendants().skip(1).anyMatch(Op.Slice.class::isInstance))
            || query.selectsDataset()
            || !LinkedGraphs.in(query.root()).isEmpty();
  }

  Impact between(Arrival before, Arrival after) {
    if (!(before.response() instanceof Fetched.Rdf one
        && after.response() instanceof Fetched.Rdf two)) {
      return leadAlike(before.response(), after.response()) ? Impact.NONE : Impact.REACH;
    } else if (!haveSameMembers(before.edges(), after.edges())
        || !one.warnings().equals(two.warnings())) {
      return Impact.REACH;
    } else if (haveSameMembers(one.triples(), two.triples())) {
      return Impact.NONE;
    }
    return alwaysWalks || after.controls() != null || !skeleton(one).equals(skeleton(two))
        ? Impact.REACH
        : Impact.ROWS;
  }

  private static boolean leadAlike(Fetched first, Fetched second) {
    Head one = first.head();
    Head two = second.head();
    return first instanceof Fetched.Other
        && second instanceof Fetched.Other
        && one.status() == two.status()
        && Objects.equals(one.redirect(), two.redirect())
        && one.links("describedby").equals(two.links("describedby"));
  }

  private static <T> boolean haveSameMembers(List<T> first, List<T> second) {
    return first.equals(second) || new HashSet<>(first).equals(new HashSet<>(second));
  }

  /**
   * The part of a document that decides which other documents are read. It is the triples without
   * their <em>loose</em> literals, which nothing joins on, filters by or computes from (see {@link
   * LooseVariables}).
   */
  private Set<List<@Nullable Value>> skeleton(Fetched.Rdf document) {
    return document.triples().stream()
        .map(
            triple ->
                Arrays.<@Nullable Value>asList(
                    triple.getSubject(),
                    triple.getPredicate(),
                    hasLooseLiteral(triple) ? null : triple.getObject(),
                    triple.getContext()))
        .collect(toSet());
  }

  private boolean hasLooseLiteral(Statement triple) {
    return triple.getObject().isLiteral()
        && patterns.candidates(triple).stream()
            .filter(pattern -> Patterns.matches(pattern, triple))
            .allMatch(
                pattern -> pattern.object() instanceof Variable object && loose.contains(object));
  }
}
