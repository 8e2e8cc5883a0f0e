package dev.podwalk.solid.internal.write;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.podwalk.internal.base.terms.TripleTerms;
import dev.podwalk.internal.base.text.Excerpt;
import dev.podwalk.internal.base.url.Urls;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Triple;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.XSD;

/**
 * Compares a document, as it was read after a write that its server accepted, with the draft.
 *
 * <p>A difference comes from the server or from a writer who was quicker than the reading. It is
 * put down to a writer if the validators show a later version, if a value has a successor that is
 * no garbled copy of it, or if the server is known to apply such a request exactly.
 */
final class ReadBack {
  enum Verdict {
    /** The change is there, or another writer has built on it. */
    APPLIED,
    /** The document is as it was before. */
    IGNORED,
    /** Only a part of the change is there. */
    DAMAGED
  }

  private final Draft draft;
  private final Map<Fingerprints.Key, List<Statement>> actual;
  private final Set<Statement> actualTriples;

  /** What the draft has and the document lacks, and the reverse. */
  private final List<Statement> lost;

  private final Map<List<Value>, List<Value>> gainedByProperty = new HashMap<>();
  private final List<Statement> notInserted;
  private final List<Statement> notDeleted;
  private final boolean isUnchanged;

  ReadBack(Draft draft, List<Statement> triples) {
    this.draft = draft;
    this.actual = Fingerprints.of(triples.stream());
    this.actualTriples = actual.values().stream().flatMap(List::stream).collect(Collectors.toSet());
    var expected = Fingerprints.of(draft.triples());
    var before = Fingerprints.of(draft.stated().stream());
    this.lost = Fingerprints.minus(expected, actual);
    List<Statement> gained = Fingerprints.minus(actual, expected);
    Set<Statement> fresh = new HashSet<>(Fingerprints.minus(actual, before));
    gained.stream()
        .filter(fresh::contains)
        .forEach(
            triple ->
                gainedByProperty
                    .computeIfAbsent(propertyOf(triple), key -> new ArrayList<>())
                    .add(triple.getObject()));
    this.isUnchanged = fresh.isEmpty() && Fingerprints.minus(before, actual).isEmpty();
    Set<Value> edited = draft.changes().flatMap(Quad::blankNodesOf).collect(Collectors.toSet());
    this.notInserted =
        lost.stream()
            .filter(
                triple ->
                    draft.inserted.contains(triple)
                        || Quad.blankNodesOf(triple).anyMatch(edited::contains))
            .toList();
    Set<Statement> surplus = new HashSet<>(gained);
    this.notDeleted =
        before.entrySet().stream()
            .filter(
                stated ->
                    actual.getOrDefault(stated.getKey(), List.of()).stream()
                        .anyMatch(surplus::contains))
            .flatMap(stated -> stated.getValue().stream())
            .filter(draft.deleted::contains)
            .toList();
  }

  /** {@code isExact} is whether the server is known to apply the request as it was sent. */
  Verdict verdict(boolean isExact) {
    if (!isExact && lostRdf12().isPresent()) {
      return Verdict.DAMAGED;
    } else if (notInserted.isEmpty() && notDeleted.isEmpty()) {
      return Verdict.APPLIED;
    } else if (notInserted.stream().anyMatch(this::isGarbled)) {
      return Verdict.DAMAGED;
    } else if (isExact) {
      return Verdict.APPLIED;
    } else if (isUnchanged) {
      return Verdict.IGNORED;
    }
    boolean superseded =
        notInserted.stream()
            .allMatch(
                triple ->
                    Quad.blankNodesOf(triple).findAny().isEmpty() && !successors(triple).isEmpty());
    return notDeleted.isEmpty() && superseded ? Verdict.APPLIED : Verdict.DAMAGED;
  }

  /** A triple with a term of RDF 1.2 that the document had and was to keep, but lacks. */
  private Optional<Statement> lostRdf12() {
    return lost.stream()
        .filter(
            triple ->
                TripleTerms.needsRdf12(triple.getObject()) && !draft.inserted.contains(triple))
        .findFirst()
        .filter(triple -> !isUnchanged);
  }

  /** Names a part of the change that is not there, or what was lost beside it. */
  String missing() {
    if (lostRdf12().isPresent()) {
      return "it has lost " + text(lostRdf12().get());
    }
    Optional<Statement> garbled = notInserted.stream().filter(this::isGarbled).findFirst();
    if (garbled.isPresent()) {
      return "it has " + text(garbled.get()) + " as " + text(successors(garbled.get()).get(0));
    }
    return notInserted.isEmpty()
        ? "it still has " + text(notDeleted.get(0))
        : "it lacks " + text(notInserted.get(0));
  }

  /** Says what the server has altered beside the change, if anything. Additions harm nothing. */
  Optional<String> alteration(boolean isExact) {
    Set<Statement> gone = new HashSet<>(lost);
    Set<Value> literals =
        actualTriples.stream().map(Statement::getObject).collect(Collectors.toSet());
    Set<Statement> superseded = new HashSet<>(notInserted);
    List<Statement> altered =
        draft
            .triples()
            .distinct()
            .filter(triple -> !isKeptByServer(triple))
            .filter(
                triple ->
                    gone.contains(triple)
                        ? !superseded.contains(triple) && (!isExact || isGarbled(triple))
                        : isRespelt(triple, literals))
            .toList();
    return altered.stream()
        .findFirst()
        .map(
            first ->
                "its server has also altered "
                    + text(first)
                    + (altered.size() == 1
                        ? ""
                        : " and " + (altered.size() - 1) + " more triples"));
  }

  /** For a triple whose meaning is there: whether its literal now has another form. */
  private boolean isRespelt(Statement triple, Set<Value> literals) {
    return triple.getObject().isLiteral()
        && (triple.getSubject().isBNode()
            ? !literals.contains(triple.getObject())
            : !actualTriples.contains(triple));
  }

  private List<Value> successors(Statement triple) {
    return gainedByProperty.getOrDefault(propertyOf(triple), List.of());
  }

  private static List<Value> propertyOf(Statement triple) {
    return triple.getSubject().isBNode()
        ? List.of(triple.getPredicate())
        : List.of(triple.getSubject(), triple.getPredicate());
  }

  private boolean isGarbled(Statement triple) {
    return successors(triple).stream()
        .anyMatch(successor -> isGarbledCopy(successor, triple.getObject()));
  }

  /**
   * Whether a term is what a careless parser makes of another, rather than what a person would
   * write.
   */
  private static boolean isGarbledCopy(Value copy, Value original) {
    String text = original.stringValue();
    if (original instanceof Triple term) {
      return !(copy instanceof Triple other) || isGarbledCopy(other.getObject(), term.getObject());
    } else if (copy.equals(original) || copy.isBNode() || original.isBNode()) {
      return false;
    } else if (copy.stringValue().equals(text)) {
      return true;
    }
    if (!(copy instanceof Literal literal && original.isLiteral())) {
      return withoutEscapes(text).equals(withoutEscapes(copy.stringValue()));
    }
    if (literal.getLabel().contains("\uFFFD")
        || literal
            .getLabel()
            .equals(new String(text.getBytes(UTF_8), StandardCharsets.ISO_8859_1))) {
      return true;
    }
    try {
      return !literal.getDatatype().equals(XSD.STRING)
          && literal.doubleValue() == ((Literal) original).doubleValue();
    } catch (IllegalArgumentException noNumber) {
      return false;
    }
  }

  private static String text(Statement triple) {
    return Stream.of(triple.getSubject(), triple.getPredicate(), triple.getObject())
        .map(ReadBack::text)
        .collect(Collectors.joining(" "));
  }

  private static String text(Value term) {
    return term.isBNode() ? "[]" : Excerpt.of(TripleText.withAbsoluteIris().term(term, true), 120);
  }

  private static String withoutEscapes(String iri) {
    try {
      return Urls.decode(iri);
    } catch (IllegalArgumentException badEscape) {
      return iri;
    }
  }

  /** A description may hold the date and size of its resource, which each write changes. */
  private boolean isKeptByServer(Statement triple) {
    String predicate = triple.getPredicate().stringValue();
    return draft.url.endsWith(".meta")
        && (predicate.equals("http://purl.org/dc/terms/modified")
            || predicate.startsWith("http://www.w3.org/ns/posix/stat#"));
  }
}
