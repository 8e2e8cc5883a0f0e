package dev.podwalk.internal.source.traversal;

import java.util.Set;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/**
 * A link that belongs to the layout of a pod, such as a container's member or a profile's storage.
 * Unlike other links, it need not match a pattern of the query.
 *
 * @param subject the thing that the link is about: an IRI, or the label of a blank node
 * @param rule the name under which it is reported; for one that is left out, the reason
 * @param type the class whose instances it leads to, if it is a registration
 * @param stated the predicates and classes that the linking document gives the subject, if the
 *     target need be read only when a query asks for others
 */
public record Edge(
    String subject,
    String target,
    String rule,
    Kind kind,
    @Nullable Value type,
    Set<Value> stated) {
  /** What the frontier must know about the target. */
  public enum Kind {
    DOCUMENT,
    /** If its name lacks the final slash and is not found, the name with it is tried. */
    CONTAINER,
    /** A container that may hold statistics for all below it. */
    STORAGE,
    /** Known to be a photo, a video or the like, so it is not requested at all. */
    MEDIA,
    /** Not followed. It counts as skipped, unless another link leads there. */
    LEFT_OUT
  }

  public static Edge leftOut(String subject, String target, String reason) {
    return new Edge(subject, target, reason, Kind.LEFT_OUT, null, Set.of());
  }

  public boolean leadsToData() {
    return kind != Kind.MEDIA && kind != Kind.LEFT_OUT;
  }
}
