package dev.podwalk.solid.internal;

import static java.util.Objects.requireNonNull;

import dev.podwalk.Document;
import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.source.demand.Classes;
import dev.podwalk.internal.source.traversal.Edge;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.model.vocabulary.FOAF;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.jspecify.annotations.Nullable;

/** Reads the links of Solid's conventions out of one document, except a container's members. */
final class StatedEdges {
  static final String FOR_CLASS = LinkRule.SOLID + "forClass";
  private static final String MESSAGE = "http://www.w3.org/2005/01/wf/flow#message";

  /** A subject described in these namespaces is an agent, whose seeAlso is always followed. */
  private static final List<String> OF_AGENTS =
      List.of(FOAF.NAMESPACE, LinkRule.SOLID, "http://www.w3.org/ns/pim/space#");

  private final Document document;
  private final List<Edge> edges = new ArrayList<>();
  private @Nullable Map<Resource, Set<Value>> stated;
  private @Nullable Map<Resource, List<Value>> registered;
  private @Nullable Set<Value> pruned;

  private StatedEdges(Document document) {
    this.document = document;
  }

  /**
   * Returns a list that may be added to.
   *
   * @param loggedIn whether the user's credentials go to a URL
   */
  static List<Edge> in(
      Document document,
      Classes classes,
      TreeFilters filters,
      boolean sameAs,
      Predicate<String> loggedIn) {
    var reader = new StatedEdges(document);
    for (Statement triple : document.triples()) {
      LinkRule rule = LinkRule.of(triple.getPredicate());
      if (rule != null && triple.getObject().isIRI() && (sameAs || rule != LinkRule.SAME_AS)) {
        reader.add(rule, triple, classes, filters, loggedIn);
      }
    }
    reader.addFolder();
    return reader.edges;
  }

  private void add(
      LinkRule rule,
      Statement triple,
      Classes classes,
      TreeFilters filters,
      Predicate<String> loggedIn) {
    String subject = triple.getSubject().stringValue();
    String target = triple.getObject().stringValue();
    switch (rule.role) {
      case MEMBER -> {}
      case REGISTRATION ->
          classesOf(triple.getSubject()).stream()
              .filter(classes::couldUse)
              .forEach(type -> edges.add(rule.registration(subject, target, type)));
      case PAGE -> {
        pruned = pruned == null ? filters.prunedNodes(document) : pruned;
        edges.add(
            pruned.contains(triple.getObject())
                ? Edge.leftOut(subject, target, TreeFilters.RULED_OUT)
                : rule.edge(subject, target, statedOf(triple.getSubject())));
      }
      case PART -> edges.add(rule.edge(subject, target, statedOf(triple.getSubject())));
      case PROFILE -> {
        Set<Value> known = statedOf(triple.getSubject());
        // Other people's preferences are private, so they are tried only for a missing predicate.
        boolean always =
            rule == LinkRule.PREFERENCES
                ? loggedIn.test(target)
                : rule != LinkRule.SEE_ALSO || isAgent(known);
        edges.add(rule.edge(subject, target, always ? Set.of() : known));
      }
      case TYPE_INDEX, REGISTRY, OTHER -> edges.add(rule.edge(subject, target));
    }
  }

  private static boolean isAgent(Set<Value> known) {
    return known.stream()
        .map(Value::stringValue)
        .anyMatch(
            term ->
                term.endsWith("schema.org/Person")
                    || OF_AGENTS.stream().anyMatch(term::startsWith));
  }

  /**
   * SolidOS keeps a chat, an address book or a contact as a folder, and calls it {@code
   * index.ttl#this}.
   */
  private void addFolder() {
    if (document.url().endsWith("/index.ttl")) {
      String thing = document.url() + "#this";
      Set<Value> known = new HashSet<>(statedOf(SimpleValueFactory.getInstance().createIRI(thing)));
      if (!known.isEmpty() || document.triples().isEmpty()) {
        // The folder may hold more messages, even if the index states some.
        known.removeIf(predicate -> predicate.stringValue().equals(MESSAGE));
        edges.add(LinkRule.FOLDER.edge(thing, requireNonNull(Urls.parent(document.url())), known));
      }
    }
  }

  /** The predicates and classes that the document gives a subject. */
  private Set<Value> statedOf(Resource subject) {
    if (stated == null) {
      stated = new HashMap<>();
      for (Statement triple : document.triples()) {
        Set<Value> terms = stated.computeIfAbsent(triple.getSubject(), key -> new HashSet<>());
        terms.add(triple.getPredicate());
        if (triple.getPredicate().equals(RDF.TYPE)) {
          terms.add(triple.getObject());
        }
      }
    }
    return stated.getOrDefault(subject, Set.of());
  }

  private List<Value> classesOf(Resource registration) {
    if (registered == null) {
      registered =
          document.triples().stream()
              .filter(triple -> triple.getPredicate().stringValue().equals(FOR_CLASS))
              .collect(
                  Collectors.groupingBy(
                      Statement::getSubject,
                      Collectors.mapping(Statement::getObject, Collectors.toList())));
    }
    return registered.getOrDefault(registration, List.of());
  }
}
