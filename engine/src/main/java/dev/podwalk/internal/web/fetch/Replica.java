package dev.podwalk.internal.web.fetch;

import dev.podwalk.PodwalkException;
import dev.podwalk.internal.web.index.CrawledArea;
import java.time.Instant;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What one user has synced. It is kept as two notes in the {@link UserCache}, whose first lines
 * give their format.
 *
 * @param seeds whether each seed's sync also enters the pod of each WebID that it meets
 * @param area what the seeds led to when they were last read whole
 */
public record Replica(Map<String, Boolean> seeds, CrawledArea area) {
  private static final String NOTE = "replica";
  private static final String TIME_NOTE = "replica time";
  private static final String FORMAT = "format 1";

  public static final Replica NONE = new Replica(Map.of(), CrawledArea.NONE);

  public boolean exists() {
    return !seeds.isEmpty();
  }

  /**
   * Applies the seeds that one sync has dropped and its changes to the area, and keeps what others
   * have changed while it ran.
   */
  public Replica withChanges(Replica before, Replica after) {
    Map<String, Boolean> merged = new LinkedHashMap<>(seeds);
    merged
        .keySet()
        .removeIf(seed -> before.seeds.containsKey(seed) && !after.seeds.containsKey(seed));
    Set<String> roots = new HashSet<>(area.urls());
    roots.removeIf(root -> before.area.urls().contains(root) && !after.area.urls().contains(root));
    after.area.urls().stream()
        .filter(root -> !before.area.urls().contains(root))
        .forEach(roots::add);
    return new Replica(merged, CrawledArea.ofTopmost(roots));
  }

  public static Replica read(UserCache userCache) {
    Map<String, Boolean> seeds = new LinkedHashMap<>();
    Set<String> roots = new HashSet<>();
    for (String line : lines(userCache, NOTE)) {
      String url = line.substring(line.indexOf(' ') + 1);
      if (line.startsWith("root ")) {
        roots.add(url);
      } else {
        seeds.put(url, line.startsWith("pods "));
      }
    }
    return seeds.isEmpty() ? NONE : new Replica(seeds, new CrawledArea(roots));
  }

  private static List<String> lines(UserCache userCache, String note) {
    List<String> lines = Objects.requireNonNullElse(userCache.note(note), FORMAT).lines().toList();
    if (lines.isEmpty() || !lines.get(0).equals(FORMAT)) {
      throw new PodwalkException(
          "the replica was written by a newer Podwalk. Upgrade, or use another cacheDirectory()");
    }
    return lines.subList(1, lines.size());
  }

  public void write(UserCache userCache) {
    Stream<String> lines =
        Stream.concat(
            seeds.entrySet().stream()
                .map(seed -> (seed.getValue() ? "pods " : "seed ") + seed.getKey()),
            area.urls().stream().sorted().map(root -> "root " + root));
    userCache.putNote(
        NOTE, exists() ? lines.collect(Collectors.joining("\n", FORMAT + "\n", "")) : null);
  }

  /** When all of the replica was last known to be current. */
  public static Optional<Instant> asOf(UserCache userCache) {
    return lines(userCache, TIME_NOTE).stream().findFirst().map(Instant::parse);
  }

  public static void setAsOf(UserCache userCache, Instant time) {
    userCache.putNote(TIME_NOTE, FORMAT + "\n" + time);
  }
}
