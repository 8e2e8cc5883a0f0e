package dev.podwalk.internal.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.regex.Pattern;
import org.eclipse.rdf4j.model.Value;

/** Short fingerprints, by which runs are compared without keeping their queries and rows. */
final class RunDigests {
  private static final Pattern LIMIT = Pattern.compile("(?i)\\bLIMIT\\s+\\d");
  private static final Pattern ORDER = Pattern.compile("(?i)\\bORDER\\s+BY\\b");

  private RunDigests() {}

  static String ofText(Workload query) {
    return hex(hash(query.text().replace("\r\n", "\n").strip(), query));
  }

  /** The same for equal bags. Where any rows may fill a LIMIT, only their number counts. */
  static String ofAnswer(Workload query, List<Map<String, Value>> rows, AnswerCheck check) {
    boolean isChoice = LIMIT.matcher(query.text()).find() && !ORDER.matcher(query.text()).find();
    return hex(
        rows.stream()
            .mapToLong(
                row ->
                    hash(
                        isChoice ? "" : new TreeMap<>(check.comparable(query, row)).toString(),
                        query))
            .sum());
  }

  private static long hash(String text, Workload query) {
    String steady =
        query.changingOrigin().isEmpty() ? text : text.replace(query.changingOrigin(), "/");
    return UUID.nameUUIDFromBytes(steady.getBytes(UTF_8)).getMostSignificantBits();
  }

  /** The letter keeps a spreadsheet from taking it for a number. */
  private static String hex(long hash) {
    return "h" + HexFormat.of().toHexDigits(hash);
  }
}
