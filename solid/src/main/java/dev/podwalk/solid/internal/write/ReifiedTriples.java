package dev.podwalk.solid.internal.write;

import dev.podwalk.internal.base.terms.TripleTerms;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Triple;
import org.jspecify.annotations.Nullable;

/**
 * Finds the document for an annotation whose reifier is a blank node. It repeats the triple that it
 * is about, so that of a triple in a private document must stay there.
 */
final class ReifiedTriples {

  private final Set<Quad> inserts;
  private final Drafts drafts;
  private final NamedDocuments homes;
  private @Nullable Map<Statement, Set<Draft>> stating;

  ReifiedTriples(Set<Quad> inserts, Drafts drafts, NamedDocuments homes) {
    this.inserts = inserts;
    this.drafts = drafts;
    this.homes = homes;
  }

  /** Whether triples that blank nodes join reify a triple, and no subject or graph places them. */
  static boolean isAnnotation(List<Quad> group) {
    return group.stream().allMatch(quad -> quad.home() == null)
        && reifiedIn(group).findAny().isPresent();
  }

  /**
   * To be called once all other triples are placed. More than one document means that it is
   * unclear.
   */
  Set<Draft> documentsFor(List<Quad> annotation) {
    Set<Draft> documents = new HashSet<>();
    for (Statement triple : reifiedIn(annotation).toList()) {
      Set<Draft> found = stating().getOrDefault(triple, Set.of());
      Draft home = found.size() == 1 ? null : homes.ofSubject(triple.getSubject());
      documents.addAll(
          home != null && (found.isEmpty() || found.contains(home)) ? Set.of(home) : found);
    }
    return documents;
  }

  /** The documents that state each reified triple, or did so before the update. */
  private Map<Statement, Set<Draft>> stating() {
    if (stating == null) {
      Set<Statement> sought = reifiedIn(inserts).collect(Collectors.toSet());
      Map<Statement, Set<Draft>> found = new HashMap<>();
      for (Draft draft : drafts.all()) {
        Stream.concat(draft.triples(), draft.deleted.stream())
            .filter(sought::contains)
            .forEach(triple -> found.computeIfAbsent(triple, key -> new HashSet<>()).add(draft));
      }
      stating = found;
    }
    return stating;
  }

  private static Stream<Statement> reifiedIn(Collection<Quad> quads) {
    return quads.stream()
        .map(Quad::triple)
        .filter(
            triple ->
                triple.getObject().isTriple() && triple.getPredicate().equals(TripleTerms.REIFIES))
        .map(triple -> TripleTerms.asStatement((Triple) triple.getObject()));
  }
}
