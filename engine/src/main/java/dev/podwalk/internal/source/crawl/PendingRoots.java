package dev.podwalk.internal.source.crawl;

import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.web.index.CrawledArea;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/**
 * Holds back a walk's storages and registrations until all profiles and type indexes have been
 * read, and then lets through those that can hold instances of some classes.
 */
final class PendingRoots {
  /** {@code type} is the class that it is registered for; null for a storage or a root. */
  private record Place(String url, @Nullable Value type, Runnable enter) {}

  private final Set<Value> classes;
  private final List<Place> held = new ArrayList<>();
  private boolean isHolding;
  private boolean hasLeftOut;

  /** With no classes, nothing is held back. */
  PendingRoots(Set<Value> classes) {
    this.classes = classes;
    this.isHolding = !classes.isEmpty();
  }

  void offer(String url, @Nullable Value type, Runnable enter) {
    if (isHolding) {
      held.add(new Place(Urls.identity(url), type, enter));
    } else {
      enter.run();
    }
  }

  /** Enters the places that are needed. Returns false if this has been done already. */
  boolean release() {
    if (!isHolding) {
      return false;
    }
    isHolding = false;
    List<Place> fitting =
        held.stream()
            .filter(place -> place.type() != null && classes.contains(place.type()))
            .toList();
    var indexed =
        new CrawledArea(
            held.stream()
                .filter(
                    place ->
                        place.type() == null
                            && place.url().endsWith("/")
                            && hasEachClass(place.url(), fitting))
                .map(Place::url)
                .collect(Collectors.toSet()));
    hasLeftOut = !indexed.isEmpty();
    held.stream()
        .filter(place -> fitting.contains(place) || !indexed.covers(place.url()))
        .forEach(place -> place.enter().run());
    return true;
  }

  private boolean hasEachClass(String storage, List<Place> registrations) {
    return classes.stream()
        .allMatch(
            type ->
                registrations.stream()
                    .anyMatch(
                        place -> type.equals(place.type()) && place.url().startsWith(storage)));
  }

  boolean hasLeftOut() {
    return hasLeftOut;
  }
}
