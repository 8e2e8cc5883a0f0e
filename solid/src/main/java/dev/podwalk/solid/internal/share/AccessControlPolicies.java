package dev.podwalk.solid.internal.share;

import dev.podwalk.RequestException;
import dev.podwalk.internal.web.http.Head;
import dev.podwalk.solid.internal.write.Editor;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.model.vocabulary.FOAF;
import org.eclipse.rdf4j.model.vocabulary.RDF;

/**
 * Permissions under Access Control Policies. A resource's own policies add to those that the
 * containers above it have for their members, so nothing is copied, and what is inherited can be
 * withdrawn only where it was given.
 */
final class AccessControlPolicies implements Permissions {
  private static final IRI ACCESS_CONTROL = acp("accessControl");
  private static final IRI MEMBER_ACCESS_CONTROL = acp("memberAccessControl");
  private static final IRI APPLY = acp("apply");
  private static final IRI ALLOW = acp("allow");
  private static final IRI DENY = acp("deny");
  private static final IRI ANY_OF = acp("anyOf");
  private static final IRI ALL_OF = acp("allOf");
  private static final IRI AGENT = acp("agent");
  private static final IRI PUBLIC = acp("PublicAgent");

  private final Editor editor;
  private final Head resource;
  private final Rules own;

  AccessControlPolicies(Editor editor, Head resource, Rules own) {
    this.editor = editor;
    this.resource = resource;
    this.own = own;
  }

  private static IRI acp(String name) {
    return Values.iri(Rules.ACP, name);
  }

  @Override
  public Map<IRI, Set<IRI>> list() {
    Map<IRI, Set<IRI>> allowed = new HashMap<>();
    Map<IRI, Set<IRI>> denied = new HashMap<>();
    collect(own, ACCESS_CONTROL, ALLOW, allowed);
    collect(own, ACCESS_CONTROL, DENY, denied);
    for (Rules container : Rules.above(editor, resource).toList()) {
      collect(container, MEMBER_ACCESS_CONTROL, ALLOW, allowed);
      collect(container, MEMBER_ACCESS_CONTROL, DENY, denied);
    }
    allowed.forEach((agent, modes) -> modes.removeAll(denied.getOrDefault(agent, Set.of())));
    allowed.values().removeIf(Set::isEmpty);
    return allowed;
  }

  private static void collect(Rules rules, IRI scope, IRI effect, Map<IRI, Set<IRI>> modes) {
    for (Resource policy : policies(rules, scope)) {
      for (Resource matcher : matchers(rules, policy)) {
        rules
            .iris(matcher, AGENT)
            .forEach(
                agent ->
                    modes
                        .computeIfAbsent(
                            agent.equals(PUBLIC) ? FOAF.AGENT : agent, key -> new HashSet<>())
                        .addAll(rules.iris(policy, effect)));
      }
    }
  }

  private static List<Resource> policies(Rules rules, IRI scope) {
    return List.copyOf(rules.graph.filter(null, scope, null).subjects()).stream()
        .flatMap(root -> rules.nodes(root, scope).stream())
        .flatMap(control -> rules.nodes(control, APPLY).stream())
        .toList();
  }

  private static List<Resource> matchers(Rules rules, Resource policy) {
    return Stream.of(ANY_OF, ALL_OF).flatMap(kind -> rules.nodes(policy, kind).stream()).toList();
  }

  @Override
  public void give(IRI agent, Set<IRI> modes) {
    remove(agent);
    Resource root = root();
    IRI control = own.nameFor("shared", agent);
    IRI policy = own.nameFor("policy", agent);
    IRI matcher = own.nameFor("matcher", agent);
    own.graph.add(root, ACCESS_CONTROL, control);
    if (own.isOfContainer()) {
      own.graph.add(root, MEMBER_ACCESS_CONTROL, control);
    }
    own.graph.add(control, RDF.TYPE, acp("AccessControl"));
    own.graph.add(control, APPLY, policy);
    own.graph.add(policy, RDF.TYPE, acp("Policy"));
    modes.forEach(mode -> own.graph.add(policy, ALLOW, mode));
    own.graph.add(policy, ANY_OF, matcher);
    own.graph.add(matcher, RDF.TYPE, acp("Matcher"));
    own.graph.add(matcher, AGENT, nameOf(agent));
    if (!Collections.disjoint(ownModes(agent, DENY), modes)) {
      throw new RequestException(
          "a policy in " + own.url + " denies that to " + agent + ". Remove it first", own.url, 0);
    }
    own.save();
  }

  private Set<IRI> ownModes(IRI agent, IRI effect) {
    Map<IRI, Set<IRI>> modes = new HashMap<>();
    collect(own, ACCESS_CONTROL, effect, modes);
    return modes.getOrDefault(agent, Set.of());
  }

  /** The node that ties the document to its resource; made if there is none. */
  private Resource root() {
    Resource root =
        Stream.concat(
                own.pointingAtResource(acp("resource")).stream(),
                own.graph.filter(null, RDF.TYPE, acp("AccessControlResource")).subjects().stream())
            .findFirst()
            .orElse(null);
    if (root == null) {
      root = Rules.iri(own.url + "#root");
      own.graph.add(root, RDF.TYPE, acp("AccessControlResource"));
      own.graph.add(root, acp("resource"), Rules.iri(own.resource));
    }
    return root;
  }

  @Override
  public void withdraw(IRI agent) {
    if (list().getOrDefault(agent, Set.of()).contains(Rules.CONTROL)) {
      throw own.hasControl(agent);
    }
    for (Rules container : Rules.above(editor, resource).toList()) {
      Map<IRI, Set<IRI>> inherited = new HashMap<>();
      collect(container, MEMBER_ACCESS_CONTROL, ALLOW, inherited);
      if (!inherited.getOrDefault(agent, Set.of()).isEmpty()) {
        throw new RequestException(
            agent
                + " has access to "
                + own.resource
                + " through "
                + container.resource
                + ", so nothing was changed. Withdraw it there",
            own.url,
            0);
      }
    }
    remove(agent);
    if (!ownModes(agent, ALLOW).isEmpty()) {
      throw new RequestException(
          agent
              + " is named by a matcher that other policies use too, so nothing was changed. Update "
              + own.url,
          own.url,
          0);
    } else if (own.exists) {
      own.save();
    }
  }

  private void remove(IRI agent) {
    for (String part : List.of("shared", "policy", "matcher")) {
      own.graph.remove(own.nameFor(part, agent), null, null);
      own.graph.remove(null, null, own.nameFor(part, agent));
    }
    Stream.of(ACCESS_CONTROL, MEMBER_ACCESS_CONTROL)
        .flatMap(scope -> policies(own, scope).stream())
        .flatMap(policy -> matchers(own, policy).stream())
        .filter(this::onlyAllows)
        .toList()
        .forEach(
            matcher -> {
              // A matcher without agents would match anyone with its client or issuer, and an empty
              // one matches nobody.
              if (own.graph.remove(matcher, AGENT, nameOf(agent))
                  && !own.graph.contains(matcher, AGENT, null)) {
                Stream.of("client", "issuer", "vc")
                    .forEach(other -> own.graph.remove(matcher, acp(other), null));
              }
            });
  }

  /** Whether taking an agent out of a matcher can only take access away, and never Control. */
  private boolean onlyAllows(Resource matcher) {
    return own.graph.filter(null, null, matcher).stream()
        .allMatch(
            use ->
                !use.getPredicate().equals(acp("noneOf"))
                    && !own.graph.contains(use.getSubject(), DENY, null)
                    && !own.graph.contains(use.getSubject(), ALLOW, Rules.CONTROL));
  }

  private static IRI nameOf(IRI agent) {
    return agent.equals(FOAF.AGENT) ? PUBLIC : agent;
  }
}
