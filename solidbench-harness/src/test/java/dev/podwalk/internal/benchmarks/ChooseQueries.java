package dev.podwalk.internal.benchmarks;

import dev.podwalk.internal.bench.Workload;
import dev.podwalk.solid.Podwalk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Writes the workload of {@code scripts/compare}, moved to the origin of its TLS server, which must
 * be running.
 *
 * <ul>
 *   <li>{@code small} has the given queries that reach under 1,000 documents. SolidBench asks about
 *       few people, most with large pods, so each template is also asked about somebody else.
 *   <li>{@code network} has the first instance of short 6 that reaches further, which reads most
 *       pods.
 * </ul>
 */
public final class ChooseQueries {
  private static final String WRITTEN_ORIGIN = "http://localhost:3000";
  private static final String ORIGIN = "https://localhost:3443";
  private static final Pattern PROFILE = Pattern.compile("pods/\\d+/profile");
  private static final int MOST_DOCUMENTS = 1_000;
  private static final int PEOPLE_TRIED = 8;

  private ChooseQueries() {}

  public static void main(String[] arguments) throws IOException {
    Path out = Path.of(arguments[3]);
    List<Path> files = Stream.of(arguments).skip(4).map(Path::of).toList();
    List<Workload> queries =
        Workload.read(files, arguments[2].isEmpty() ? null : Path.of(arguments[2]));
    Iterator<String> people = smallPods(Path.of(arguments[1], "pods")).iterator();
    Set<String> templates = new HashSet<>();
    Files.createDirectories(out.resolve("answers"));
    try (Podwalk engine =
        Podwalk.builder().onlyOrigin(ORIGIN).maxDocuments(MOST_DOCUMENTS).build()) {
      for (Workload query : queries) {
        String text = query.text().replace(WRITTEN_ORIGIN, ORIGIN);
        if (isSmall(engine, text)) {
          write(out.resolve("small/" + query.name() + ".rq"), text);
        } else if (query.name().contains("short-6") && !Files.exists(out.resolve("network"))) {
          write(out.resolve("network/" + query.name() + ".rq"), text);
        }
        if (query.answer() != null) {
          write(out.resolve("answers/" + query.name() + ".srj"), Files.readString(query.answer()));
        }
        String template = query.name().replaceFirst("-\\d+$", "");
        if (templates.add(template) && PROFILE.matcher(text).find()) {
          for (int tries = 0; tries < PEOPLE_TRIED && people.hasNext(); tries++) {
            String other = PROFILE.matcher(text).replaceAll("pods/" + people.next() + "/profile");
            if (isSmall(engine, other)) {
              write(out.resolve("small/" + template + "-0.rq"), other);
              break;
            }
          }
        }
      }
    }
  }

  /** A LIMIT would end the query before its reach shows. */
  private static boolean isSmall(Podwalk engine, String query) {
    return Timed.run(engine.query(query).limit(Long.MAX_VALUE)).report().complete();
  }

  /** The quarter of the pods with the smallest profiles, in a fixed random order. */
  private static List<String> smallPods(Path folder) throws IOException {
    Map<String, Long> sizes = new TreeMap<>();
    try (Stream<Path> profiles =
        Files.find(
            folder, 3, (file, facts) -> file.toString().matches(".*/\\d+/profile/card\\.\\w+"))) {
      profiles.forEach(
          card -> sizes.put(folder.relativize(card).getName(0).toString(), card.toFile().length()));
    }
    List<String> pods = new ArrayList<>(sizes.keySet());
    pods.sort(Comparator.comparing(sizes::get));
    List<String> smallest = pods.subList(0, (pods.size() + 3) / 4);
    Collections.shuffle(smallest, new Random(1));
    return smallest;
  }

  private static void write(Path file, String text) throws IOException {
    Files.createDirectories(file.getParent());
    Files.writeString(file, text.replace(WRITTEN_ORIGIN, ORIGIN));
  }
}
