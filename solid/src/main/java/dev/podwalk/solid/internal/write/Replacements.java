package dev.podwalk.solid.internal.write;

import dev.podwalk.InvalidQueryException;
import dev.podwalk.internal.base.url.Urls;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/**
 * Finds the deleted triples that an inserted one replaces, so that it can go where they stood.
 *
 * <p>For example, {@code <card#me> :phone "1"} is deleted from a private profile. Then {@code
 * <card#me> :phone "2"} goes there too, and so does {@code <card#me> :tel "1"}, although their
 * subject's document is the public card.
 */
final class Replacements {
  /** What an inserted triple has in common with one that it replaces, the closest first. */
  private enum Likeness {
    TRIPLE,
    SUBJECT_AND_PREDICATE,
    SUBJECT_AND_OBJECT,
    PREDICATE_AND_OBJECT,
    SUBJECT;

    Object key(Statement triple) {
      return switch (this) {
        case TRIPLE -> triple;
        case SUBJECT_AND_PREDICATE -> List.of(this, triple.getSubject(), triple.getPredicate());
        case SUBJECT_AND_OBJECT -> List.of(this, triple.getSubject(), triple.getObject());
        case PREDICATE_AND_OBJECT -> List.of(this, triple.getPredicate(), triple.getObject());
        case SUBJECT -> triple.getSubject();
      };
    }
  }

  /** A deleted triple, and the documents that stated it. */
  record Removal(Statement triple, Set<Draft> documents) {}

  /**
   * Where an inserted triple goes.
   *
   * @param isRepeated whether each of the documents had the same values for the triple's property
   */
  record Match(Set<Draft> documents, boolean isRepeated) {}

  private static final List<Likeness> OF_TWO_TERMS =
      List.of(
          Likeness.TRIPLE,
          Likeness.SUBJECT_AND_PREDICATE,
          Likeness.SUBJECT_AND_OBJECT,
          Likeness.PREDICATE_AND_OBJECT);

  private final Function<Value, @Nullable Draft> homeOf;

  /**
   * @param homeOf gives a subject's own document, or null if it has none
   */
  Replacements(Function<Value, @Nullable Draft> homeOf) {
    this.homeOf = homeOf;
  }

  /**
   * Matches the inserts and deletes of one row. There a common subject is enough, unless another
   * insert is closer to the deleted triple.
   */
  Map<Statement, Match> inRow(Collection<Statement> inserts, Collection<Removal> removals) {
    return match(inserts, removals, List.of(Likeness.values()));
  }

  /**
   * Matches inserts with the deletes of other rows or operations. There they must have two terms in
   * common.
   */
  Map<Statement, Match> across(Collection<Statement> inserts, Collection<Removal> removals) {
    return match(inserts, removals, OF_TWO_TERMS);
  }

  private Map<Statement, Match> match(
      Collection<Statement> inserts, Collection<Removal> removals, List<Likeness> likenesses) {
    Map<Statement, Match> matches = new HashMap<>();
    Set<Removal> open = new LinkedHashSet<>(removals);
    for (Likeness likeness : likenesses) {
      // A property can gain more values than it loses, so its old ones stay candidates.
      Map<Object, List<Removal>> old =
          (likeness == Likeness.SUBJECT_AND_PREDICATE ? removals : open)
              .stream().collect(Collectors.groupingBy(removal -> likeness.key(removal.triple())));
      Map<Object, List<Statement>> replacing =
          inserts.stream()
              .filter(triple -> !matches.containsKey(triple))
              .filter(triple -> old.containsKey(likeness.key(triple)))
              .distinct()
              .collect(Collectors.groupingBy(likeness::key));
      replacing.forEach(
          (key, triples) -> {
            List<Removal> all = old.getOrDefault(key, List.of());
            List<Removal> unmatched = all.stream().filter(open::contains).toList();
            matches.putAll(place(likeness, triples, unmatched.isEmpty() ? all : unmatched));
            all.forEach(open::remove);
          });
    }
    return matches;
  }

  private Map<Statement, Match> place(
      Likeness likeness, List<Statement> triples, List<Removal> replaced) {
    Set<Draft> documents = new LinkedHashSet<>();
    boolean movesHome = false;
    for (Removal removal : replaced) {
      Draft home =
          likeness == Likeness.PREDICATE_AND_OBJECT
              ? homeOf.apply(removal.triple().getSubject())
              : null;
      movesHome |= home != null && removal.documents().contains(home);
      removal.documents().stream().filter(draft -> !draft.equals(home)).forEach(documents::add);
    }
    Statement first = triples.get(0);
    if (likeness == Likeness.SUBJECT
        || (likeness == Likeness.SUBJECT_AND_PREDICATE && triples.size() > 1)) {
      // It is not known which new value replaces which old one. So the new ones go only to
      // documents that had all the old ones.
      replaced.forEach(removal -> documents.retainAll(removal.documents()));
      if (documents.isEmpty()) {
        throw ambiguous(first, replaced);
      }
    }
    Draft own = likeness == Likeness.SUBJECT ? homeOf.apply(first.getSubject()) : null;
    if (own != null && documents.contains(own)) {
      // A document that only repeated the old triple, such as an index, does not get a different
      // one.
      documents.retainAll(Set.of(own));
    }
    boolean isRepeated =
        likeness == Likeness.SUBJECT_AND_PREDICATE
            && replaced.stream().allMatch(removal -> removal.documents().equals(documents));
    Map<Statement, Match> matches = new HashMap<>();
    for (Statement triple : triples) {
      Set<Draft> places = documents;
      if (movesHome && triple.getSubject().isBNode()) {
        continue;
      } else if (movesHome) {
        // What stood in the old subject's own document goes to that of the new subject.
        Draft home = homeOf.apply(triple.getSubject());
        places = new LinkedHashSet<>(documents);
        places.addAll(home == null ? documentsOf(replaced) : List.of(home));
      }
      matches.put(triple, new Match(places, isRepeated));
    }
    return matches;
  }

  /**
   * Has the triples about a new node follow the replaced value that names it, as those about {@code
   * <card#tel>} follow {@code <card#me> :phone <card#tel>} into a private profile.
   */
  void followValues(List<Statement> inserts, Map<Statement, Match> matches) {
    if (matches.isEmpty() || inserts.stream().allMatch(matches::containsKey)) {
      return;
    }
    Map<Value, List<Statement>> about =
        inserts.stream().collect(Collectors.groupingBy(Statement::getSubject));
    List<Statement> placed =
        new ArrayList<>(inserts.stream().filter(matches::containsKey).toList());
    for (int i = 0; i < placed.size(); i++) {
      Statement link = placed.get(i);
      Match match = matches.get(link);
      List<Statement> details = about.get(link.getObject());
      if (match != null && details != null && isPartOfSubject(link)) {
        Draft home = homeOf.apply(link.getSubject());
        if (home == null || !match.documents().contains(home)) {
          details.stream()
              .filter(detail -> matches.putIfAbsent(detail, match) == null)
              .forEach(placed::add);
        }
      }
    }
  }

  private static boolean isPartOfSubject(Statement link) {
    String object = link.getObject().stringValue();
    return !link.getObject().equals(link.getSubject())
        && (!Urls.isHttp(object) || Urls.sameDocument(object, link.getSubject().stringValue()));
  }

  private static List<Draft> documentsOf(List<Removal> removals) {
    return removals.stream().flatMap(removal -> removal.documents().stream()).distinct().toList();
  }

  private static InvalidQueryException ambiguous(Statement triple, List<Removal> replaced) {
    return new InvalidQueryException(
        "nothing was written: the values that <%s> <%s> replaces belong to several documents: %s. Say where each new one goes with GRAPH <document> { ... }"
            .formatted(
                triple.getSubject(), triple.getPredicate(), Obstacle.list(documentsOf(replaced))));
  }
}
