package dev.podwalk.solid.internal.write;

import dev.podwalk.internal.base.url.Urls;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Model;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.impl.LinkedHashModel;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.model.vocabulary.FOAF;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.jspecify.annotations.Nullable;

/** Says who has Control by the triples of a Web Access Control list, or of an ACP resource. */
final class AccessRules {
  static final String ACL = "http://www.w3.org/ns/auth/acl#";
  static final String ACP = "http://www.w3.org/ns/solid/acp#";
  static final IRI ACCESS_TO = acl("accessTo");
  static final IRI DEFAULT = acl("default");
  private static final IRI CONTROL = acl("Control");

  private final Model rules = new LinkedHashModel();

  /** The WebID whose Control is asked about; null to ask whether anyone has it. */
  private final @Nullable String agent;

  AccessRules(Stream<Statement> triples, @Nullable String agent) {
    triples.forEach(rules::add);
    this.agent = agent;
  }

  /**
   * By Web Access Control.
   *
   * @param scope {@link #ACCESS_TO} for the resource itself, or {@link #DEFAULT} for its members
   * @param resource null if it is not known, and then any will do
   * @param isInGroup whether the agent is a member of a group
   */
  boolean grantsControl(IRI scope, @Nullable String resource, Predicate<Value> isInGroup) {
    return rules.filter(null, acl("mode"), CONTROL).subjects().stream()
        .filter(rule -> rules.contains(rule, RDF.TYPE, acl("Authorization")))
        .filter(rule -> values(rule, scope).anyMatch(target -> names(target, resource)))
        .anyMatch(
            rule ->
                values(rule, acl("agent")).anyMatch(this::isAgent)
                    || values(rule, acl("agentClass"))
                        .anyMatch(Set.of(FOAF.AGENT, acl("AuthenticatedAgent"))::contains)
                    || values(rule, acl("agentGroup"))
                        .anyMatch(group -> agent == null || isInGroup.test(group)));
  }

  private static boolean names(Value target, @Nullable String resource) {
    String iri = target.stringValue();
    return target.isIRI()
        && (resource == null
            || (!iri.contains("#") && Urls.identity(iri).equals(Urls.identity(resource))));
  }

  /** By ACP, without the policies that the resource inherits. */
  boolean policiesAllowControl() {
    return policies("allow").anyMatch(this::isSatisfied) && !policiesDenyControl();
  }

  /** By ACP, in which a denial outweighs all that is allowed or inherited. */
  boolean policiesDenyControl() {
    return policies("deny")
        .anyMatch(agent == null ? this::appliesToAll : policy -> isSatisfied(policy));
  }

  private Stream<Value> policies(String effect) {
    return rules.filter(null, acp("accessControl"), null).objects().stream()
        .flatMap(control -> values(control, acp("apply")))
        .filter(policy -> values(policy, acp(effect)).anyMatch(CONTROL::equals));
  }

  private boolean appliesToAll(Value policy) {
    return new AccessRules(rules.stream(), "").isSatisfied(policy)
        && values(policy, acp("noneOf")).findAny().isEmpty();
  }

  private boolean isSatisfied(Value policy) {
    List<Value> all = values(policy, acp("allOf")).toList();
    List<Value> any = values(policy, acp("anyOf")).toList();
    return !(all.isEmpty() && any.isEmpty())
        && all.stream().allMatch(this::matches)
        && (any.isEmpty() || any.stream().anyMatch(this::matches))
        && (agent == null || values(policy, acp("noneOf")).noneMatch(this::matches));
  }

  /** A matcher that names only clients or issuers is taken to match. */
  private boolean matches(Value matcher) {
    List<Value> agents = values(matcher, acp("agent")).toList();
    return agents.isEmpty()
        ? Stream.of("client", "issuer", "vc")
            .anyMatch(other -> values(matcher, acp(other)).findAny().isPresent())
        : agents.stream().anyMatch(each -> isAgent(each) || each.stringValue().startsWith(ACP));
  }

  private boolean isAgent(Value named) {
    return named.isIRI() && (agent == null || named.stringValue().equals(agent));
  }

  private Stream<Value> values(Value subject, IRI property) {
    return subject instanceof Resource resource
        ? rules.filter(resource, property, null).objects().stream()
        : Stream.empty();
  }

  private static IRI acl(String name) {
    return Values.iri(ACL + name);
  }

  private static IRI acp(String name) {
    return Values.iri(ACP + name);
  }
}
