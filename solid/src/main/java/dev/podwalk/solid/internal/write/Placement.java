package dev.podwalk.solid.internal.write;

import dev.podwalk.InvalidQueryException;
import dev.podwalk.solid.internal.write.Replacements.Match;
import dev.podwalk.solid.internal.write.Replacements.Removal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;

/**
 * Decides which documents each inserted triple belongs to, and changes their drafts. The first of
 * these rules that applies decides:
 *
 * <ol>
 *   <li>the document that its GRAPH names;
 *   <li>the document that holds its blank node;
 *   <li>the documents of the triple that it {@linkplain Replacements replaces};
 *   <li>its subject's document;
 *   <li>for a blank reifier, the document of the triple that it reifies;
 *   <li>the one document that describes its subject.
 * </ol>
 */
final class Placement {
  /**
   * Triples that share blank nodes, and that went to their subject's document because no other rule
   * applied.
   */
  private record Unmatched(List<Statement> group, Draft home) {}

  private final Drafts drafts;
  private final NamedDocuments homes;
  private final Deletions deletions;
  private final Replacements replacements;

  /** What earlier operations deleted in rows that inserted nothing. */
  private final Set<Removal> unreplaced = new LinkedHashSet<>();

  private final List<Unmatched> unmatched = new ArrayList<>();

  Placement(Drafts drafts, NamedDocuments homes, Deletions deletions) {
    this.drafts = drafts;
    this.homes = homes;
    this.deletions = deletions;
    this.replacements = new Replacements(homes::ofSubject);
  }

  /** Applies one operation, and returns where each deleted triple stood. */
  Map<Quad, Removal> apply(List<Row> rows) {
    Set<Quad> inserts = all(rows, Row::inserts);
    // The holders are found first, since the deletes may remove the last triple that shows which
    // document has a node.
    Map<Value, Set<Draft>> holders = holders(inserts);
    homes.readAhead(inserts.stream());
    Map<Quad, Removal> removals = deletions.apply(all(rows, Row::deletes));
    Map<Statement, Match> matches = matches(rows, removals);
    // Annotations come last, since they follow the triples that they are about.
    var reified = new ReifiedTriples(inserts, drafts, homes);
    List<List<Quad>> groups = new ArrayList<>(Quad.joinedByBlankNodes(inserts));
    groups.sort(Comparator.comparing(ReifiedTriples::isAnnotation));
    for (List<Quad> group : groups) {
      for (Quad quad : group) {
        if (quad.graph() != null) {
          homes.ofGraph(quad.graph()).insert(quad.triple());
        }
      }
      if (!withoutGraph(group).isEmpty()) {
        insert(group, holders, matches, reified);
      }
    }
    return removals;
  }

  private Map<Statement, Match> matches(List<Row> rows, Map<Quad, Removal> removals) {
    Map<Statement, Match> matches = new HashMap<>();
    List<Removal> onlyDeleted = new ArrayList<>();
    for (Row row : rows) {
      List<Removal> old =
          row.deletes().stream().map(removals::get).filter(Objects::nonNull).toList();
      Map<Statement, Match> inRow =
          old.isEmpty() ? Map.of() : replacements.inRow(withoutGraph(row.inserts()), old);
      inRow.forEach((triple, match) -> matches.merge(triple, match, Placement::both));
      if (inRow.isEmpty()) {
        onlyDeleted.addAll(old);
      }
    }
    relocateEarlierInserts(onlyDeleted);
    unreplaced.addAll(onlyDeleted);
    List<Statement> rest =
        withoutGraph(List.copyOf(all(rows, Row::inserts))).stream()
            .filter(triple -> !matches.containsKey(triple))
            .toList();
    matches.putAll(replacements.across(rest, unreplaced));
    rows.forEach(row -> replacements.followValues(withoutGraph(row.inserts()), matches));
    return matches;
  }

  private static Match both(Match first, Match second) {
    Set<Draft> documents = new LinkedHashSet<>(first.documents());
    documents.addAll(second.documents());
    return new Match(documents, false);
  }

  /** An update may insert the new value first, and delete the old one in a later operation. */
  private void relocateEarlierInserts(List<Removal> removals) {
    if (unmatched.isEmpty()) {
      return;
    }
    List<Removal> stated =
        removals.stream()
            .filter(
                old -> old.documents().stream().allMatch(in -> in.deleted.contains(old.triple())))
            .toList();
    unmatched.removeIf(each -> !each.home().inserted.containsAll(each.group()));
    List<Statement> earlier = unmatched.stream().flatMap(each -> each.group().stream()).toList();
    Map<Statement, Match> matches = replacements.across(earlier, stated);
    replacements.followValues(earlier, matches);
    for (Unmatched each : unmatched) {
      Optional<Match> match = closest(each.group(), matches);
      if (match.isPresent() && isSelfContained(each)) {
        each.group().forEach(each.home()::delete);
        insertAsReplacement(each.group(), match.get());
      }
    }
    unmatched.removeIf(each -> closest(each.group(), matches).isPresent());
  }

  /** Whether no later operation has used the group's blank nodes in its document. */
  private static boolean isSelfContained(Unmatched each) {
    Set<Value> nodes =
        each.group().stream().flatMap(Quad::blankNodesOf).collect(Collectors.toSet());
    return nodes.isEmpty()
        || each.home().inserted.stream()
            .filter(triple -> Quad.blankNodesOf(triple).anyMatch(nodes::contains))
            .allMatch(new HashSet<>(each.group())::contains);
  }

  /** A blank node means nothing outside its document, so the triples around one stay together. */
  private void insert(
      List<Quad> group,
      Map<Value, Set<Draft>> holders,
      Map<Statement, Match> matches,
      ReifiedTriples reified) {
    List<Statement> triples = withoutGraph(group);
    Set<Draft> stating = holding(group.stream().flatMap(Quad::blankNodes), holders);
    if (stating.isEmpty()) {
      Optional<Match> match = closest(triples, matches);
      Optional<Draft> home = group.stream().map(homes::of).filter(Objects::nonNull).findFirst();
      if (match.isPresent()) {
        insertAsReplacement(triples, match.get());
        return;
      } else if (home.isPresent()) {
        triples.forEach(home.get()::insert);
        unmatched.add(new Unmatched(triples, home.get()));
        return;
      }
      stating =
          ReifiedTriples.isAnnotation(group)
              ? reified.documentsFor(group)
              : holding(triples.stream().map(Statement::getSubject), holders);
    }
    if (stating.size() != 1) {
      Value subject = triples.get(0).getSubject();
      throw new InvalidQueryException(
          "nothing was written: the triples about "
              + (subject.isBNode() ? "a blank node" : "<" + subject + ">")
              + (stating.isEmpty() ? " belong to no document" : " belong to several documents")
              + ". Say where they go with GRAPH <document> { ... }");
    }
    triples.forEach(stating.iterator().next()::insert);
  }

  /**
   * Chooses the match that places a group. The triple that links to the group's blank nodes counts
   * before those about them.
   */
  private static Optional<Match> closest(List<Statement> group, Map<Statement, Match> matches) {
    return group.stream()
        .sorted(Comparator.comparing(triple -> triple.getSubject().isBNode()))
        .map(matches::get)
        .filter(Objects::nonNull)
        .findFirst();
  }

  /**
   * Each further document gets blank nodes of its own. Queries count each copy, so they are copied
   * only where the documents repeated the old value.
   */
  private static void insertAsReplacement(List<Statement> group, Match match) {
    boolean isCopied =
        match.isRepeated() || group.stream().flatMap(Quad::blankNodesOf).findAny().isEmpty();
    List<Draft> documents = List.copyOf(match.documents());
    for (int i = 0; i < (isCopied ? documents.size() : 1); i++) {
      (i == 0 ? group : Quad.withFreshBlankNodes(group)).forEach(documents.get(i)::insert);
    }
  }

  private static Set<Quad> all(List<Row> rows, Function<Row, List<Quad>> template) {
    return rows.stream()
        .flatMap(row -> template.apply(row).stream())
        .collect(Collectors.toCollection(LinkedHashSet::new));
  }

  private static List<Statement> withoutGraph(List<Quad> quads) {
    return quads.stream().filter(quad -> quad.graph() == null).map(Quad::triple).toList();
  }

  private static Set<Draft> holding(Stream<? extends Value> nodes, Map<Value, Set<Draft>> holders) {
    return nodes
        .flatMap(node -> holders.getOrDefault(node, Set.of()).stream())
        .collect(Collectors.toSet());
  }

  /** For each blank node, and each subject without a URL, the documents that hold it already. */
  private Map<Value, Set<Draft>> holders(Set<Quad> quads) {
    Map<Value, Set<Draft>> holders = new HashMap<>();
    for (Quad quad : quads) {
      if (quad.graph() == null) {
        Stream.concat(
                quad.blankNodes(),
                Stream.ofNullable(quad.home() == null ? quad.triple().getSubject() : null))
            .forEach(node -> holders.put(node, new HashSet<>()));
      }
    }
    for (Draft draft : holders.isEmpty() ? List.<Draft>of() : drafts.all()) {
      draft
          .triples()
          .flatMap(
              triple -> Stream.concat(Stream.of(triple.getSubject()), Quad.blankNodesOf(triple)))
          .map(holders::get)
          .filter(Objects::nonNull)
          .forEach(stating -> stating.add(draft));
    }
    return holders;
  }
}
