package dev.podwalk.solid.internal;

import dev.podwalk.internal.source.traversal.Edge;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/**
 * The predicates by which pods link their parts. A new kind of link needs only a constant here, if
 * one of the roles fits it.
 */
enum LinkRule {
  STORAGE("pim:storage", Role.OTHER, Edge.Kind.STORAGE, "http://www.w3.org/ns/pim/space#storage"),
  CONTAINS("ldp:contains", Role.MEMBER, Edge.Kind.DOCUMENT, "http://www.w3.org/ns/ldp#contains"),
  ITEMS("lws:items", Role.MEMBER, Edge.Kind.DOCUMENT, "https://www.w3.org/ns/lws#items"),
  NEXT_PAGE("Link: rel=next", Role.PAGE, Edge.Kind.DOCUMENT),
  TREE_PAGE(
      "tree:node",
      Role.PAGE,
      Edge.Kind.DOCUMENT,
      PageVocabulary.TREE + "view",
      PageVocabulary.TREE + "node"),
  HYDRA_PAGE(
      "hydra:next",
      Role.PAGE,
      Edge.Kind.DOCUMENT,
      PageVocabulary.HYDRA + "view",
      PageVocabulary.HYDRA + "first",
      PageVocabulary.HYDRA + "next",
      PageVocabulary.HYDRA + "nextPage"),
  ACTIVITY_PAGE(
      "as:next",
      Role.PAGE,
      Edge.Kind.DOCUMENT,
      PageVocabulary.ACTIVITY_STREAMS + "first",
      PageVocabulary.ACTIVITY_STREAMS + "next"),
  FOLDER("folder of index.ttl", Role.PART, Edge.Kind.DOCUMENT),
  BOOK_INDEX(
      "vcard:nameEmailIndex",
      Role.PART,
      Edge.Kind.DOCUMENT,
      LinkRule.VCARD + "nameEmailIndex",
      LinkRule.VCARD + "groupIndex"),
  SEE_ALSO(
      "rdfs:seeAlso",
      Role.PROFILE,
      Edge.Kind.DOCUMENT,
      "http://www.w3.org/2000/01/rdf-schema#seeAlso"),
  PRIMARY_TOPIC_OF(
      "foaf:isPrimaryTopicOf",
      Role.PROFILE,
      Edge.Kind.DOCUMENT,
      "http://xmlns.com/foaf/0.1/isPrimaryTopicOf"),
  SAME_AS("owl:sameAs", Role.PROFILE, Edge.Kind.DOCUMENT, "http://www.w3.org/2002/07/owl#sameAs"),
  PREFERENCES(
      "pim:preferencesFile",
      Role.PROFILE,
      Edge.Kind.DOCUMENT,
      "http://www.w3.org/ns/pim/space#preferencesFile"),
  PUBLIC_INDEX(
      "solid:publicTypeIndex",
      Role.TYPE_INDEX,
      Edge.Kind.DOCUMENT,
      LinkRule.SOLID + "publicTypeIndex"),
  PRIVATE_INDEX(
      "solid:privateTypeIndex",
      Role.TYPE_INDEX,
      Edge.Kind.DOCUMENT,
      LinkRule.SOLID + "privateTypeIndex"),
  INSTANCE("solid:instance", Role.REGISTRATION, Edge.Kind.DOCUMENT, LinkRule.SOLID + "instance"),
  INSTANCE_CONTAINER(
      "solid:instanceContainer",
      Role.REGISTRATION,
      Edge.Kind.CONTAINER,
      LinkRule.SOLID + "instanceContainer"),
  REGISTRY_SET(
      "interop:hasRegistrySet",
      Role.REGISTRY,
      Edge.Kind.DOCUMENT,
      LinkRule.INTEROP + "hasRegistrySet"),
  DATA_REGISTRY(
      "interop:hasDataRegistry",
      Role.REGISTRY,
      Edge.Kind.DOCUMENT,
      LinkRule.INTEROP + "hasDataRegistry"),
  DATA_REGISTRATION(
      "interop:hasDataRegistration",
      Role.REGISTRY,
      Edge.Kind.CONTAINER,
      LinkRule.INTEROP + "hasDataRegistration");

  /**
   * What the target of a link is to its subject. The role decides when guided traversal and a sync
   * follow the link.
   */
  enum Role {
    MEMBER,
    PAGE,
    /** Where an app keeps the rest of a thing, such as the messages of a chat. */
    PART,
    /** A document that says more about the subject, such as an extended profile. */
    PROFILE,
    TYPE_INDEX,
    REGISTRATION,
    /**
     * A step from an agent to its data under Solid Application Interoperability. That registers
     * data by shape tree, so any registration may hold any class.
     */
    REGISTRY,
    OTHER
  }

  static final String SOLID = "http://www.w3.org/ns/solid/terms#";
  static final String INTEROP = "http://www.w3.org/ns/solid/interop#";
  static final String VCARD = "http://www.w3.org/2006/vcard/ns#";

  private static final Map<String, LinkRule> BY_PREDICATE = new HashMap<>();
  private static final Map<String, Role> ROLES_BY_LABEL = new HashMap<>();

  static {
    for (LinkRule rule : values()) {
      rule.predicates.forEach(predicate -> BY_PREDICATE.put(predicate, rule));
      ROLES_BY_LABEL.put(rule.label, rule.role);
    }
  }

  final Role role;

  private final String label;
  private final Edge.Kind kind;

  @SuppressWarnings("ImmutableEnumChecker") // Made by List.of.
  private final List<String> predicates;

  LinkRule(String label, Role role, Edge.Kind kind, String... predicates) {
    this.label = label;
    this.role = role;
    this.kind = kind;
    this.predicates = List.of(predicates);
  }

  static @Nullable LinkRule of(IRI predicate) {
    return BY_PREDICATE.get(predicate.stringValue());
  }

  static Role roleOf(Edge edge) {
    return ROLES_BY_LABEL.getOrDefault(edge.rule(), Role.OTHER);
  }

  Edge edge(String subject, String target) {
    return edge(subject, target, Set.of());
  }

  Edge edge(String subject, String target, Set<Value> stated) {
    return new Edge(subject, target, label, kind, null, stated);
  }

  Edge registration(String subject, String target, Value type) {
    return new Edge(subject, target, label, kind, type, Set.of());
  }

  Edge edgeToMedia(String subject, String target) {
    return new Edge(subject, target, label, Edge.Kind.MEDIA, null, Set.of());
  }

  boolean made(Edge edge) {
    return edge.rule().equals(label);
  }
}
