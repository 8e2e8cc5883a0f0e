package dev.podwalk.internal.bench;

import dev.podwalk.internal.base.terms.TermSyntax;
import dev.podwalk.internal.base.terms.TripleTerms;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.XSD;

/**
 * Compares rows with a reference answer, as bags. Where SPARQL leaves a choice, any will do: the
 * rows under a LIMIT without ORDER BY, the order within GROUP_CONCAT, and the names of blank nodes.
 */
public record AnswerCheck(Set<String> ignoredColumns) {
  private static final Pattern FINAL_LIMIT = Pattern.compile("(?i)\\bLIMIT\\s+(\\d+)\\s*$");

  /** What is wrong with the rows, if anything. A query without a reference answer passes. */
  public Optional<String> fault(Workload query, List<Map<String, Value>> rows) throws IOException {
    if (query.answer() == null) {
      return Optional.empty();
    }

    Map<Map<String, Object>, Integer> expected = new HashMap<>();
    try (InputStream in = Files.newInputStream(query.answer())) {
      SparqlJson.read(in, row -> expected.merge(comparable(query, row), 1, Integer::sum));
    }
    long wanted = expected.values().stream().mapToLong(Integer::longValue).sum();
    Matcher limit = FINAL_LIMIT.matcher(query.text());
    wanted = limit.find() ? Math.min(wanted, Long.parseLong(limit.group(1))) : wanted;
    for (Map<String, Value> row : rows) {
      if (expected.merge(comparable(query, row), -1, Integer::sum) < 0) {
        return Optional.of("unexpected row " + new TreeMap<>(row));
      }
    }
    return rows.size() == wanted
        ? Optional.empty()
        : Optional.of(rows.size() + " rows, expected " + wanted);
  }

  Map<String, Object> comparable(Workload query, Map<String, Value> row) {
    boolean concatenates = query.text().toUpperCase(Locale.ROOT).contains("GROUP_CONCAT");
    Map<String, Object> cells = new HashMap<>();
    row.forEach(
        (name, value) -> {
          boolean unordered =
              concatenates
                  && value instanceof Literal literal
                  && literal.getDatatype().equals(XSD.STRING);
          cells.put(
              name,
              TripleTerms.hasBlankNode(value)
                  ? TermSyntax.of(value, part -> part.isBNode() ? "_:" : TermSyntax.of(part))
                  : unordered
                      ? Arrays.stream(value.stringValue().split("[\\s,;|]+", -1)).sorted().toList()
                      : value);
        });
    cells.keySet().removeAll(ignoredColumns);
    return cells;
  }
}
