package dev.podwalk.solid.internal.share;

import dev.podwalk.internal.source.traversal.Edge;
import dev.podwalk.internal.web.http.Head;
import dev.podwalk.solid.internal.Containers;
import dev.podwalk.solid.internal.write.Editor;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.eclipse.rdf4j.model.BNode;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.model.vocabulary.FOAF;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.RDFS;

/**
 * Permissions under Web Access Control. There a resource's own list replaces all that it inherited,
 * so a first list starts with copies of the inherited rules. Their names begin with {@code
 * inherited-}, by which a later change to the container finds them and keeps them in step.
 */
final class WebAccessControl implements Permissions {
  private static final IRI AUTHORIZATION = Values.iri(Rules.ACL, "Authorization");
  private static final IRI ACCESS_TO = Values.iri(Rules.ACL, "accessTo");
  private static final IRI DEFAULT = Values.iri(Rules.ACL, "default");
  private static final IRI MODE = Values.iri(Rules.ACL, "mode");
  private static final IRI AGENT = Values.iri(Rules.ACL, "agent");
  private static final IRI AGENT_CLASS = Values.iri(Rules.ACL, "agentClass");
  private static final List<IRI> GRANTEES =
      List.of(AGENT, AGENT_CLASS, Values.iri(Rules.ACL, "agentGroup"));
  private static final String INHERITED = "inherited";

  private final Editor editor;
  private final Rules own;

  WebAccessControl(Editor editor, Head resource, Rules own) {
    this.editor = editor;
    this.own = own;
    if (!own.exists) {
      copyInheritedRules(resource);
    }
  }

  private void copyInheritedRules(Head resource) {
    Rules container =
        Rules.above(editor, resource).filter(rules -> rules.exists).findFirst().orElse(null);
    if (container != null) {
      List<Resource> rules = container.pointingAtResource(DEFAULT);
      for (int i = 0; i < rules.size(); i++) {
        IRI copy = Rules.iri(own.url + "#" + INHERITED + "-" + (i + 1));
        copy(container, rules.get(i), copy, new HashMap<>());
        own.graph.remove(copy, ACCESS_TO, null);
        own.graph.remove(copy, DEFAULT, null);
        govern(own, copy);
      }
    }
  }

  /** Copies all that is said of a rule, since a property that is unknown here may restrict it. */
  private void copy(Rules from, Resource node, Resource copy, Map<Value, Resource> copied) {
    for (Statement triple : from.graph.filter(node, null, null)) {
      Value object = triple.getObject();
      if (object instanceof BNode blank && !copied.containsKey(blank)) {
        Resource fresh = Values.bnode();
        copied.put(blank, fresh);
        copy(from, blank, fresh, copied);
      }
      own.graph.add(copy, triple.getPredicate(), object.isBNode() ? copied.get(object) : object);
    }
  }

  private static void govern(Rules list, Resource rule) {
    list.graph.add(rule, ACCESS_TO, Rules.iri(list.resource));
    if (list.isOfContainer()) {
      list.graph.add(rule, DEFAULT, Rules.iri(list.resource));
    }
  }

  @Override
  public Map<IRI, Set<IRI>> list() {
    Map<IRI, Set<IRI>> all = new HashMap<>();
    for (Resource rule : own.pointingAtResource(ACCESS_TO)) {
      GRANTEES.stream()
          .flatMap(property -> own.iris(rule, property).stream())
          .forEach(
              agent ->
                  all.computeIfAbsent(agent, key -> new HashSet<>()).addAll(own.iris(rule, MODE)));
    }
    return all;
  }

  @Override
  public void give(IRI agent, Set<IRI> modes) {
    remove(own, agent, rule -> !isCopy(rule));
    add(own, own.nameFor("shared", agent), agent, modes);
    saveAndPassOn(agent);
  }

  @Override
  public void withdraw(IRI agent) {
    if (list().getOrDefault(agent, Set.of()).contains(Rules.CONTROL)) {
      throw own.hasControl(agent);
    }
    // A list that nothing has changed is not made, so that the resource goes on inheriting.
    if (remove(own, agent, rule -> true) || own.exists) {
      saveAndPassOn(agent);
    }
  }

  private void saveAndPassOn(IRI agent) {
    own.save();
    if (own.isOfContainer()) {
      passOn(own.resource, agent, defaultModes(own, agent));
    }
  }

  /**
   * Brings the copied rules of all members that have lists of their own into step with their
   * container.
   */
  private void passOn(String container, IRI agent, Set<IRI> modes) {
    List<String> members = membersOf(container);
    // Most servers name each list by one suffix, which saves asking each member for it.
    String suffix =
        own.url.startsWith(own.resource) ? own.url.substring(own.resource.length()) : null;
    if (suffix != null) {
      editor.readAhead(members.stream().map(member -> member + suffix).toList());
    }
    for (String member : members) {
      Rules list =
          suffix == null
              ? Rules.of(editor, editor.head(member))
              : new Rules(editor, member, member + suffix);
      if (list.graph.subjects().stream().anyMatch(rule -> isCopy(rule))) {
        remove(list, agent, rule -> isCopy(rule));
        add(list, list.nameFor(INHERITED, agent), agent, modes);
        list.save();
      }
      if (list.isOfContainer()) {
        passOn(member, agent, list.exists ? defaultModes(list, agent) : modes);
      }
    }
  }

  private List<String> membersOf(String container) {
    List<String> members = new ArrayList<>();
    Set<String> seen = new HashSet<>(Set.of(container));
    for (Deque<String> pages = new ArrayDeque<>(seen); !pages.isEmpty(); ) {
      for (Edge edge : editor.read(pages.remove()).map(Containers::members).orElse(List.of())) {
        if (edge.kind() != Edge.Kind.LEFT_OUT && seen.add(edge.target())) {
          (Containers.isPage(edge) ? pages : members).add(edge.target());
        }
      }
    }
    // JavaScriptSolidServer also lists access lists, and hidden files of its own that nobody may
    // ask for.
    members.removeIf(
        member ->
            member.endsWith(".acl")
                || (member.matches(".*/\\.[^/]*/?") && editor.head(member).status() == 403));
    return members;
  }

  /** What an agent inherits from a container, but for Control, whose rules are never changed. */
  private static Set<IRI> defaultModes(Rules list, IRI agent) {
    return list.pointingAtResource(DEFAULT).stream()
        .filter(
            rule ->
                list.graph.contains(rule, granteeProperty(agent), agent)
                    && !list.graph.contains(rule, MODE, Rules.CONTROL)
                    && isPlain(list, rule))
        .flatMap(rule -> list.iris(rule, MODE).stream())
        .collect(Collectors.toSet());
  }

  /** Whether a rule has no property that could restrict it, such as an origin. */
  private static boolean isPlain(Rules list, Resource rule) {
    return list.graph.filter(rule, null, null).predicates().stream()
        .allMatch(
            property ->
                GRANTEES.contains(property)
                    || Set.of(RDF.TYPE, ACCESS_TO, DEFAULT, MODE, RDFS.LABEL, RDFS.COMMENT)
                        .contains(property));
  }

  private static boolean isCopy(Resource rule) {
    return rule.isIRI() && rule.stringValue().contains("#" + INHERITED + "-");
  }

  private static void add(Rules list, IRI rule, IRI agent, Set<IRI> modes) {
    if (!modes.isEmpty()) {
      list.graph.add(rule, RDF.TYPE, AUTHORIZATION);
      list.graph.add(rule, granteeProperty(agent), agent);
      modes.forEach(mode -> list.graph.add(rule, MODE, mode));
      govern(list, rule);
    }
  }

  /**
   * Takes an agent out of some rules, but never out of one that gives Control. Returns whether it
   * was in any.
   */
  private static boolean remove(Rules list, IRI agent, Predicate<Resource> isChosen) {
    List<Resource> rules =
        list.graph.filter(null, granteeProperty(agent), agent).subjects().stream()
            .filter(rule -> isChosen.test(rule) && !list.graph.contains(rule, MODE, Rules.CONTROL))
            .toList();
    for (Resource rule : rules) {
      list.graph.remove(rule, granteeProperty(agent), agent);
      if (isPlain(list, rule)
          && GRANTEES.stream().noneMatch(property -> list.graph.contains(rule, property, null))) {
        list.graph.remove(rule, null, null);
      }
    }
    return !rules.isEmpty();
  }

  private static IRI granteeProperty(IRI agent) {
    return agent.equals(FOAF.AGENT) || agent.stringValue().equals(Rules.ACL + "AuthenticatedAgent")
        ? AGENT_CLASS
        : AGENT;
  }
}
