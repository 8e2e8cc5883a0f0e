package dev.podwalk.internal.source.demand;

import dev.podwalk.internal.sparql.algebra.ParsedQuery;
import java.util.Set;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Triple;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/**
 * Asks for documents for each key of a set, on behalf of one pattern.
 *
 * @param kind which documents of a key are meant
 * @param predicate the pattern's predicate; null if it is a variable or does not matter
 * @param classes the classes of the pattern's subject; empty if they are not known
 */
record DocumentNeed(Kind kind, KeySet keys, @Nullable Value predicate, Set<Value> classes) {
  /** One for each method of {@link DocumentSubscriber}. */
  enum Kind {
    ABOUT,
    GRAPH,
    AROUND,
    WITHIN,
    INSTANCES
  }

  static DocumentNeed of(Kind kind, KeySet keys) {
    return new DocumentNeed(kind, keys, null, Set.of());
  }

  DocumentNeed withKeys(KeySet other) {
    return new DocumentNeed(kind, other, predicate, classes);
  }

  void tell(DocumentSubscriber subscriber, @Nullable Value key) {
    if (key instanceof Triple term) {
      // A triple term has no document, but what is said of it may stand around its nodes.
      if (kind == Kind.AROUND) {
        ParsedQuery.resourcesIn(term).forEach(node -> tell(subscriber, node));
      }
    } else if (kind == Kind.ABOUT && key instanceof Resource subject) {
      subscriber.wantAbout(subject, predicate);
    } else if (key instanceof IRI iri) {
      switch (kind) {
        case ABOUT, GRAPH -> subscriber.wantGraph(iri.stringValue());
        case AROUND -> subscriber.wantAround(iri.stringValue(), predicate, classes);
        case WITHIN -> subscriber.wantWithin(iri.stringValue());
        case INSTANCES -> subscriber.wantInstances(iri.stringValue(), classes);
      }
    }
  }
}
