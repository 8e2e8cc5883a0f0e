package dev.podwalk.solid.internal.share;

import dev.podwalk.DocumentWrite;
import dev.podwalk.UpdateException;
import dev.podwalk.internal.base.settings.Settings;
import dev.podwalk.internal.live.LiveQueries;
import dev.podwalk.internal.run.Engine;
import dev.podwalk.internal.web.http.Head;
import dev.podwalk.solid.internal.write.Editor;
import dev.podwalk.solid.internal.write.UpdateRun;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.util.Values;

/**
 * Changes access rules as updates do: on condition that they are as read, checked, and never
 * locking out.
 */
public final class Sharing {
  private static final int TRIES = 5;

  private final Engine engine;
  private final LiveQueries watches;
  private final Settings settings;

  public Sharing(Engine engine, LiveQueries watches, Settings settings) {
    this.engine = engine;
    this.watches = watches;
    this.settings = settings;
  }

  /** {@code modes} are local names, such as {@code Read}. */
  public void give(String resource, String agent, Set<String> modes) {
    Set<IRI> iris =
        modes.stream().map(mode -> Values.iri(Rules.ACL, mode)).collect(Collectors.toSet());
    var unused =
        run(
            resource,
            permissions -> {
              permissions.give(Rules.iri(agent), iris);
              return true;
            });
  }

  public void withdraw(String resource, String agent) {
    var unused =
        run(
            resource,
            permissions -> {
              permissions.withdraw(Rules.iri(agent));
              return true;
            });
  }

  /** For each agent or group, the local names of its modes. */
  public Map<String, Set<String>> list(String resource) {
    Map<String, Set<String>> all = new TreeMap<>();
    run(resource, Permissions::list)
        .forEach(
            (agent, modes) ->
                all.put(
                    agent.stringValue(),
                    modes.stream()
                        .filter(mode -> mode.getNamespace().equals(Rules.ACL))
                        .map(IRI::getLocalName)
                        .collect(Collectors.toSet())));
    return all;
  }

  /**
   * Each change can be made twice without harm, so it starts anew after another writer has come
   * first.
   */
  private <T> T run(String resource, Function<Permissions, T> action) {
    Settings named = settings.with(settings.traversal().startingAt(List.of(resource)));
    for (int tries = 1; ; tries++) {
      try {
        return engine.call(
            () -> {
              try (var run = new UpdateRun(engine, named)) {
                T result = run.plan(editor -> action.apply(permissionsOf(editor, resource)));
                var unused = run.write(watches, /* verify= */ true);
                return result;
              }
            });
      } catch (UpdateException e) {
        if (tries == TRIES
            || e.report().writes().stream()
                .noneMatch(write -> write.outcome() == DocumentWrite.Outcome.CONFLICT)) {
          throw e;
        }
      }
    }
  }

  private static Permissions permissionsOf(Editor editor, String url) {
    Head resource = editor.head(url);
    if (!resource.isSuccess()) {
      throw Rules.failure(resource);
    }
    Rules own = Rules.of(editor, resource);
    boolean usesPolicies =
        own.url.endsWith(".acr")
            || own.graph.predicates().stream()
                .anyMatch(property -> property.getNamespace().equals(Rules.ACP))
            || (!own.url.endsWith(".acl")
                && editor
                    .head(own.url)
                    .links("type")
                    .contains(Rules.ACP + "AccessControlResource"));
    return usesPolicies
        ? new AccessControlPolicies(editor, resource, own)
        : new WebAccessControl(editor, resource, own);
  }
}
