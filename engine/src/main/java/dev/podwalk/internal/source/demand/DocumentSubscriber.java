package dev.podwalk.internal.source.demand;

import java.util.Set;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/** Hears which documents a query needs. */
public interface DocumentSubscriber {
  /**
   * Asks for the triples that have a key as their subject.
   *
   * @param predicate null if any is needed
   */
  void wantAbout(Resource subject, @Nullable Value predicate);

  /** Asks for the document that an IRI names as a graph. */
  void wantGraph(String iri);

  /**
   * Asks for the triples that have a key as their object.
   *
   * @param classes the classes of their subjects; empty if they are not known
   */
  void wantAround(String iri, @Nullable Value predicate, Set<Value> classes);

  /** Some pattern has no keys, and is to be searched for in this document or container. */
  void wantWithin(String iri);

  /**
   * Some pattern has no keys, but its subject has one of these classes. Instances are to be
   * searched for in this IRI's pod.
   */
  void wantInstances(String iri, Set<Value> classes);
}
