package dev.podwalk.solid.internal;

import java.util.Set;
import org.eclipse.rdf4j.model.Value;

/** The vocabularies of collections that come in pages. */
final class PageVocabulary {
  static final String TREE = "https://w3id.org/tree#";
  static final String HYDRA = "http://www.w3.org/ns/hydra/core#";
  static final String ACTIVITY_STREAMS = "https://www.w3.org/ns/activitystreams#";

  private static final Set<String> MEMBERSHIP =
      Set.of(
          TREE + "member",
          HYDRA + "member",
          ACTIVITY_STREAMS + "items",
          ACTIVITY_STREAMS + "orderedItems",
          "http://www.w3.org/ns/ldp#contains",
          "https://www.w3.org/ns/lws#items");

  private PageVocabulary() {}

  static boolean isTreeMember(Value predicate) {
    return predicate.stringValue().equals(TREE + "member");
  }

  /** Whether any page may add values for a predicate, however many the first has. */
  static boolean listsMembers(Value predicate) {
    return MEMBERSHIP.contains(predicate.stringValue());
  }
}
