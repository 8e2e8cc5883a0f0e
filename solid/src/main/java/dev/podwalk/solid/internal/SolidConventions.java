package dev.podwalk.solid.internal;

import dev.podwalk.Document;
import dev.podwalk.internal.base.settings.TraversalSettings;
import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.source.demand.Classes;
import dev.podwalk.internal.source.traversal.Conventions;
import dev.podwalk.internal.source.traversal.DocumentRequests;
import dev.podwalk.internal.source.traversal.Edge;
import dev.podwalk.internal.source.traversal.Frontier;
import dev.podwalk.internal.sparql.algebra.ParsedQuery;
import dev.podwalk.internal.web.fetch.DocumentAccess;
import dev.podwalk.internal.web.http.Session;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/** How Solid pods are laid out, for one query. */
public final class SolidConventions implements Conventions {
  private final boolean followsSameAs;
  private final Session session;
  private final Classes classes;
  private final TreeFilters treeFilters;
  private final StorageDiscovery storages;
  private final ContainerWalk walk = new ContainerWalk();
  private final Extensions extensions = new Extensions(walk);
  private final Set<List<Object>> searched = new HashSet<>();

  public SolidConventions(
      ParsedQuery query,
      TraversalSettings settings,
      DocumentAccess fetcher,
      Consumer<String> warnings) {
    this.followsSameAs = settings.followSameAs();
    this.session = fetcher.session();
    this.classes = new Classes(query.root());
    this.treeFilters = new TreeFilters(query.root());
    this.storages = new StorageDiscovery(fetcher, warnings);
    OwnOrigins.trust(fetcher, warnings);
  }

  @Override
  public CompletableFuture<List<Edge>> edges(Document document, Frontier.Visit visit) {
    List<Edge> edges =
        StatedEdges.in(
            document, classes, treeFilters, followsSameAs, session.trust()::logsInUnasked);
    List<Edge> named = edges.stream().filter(LinkRule.STORAGE::made).toList();
    named.forEach(edge -> storages.declared(edge.target()));
    String webId = named.isEmpty() ? StorageDiscovery.webIdIn(document, visit).orElse(null) : null;
    CompletableFuture<List<Edge>> all =
        members(document)
            .thenApply(
                members -> {
                  edges.addAll(0, members);
                  return edges;
                });
    return webId == null
        ? all
        : all.thenCombine(
            storages.above(document.url()),
            (found, storage) -> {
              storage.ifPresent(url -> found.add(LinkRule.STORAGE.edge(webId, url)));
              return found;
            });
  }

  /**
   * The edges to a container's members. A member may lie outside the container if it is in the same
   * storage, so in that case the storage is looked for first.
   */
  private CompletableFuture<List<Edge>> members(Document listing) {
    List<Edge> members = Containers.members(listing);
    return members.stream()
            .noneMatch(
                edge ->
                    edge.rule().equals(Containers.OUTSIDE)
                        && Urls.sameOrigin(edge.target(), listing.url()))
        ? CompletableFuture.completedFuture(members)
        : storages
            .holding(listing)
            .thenApply(
                storage -> storage.map(url -> Containers.members(listing, url)).orElse(members));
  }

  @Override
  public void noteEdges(List<Edge> edges, DocumentRequests requests) {
    extensions.noteEdges(edges, requests);
  }

  @Override
  public void exploreAbout(Resource subject, @Nullable Value predicate, DocumentRequests requests) {
    extensions.ask(subject.stringValue(), Optional.ofNullable(predicate), requests);
  }

  @Override
  public void exploreAround(String term, Set<Value> classes, DocumentRequests requests) {
    if (searched.add(List.of(term, classes))) {
      new PodSearch(classes, requests, walk, () -> {}).around(term);
    }
  }

  /** An IRI with a fragment names a thing and not a container, so only its document is read. */
  @Override
  public void exploreWithin(String url, DocumentRequests requests) {
    if (url.contains("#")) {
      requests.want(url);
    } else {
      walk.enter(url, requests);
    }
  }

  @Override
  public void exploreInstances(
      String start, Set<Value> classes, DocumentRequests requests, Runnable onFound) {
    new PodSearch(classes, requests, walk, onFound).from(start);
  }
}
