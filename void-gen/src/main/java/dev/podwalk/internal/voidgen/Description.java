package dev.podwalk.internal.voidgen;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.podwalk.internal.base.terms.TermSyntax;
import java.math.BigInteger;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.VOID;

/**
 * The VoID description of one pod, as its triples are added. A triple counts as often as it is
 * stated, as in SolidBench's descriptions: that is how often a client will read it.
 */
public final class Description {
  /** What a description says of its dataset, and so what a new one replaces. */
  private static final Set<IRI> PREDICATES =
      Set.of(
          VOID.URI_SPACE,
          VOID.TRIPLES,
          VOID.CLASSES,
          VOID.PROPERTIES,
          VOID.DISTINCT_SUBJECTS,
          VOID.DISTINCT_OBJECTS,
          VOID.VOCABULARY,
          VOID.PROPERTY_PARTITION,
          VOID.CLASS_PARTITION);

  private static final class Counter {
    final Set<Value> subjects = new HashSet<>();
    final Set<Value> objects = new HashSet<>();
    long triples;

    void add(Statement triple) {
      subjects.add(triple.getSubject());
      objects.add(triple.getObject());
      triples++;
    }
  }

  private final IRI dataset;
  private final Counter whole = new Counter();
  private final Map<String, Counter> properties = new TreeMap<>();
  private final Map<String, Set<Value>> classes = new TreeMap<>();

  public Description(String podUrl) {
    this.dataset = iri(podUrl);
  }

  public void add(List<Statement> triples) {
    for (Statement triple : triples) {
      whole.add(triple);
      properties
          .computeIfAbsent(triple.getPredicate().stringValue(), key -> new Counter())
          .add(triple);
      if (triple.getPredicate().equals(RDF.TYPE) && triple.getObject().isIRI()) {
        classes
            .computeIfAbsent(triple.getObject().stringValue(), key -> new HashSet<>())
            .add(triple.getSubject());
      }
    }
  }

  /** Picks out, among some triples, those of an earlier description of a pod. */
  static Predicate<Statement> earlier(String podUrl, List<Statement> triples) {
    IRI pod = iri(podUrl);
    Set<Value> partitions =
        triples.stream()
            .filter(
                triple ->
                    triple.getSubject().equals(pod)
                        && (triple.getPredicate().equals(VOID.PROPERTY_PARTITION)
                            || triple.getPredicate().equals(VOID.CLASS_PARTITION)))
            .map(Statement::getObject)
            .collect(Collectors.toSet());
    return triple ->
        partitions.contains(triple.getSubject())
            || (triple.getSubject().equals(pod)
                && (PREDICATES.contains(triple.getPredicate())
                    || triple.getObject().equals(VOID.DATASET)));
  }

  /** N-Triples, the same for the same data. */
  public String text() {
    var text =
        new StringBuilder(
            line(dataset, RDF.TYPE, VOID.DATASET)
                + line(dataset, VOID.URI_SPACE, Values.literal(dataset.stringValue())));
    text.append(counts(dataset, whole))
        .append(count(dataset, VOID.PROPERTIES, properties.size()))
        .append(count(dataset, VOID.CLASSES, classes.size()));
    Stream.concat(properties.keySet().stream(), classes.keySet().stream())
        .map(Description::vocabulary)
        .distinct()
        .sorted()
        .forEach(vocabulary -> text.append(line(dataset, VOID.VOCABULARY, iri(vocabulary))));
    properties.forEach(
        (property, counter) -> {
          IRI partition = partition("property", property);
          text.append(line(dataset, VOID.PROPERTY_PARTITION, partition))
              .append(line(partition, RDF.TYPE, VOID.DATASET))
              .append(line(partition, VOID.PROPERTY, iri(property)))
              .append(counts(partition, counter));
        });
    classes.forEach(
        (type, entities) -> {
          IRI partition = partition("class", type);
          text.append(line(dataset, VOID.CLASS_PARTITION, partition))
              .append(line(partition, RDF.TYPE, VOID.DATASET))
              .append(line(partition, VOID.CLASS, iri(type)))
              .append(count(partition, VOID.ENTITIES, entities.size()));
        });
    return text.toString();
  }

  /** As VoID says: without the local name and a final hash, but with a final slash. */
  private static String vocabulary(String term) {
    int hash = term.indexOf('#');
    return hash >= 0
        ? term.substring(0, hash)
        : term.substring(0, Math.max(term.lastIndexOf('/'), term.lastIndexOf(':')) + 1);
  }

  private IRI partition(String kind, String term) {
    return iri(
        dataset
            + "#"
            + kind
            + "-"
            + UUID.nameUUIDFromBytes(term.getBytes(UTF_8)).toString().substring(0, 13));
  }

  private static String counts(IRI subject, Counter counter) {
    return count(subject, VOID.TRIPLES, counter.triples)
        + count(subject, VOID.DISTINCT_SUBJECTS, counter.subjects.size())
        + count(subject, VOID.DISTINCT_OBJECTS, counter.objects.size());
  }

  private static String count(IRI subject, IRI predicate, long count) {
    return line(subject, predicate, Values.literal(BigInteger.valueOf(count)));
  }

  static String line(Value subject, Value predicate, Value object) {
    return Stream.of(subject, predicate, object)
        .map(TermSyntax::of)
        .collect(joining(" ", "", " .\n"));
  }

  private static IRI iri(String text) {
    return SimpleValueFactory.getInstance().createIRI(text);
  }
}
