package dev.podwalk.internal.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.podwalk.internal.bench.AnswerCheck;
import dev.podwalk.internal.bench.SparqlJson;
import dev.podwalk.internal.bench.Workload;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.math.MathContext;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.datatypes.XMLDatatypeUtil;
import org.eclipse.rdf4j.model.vocabulary.XSD;

/**
 * An endpoint's answer to one query.
 *
 * @param millis the time until its last byte, which leaves out the client's parsing
 */
record Reply(double millis, List<Map<String, Value>> rows) {
  private static final int TIMEOUT_MILLIS = 120_000;

  /** SPARQL does not define the value of this column of SolidBench. */
  private static final AnswerCheck CHECK = new AnswerCheck(Set.of("minutesLatency"));

  /** Stores round an average differently. */
  private static final MathContext FRACTION_DIGITS = new MathContext(8);

  static Reply of(String endpoint, Workload query) throws IOException {
    byte[] form = ("query=" + URLEncoder.encode(query.text(), UTF_8)).getBytes(UTF_8);
    long start = System.nanoTime();
    var connection = (HttpURLConnection) URI.create(endpoint).toURL().openConnection();
    connection.setReadTimeout(TIMEOUT_MILLIS);
    connection.setRequestProperty("Accept", "application/sparql-results+json");
    connection.setDoOutput(true);
    try (OutputStream out = connection.getOutputStream()) {
      out.write(form);
    }
    int status = connection.getResponseCode();
    byte[] body;
    try (InputStream in =
        status < 400 ? connection.getInputStream() : connection.getErrorStream()) {
      body = in == null ? new byte[0] : in.readAllBytes();
    }
    double millis = (double) (System.nanoTime() - start) / 1e6;
    if (status != 200) {
      throw new IOException(
          endpoint
              + " answered "
              + status
              + ": "
              + new String(body, UTF_8).lines().findFirst().orElse(""));
    }
    List<Map<String, Value>> rows = new ArrayList<>();
    if (!SparqlJson.read(new ByteArrayInputStream(body), rows::add)
        .path("complete")
        .asBoolean(true)) {
      throw new IOException(endpoint + " cut its answer short");
    }
    return new Reply(millis, rows);
  }

  /** How the rows differ from the query's reference answer, if it has one. */
  Optional<String> fault(Workload query) throws IOException {
    return CHECK.fault(query, rows);
  }

  /** The rows as a bag, with numbers and times by value, since a store may respell them. */
  List<String> values() {
    List<String> bag = new ArrayList<>();
    for (Map<String, Value> row : rows) {
      Map<String, String> cells = new TreeMap<>();
      row.forEach((name, term) -> cells.put(name, valueOf(term)));
      bag.add(cells.toString());
    }
    return bag.stream().sorted().toList();
  }

  private static String valueOf(Value term) {
    if (term instanceof Literal literal
        && XMLDatatypeUtil.isNumericDatatype(literal.getDatatype())) {
      var number = literal.decimalValue().stripTrailingZeros();
      return (number.scale() > 0 ? number.round(FRACTION_DIGITS).stripTrailingZeros() : number)
          .toPlainString();
    } else if (term instanceof Literal literal && literal.getDatatype().equals(XSD.DATETIME)) {
      return literal.calendarValue().toGregorianCalendar().toInstant().toString();
    }
    return term.isBNode() ? "_:" : term.toString();
  }
}
