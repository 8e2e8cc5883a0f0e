package dev.podwalk.solid.internal.write;

import static java.util.Objects.requireNonNull;

import dev.podwalk.solid.internal.write.Replacements.Removal;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.eclipse.rdf4j.model.Statement;

/** Takes triples out of the drafts that state them. */
final class Deletions {
  /** Documents that may state a triple to delete, but could not be read. */
  private final Set<Draft> unreadable = new LinkedHashSet<>();

  private final Drafts drafts;
  private final NamedDocuments homes;
  private long unfound;

  Deletions(Drafts drafts, NamedDocuments homes) {
    this.drafts = drafts;
    this.homes = homes;
  }

  /** Returns where each triple stood, for those that some document stated. */
  Map<Quad, Removal> apply(Set<Quad> quads) {
    Map<Statement, Set<Draft>> found = deleteEverywhere(quads);
    homes.readAhead(
        quads.stream().filter(quad -> quad.graph() != null || !found.containsKey(quad.triple())));
    Map<Quad, Removal> removals = new LinkedHashMap<>();
    for (Quad quad : quads) {
      Statement triple = quad.triple();
      Set<Draft> stating = found.get(triple);
      if (quad.graph() == null && stating != null) {
        removals.put(quad, new Removal(triple, stating));
        continue;
      }
      Draft draft = homes.of(quad);
      if (draft != null && draft.problem() != null) {
        unreadable.add(draft);
      } else if (draft != null && (draft.delete(triple) || draft.deleted.contains(triple))) {
        removals.put(quad, new Removal(triple, Set.of(draft)));
      } else {
        unfound++;
      }
    }
    return removals;
  }

  private Map<Statement, Set<Draft>> deleteEverywhere(Set<Quad> quads) {
    Set<Statement> anywhere =
        quads.stream()
            .filter(quad -> quad.graph() == null)
            .map(Quad::triple)
            .collect(Collectors.toSet());
    Map<Statement, Set<Draft>> found = new HashMap<>();
    for (Draft draft : anywhere.isEmpty() ? List.<Draft>of() : drafts.all()) {
      for (Statement triple : draft.triples().filter(anywhere::contains).toList()) {
        draft.delete(triple);
        found.computeIfAbsent(triple, key -> new LinkedHashSet<>()).add(draft);
      }
    }
    return found;
  }

  /**
   * Whether some triple is missing from its subject's own document, although that could be read.
   */
  boolean missesAtHome(List<Quad> quads) {
    homes.readAhead(quads.stream());
    Map<Draft, Set<Statement>> contents = new HashMap<>();
    for (Quad quad : quads) {
      Draft home = homes.of(quad);
      if (home != null
          && home.read != null
          && home.problem() == null
          && !contents
              .computeIfAbsent(home, draft -> draft.triples().collect(Collectors.toSet()))
              .contains(quad.triple())) {
        return true;
      }
    }
    return false;
  }

  List<String> warnings() {
    return unfound == 0
        ? List.of()
        : List.of("no document that was read states " + unfound + " of the triples to delete");
  }

  List<Obstacle> obstacles() {
    return unreadable.stream()
        .map(
            draft ->
                new Obstacle(
                    draft,
                    "a document to delete from could not be read: "
                        + requireNonNull(draft.problem()).message()))
        .toList();
  }
}
