package dev.podwalk.solid.internal.write;

import static dev.podwalk.solid.internal.write.AccessRules.ACCESS_TO;
import static dev.podwalk.solid.internal.write.AccessRules.DEFAULT;

import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.solid.internal.Containers;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/**
 * Finds the access lists that an update would leave without Control for its writer, or, if that is
 * anonymous, for anyone. Without Control, a list cannot be changed again.
 */
final class Lockouts {
  private static final String SUFFIX = ".acl";

  private static final String HAS_MEMBER = "http://www.w3.org/2006/vcard/ns#hasMember";
  private static final int MOST_RESOURCES_ASKED = 3;

  private final Drafts drafts;
  private final Targets targets;
  private final @Nullable String writer;
  private final List<String> warnings;

  /** By the identity of an access list, the resource that links to it. */
  private final Map<String, String> governed = new HashMap<>();

  Lockouts(Drafts drafts, Targets targets, @Nullable String writer, List<String> warnings) {
    this.drafts = drafts;
    this.targets = targets;
    this.writer = writer;
    this.warnings = warnings;
  }

  /** Makes requests only for a changed document that looks like an access list. */
  List<Obstacle> find() {
    List<Draft> all = drafts.all();
    all.forEach(this::noteLink);
    List<Obstacle> lockouts = new ArrayList<>();
    for (Draft draft : all) {
      if (draft.isChanged() && draft.read != null && draft.problem() == null && locksOut(draft)) {
        lockouts.add(
            new Obstacle(
                draft,
                "the change to the access list %s leaves %s without acl:Control, which is needed to change it again"
                    .formatted(draft.url, writer == null ? "everyone" : writer)));
      }
    }
    return lockouts;
  }

  /** A moved document leaves its own access list behind, and so may become more public. */
  Optional<Obstacle> exposure(Draft source, Draft target) {
    if (!target.exists()
        || !hasOwnList(source, Draft::stated)
        || hasOwnList(target, list -> list.triples().toList())) {
      return Optional.empty();
    }
    return Optional.of(
        new Obstacle(
            source,
            "%s has an access list of its own and %s has none, so more people may be able to read it there"
                .formatted(source.url, target.url)));
  }

  private boolean hasOwnList(Draft resource, Function<Draft, Collection<Statement>> triples) {
    List<String> lists = resource.links("acl");
    Stream<Draft> candidates =
        lists.isEmpty()
            ? drafts.all().stream()
                .filter(each -> Urls.sameDocument(each.url, resource.url + SUFFIX))
            : lists.stream().limit(1).map(list -> drafts.at(list, targets));
    return candidates.flatMap(list -> triples.apply(list).stream()).anyMatch(Lockouts::isScope);
  }

  private void noteLink(Draft resource) {
    // Some servers give a list a link to itself.
    resource.links("acl").stream()
        .map(Urls::identity)
        .filter(list -> !list.equals(Urls.identity(resource.url)))
        .forEach(list -> governed.put(list, resource.url));
  }

  private boolean locksOut(Draft list) {
    if (list.url.endsWith(".acr") || beforeAndAfter(list).anyMatch(Lockouts::isAcp)) {
      var before = new AccessRules(list.stated().stream(), writer);
      var after = new AccessRules(list.triples(), writer);
      return (after.policiesDenyControl() && !before.policiesDenyControl())
          || (before.policiesAllowControl() && !after.policiesAllowControl());
    }
    String resource = resourceOf(list);
    if (resource == null) {
      List<Draft> claimed = claimedResources(list);
      resource = resourceOf(list);
      // Rules for a resource that keeps its list elsewhere are only data, such as a backup.
      if (resource == null
          && (beforeAndAfter(list).noneMatch(Lockouts::isScope)
              || claimed.stream().anyMatch(each -> !each.links("acl").isEmpty()))) {
        return false;
      }
    }
    if (!list.exists()) {
      return resource == null || !(isDropped(resource) || inheritsControl(resource));
    } else if (!grants(list, ACCESS_TO, resource)) {
      return true;
    } else if (resource != null && resource.endsWith("/") && !grants(list, DEFAULT, resource)) {
      warnings.add(
          list.url + " has no rule with acl:default that keeps Control of the container's members");
    }
    return false;
  }

  private @Nullable String resourceOf(Draft list) {
    String linking = governed.get(Urls.identity(list.url));
    return linking == null && list.url.endsWith(SUFFIX)
        ? list.url.substring(0, list.url.length() - SUFFIX.length())
        : linking;
  }

  /** Reads the resources that a document has rules for, to learn whether it is their list. */
  private List<Draft> claimedResources(Draft list) {
    List<Draft> claimed =
        beforeAndAfter(list)
            .filter(Lockouts::isScope)
            .map(triple -> triple.getObject().stringValue())
            .filter(targets::allow)
            .distinct()
            .limit(MOST_RESOURCES_ASKED)
            .map(url -> drafts.at(url, targets))
            .toList();
    claimed.forEach(this::noteLink);
    return claimed;
  }

  private boolean isDropped(String resource) {
    return drafts.all().stream()
        .anyMatch(
            draft -> !draft.exists() && Urls.identity(draft.url).equals(Urls.identity(resource)));
  }

  /** Without a list of its own, a resource has the defaults of the nearest container with one. */
  private boolean inheritsControl(String resource) {
    String url = resource;
    while (!drafts.at(url, targets).links("type").contains(Containers.STORAGE_TYPE)) {
      url = Urls.parent(url);
      if (url == null) {
        return false;
      }
      List<String> lists = drafts.at(url, targets).links("acl");
      Draft list = drafts.at(lists.isEmpty() ? url + SUFFIX : lists.get(0), targets);
      if (list.exists()) {
        return grants(list, DEFAULT, url);
      }
    }
    return false;
  }

  private boolean grants(Draft list, IRI scope, @Nullable String resource) {
    return new AccessRules(list.triples(), writer).grantsControl(scope, resource, this::hasWriter);
  }

  private boolean hasWriter(Value group) {
    return Urls.isHttp(group.stringValue())
        && drafts
            .at(group.stringValue(), targets)
            .triples()
            .anyMatch(
                triple ->
                    triple.getSubject().equals(group)
                        && triple.getPredicate().stringValue().equals(HAS_MEMBER)
                        && triple.getObject().stringValue().equals(writer));
  }

  private static Stream<Statement> beforeAndAfter(Draft draft) {
    return Stream.concat(draft.deleted.stream(), draft.triples());
  }

  private static boolean isScope(Statement triple) {
    return triple.getPredicate().equals(ACCESS_TO) || triple.getPredicate().equals(DEFAULT);
  }

  private static boolean isAcp(Statement triple) {
    return triple.getPredicate().stringValue().startsWith(AccessRules.ACP);
  }
}
