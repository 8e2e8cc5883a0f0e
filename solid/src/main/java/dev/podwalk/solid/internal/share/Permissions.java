package dev.podwalk.solid.internal.share;

import java.util.Map;
import java.util.Set;
import org.eclipse.rdf4j.model.IRI;

/**
 * The access to one resource, in one of the two languages of rules. An agent is a WebID, or {@code
 * foaf:Agent} for the public, and a mode is an IRI such as {@code acl:Read}.
 */
interface Permissions {
  /** The modes that each agent or group is given by name, here or by a container above. */
  Map<IRI, Set<IRI>> list();

  /** Replaces what an agent is given at this resource. What it inherits stays. */
  void give(IRI agent, Set<IRI> modes);

  /** Takes all that an agent is given by name. */
  void withdraw(IRI agent);
}
