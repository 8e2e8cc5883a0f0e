package dev.podwalk.internal.results;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.util.MinimalPrettyPrinter;
import dev.podwalk.Event;
import dev.podwalk.Report;
import dev.podwalk.internal.base.terms.LanguageTags;
import dev.podwalk.internal.text.Flags;
import java.io.IOException;
import java.io.Writer;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Triple;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.jspecify.annotations.Nullable;

/** SPARQL JSON, a row to a line, that ends by saying what it took and whether it is whole. */
public final class JsonWriter implements RowWriter {
  private static final JsonFactory FACTORY = new JsonFactory();

  private final JsonGenerator json;
  private List<String> columns = List.of();
  private boolean inRows;

  JsonWriter(Writer out) throws IOException {
    json = FACTORY.createGenerator(out).setPrettyPrinter(new MinimalPrettyPrinter(""));
    json.writeStartObject();
    json.writeObjectFieldStart("head");
  }

  @Override
  public void truth(boolean answer) throws IOException {
    json.writeEndObject();
    json.writeBooleanField("boolean", answer);
  }

  @Override
  public void begin(List<String> names) throws IOException {
    columns = names;
    inRows = true;
    json.writeFieldName("vars");
    json.writeArray(names.toArray(String[]::new), 0, names.size());
    json.writeEndObject();
    json.writeObjectFieldStart("results");
    json.writeArrayFieldStart("bindings");
    json.writeRaw('\n');
  }

  @Override
  public void row(List<@Nullable Value> cells) throws IOException {
    json.writeStartObject();
    for (int column = 0; column < cells.size(); column++) {
      Value cell = cells.get(column);
      if (cell != null) {
        json.writeFieldName(columns.get(column));
        writeTerm(json, cell);
      }
    }
    json.writeEndObject();
    json.writeRaw('\n');
  }

  public static void writeTerm(JsonGenerator json, Value term) throws IOException {
    json.writeStartObject();
    if (term instanceof Triple triple) {
      json.writeStringField("type", "triple");
      json.writeObjectFieldStart("value");
      json.writeFieldName("subject");
      writeTerm(json, triple.getSubject());
      json.writeFieldName("predicate");
      writeTerm(json, triple.getPredicate());
      json.writeFieldName("object");
      writeTerm(json, triple.getObject());
      json.writeEndObject();
    } else {
      writePlainTerm(json, term);
    }
    json.writeEndObject();
  }

  private static void writePlainTerm(JsonGenerator json, Value term) throws IOException {
    json.writeStringField("type", term.isIRI() ? "uri" : term.isBNode() ? "bnode" : "literal");
    json.writeStringField("value", term.stringValue());
    if (term instanceof Literal literal && literal.getLanguage().isPresent()) {
      json.writeStringField("xml:lang", LanguageTags.language(literal));
      if (!LanguageTags.direction(literal).isEmpty()) {
        json.writeStringField("its:dir", LanguageTags.direction(literal));
      }
    } else if (term instanceof Literal literal && !literal.getDatatype().equals(XSD.STRING)) {
      json.writeStringField("datatype", literal.getDatatype().stringValue());
    }
  }

  @Override
  public void pause() throws IOException {
    json.flush();
  }

  @Override
  public void end(Report report) throws IOException {
    if (inRows) {
      json.writeEndArray();
      json.writeEndObject();
    }
    json.writeObjectFieldStart("metadata");
    json.writeNumberField("httpRequests", report.requests());
    json.writeBooleanField("complete", report.complete());
    if (!report.warnings().isEmpty()) {
      writeTexts(json, "warnings", report.warnings());
    }
    writeMissing(json, report, false);
    writeWhyEmpty(json, report, false);
    json.writeEndObject();
    json.writeEndObject();
    json.writeRaw('\n');
    json.flush();
  }

  /** The figures of a query, as {@code --stats} writes them. */
  public static void writeReport(Writer out, Report report) throws IOException {
    try (JsonGenerator json =
        FACTORY
            .createGenerator(out)
            .useDefaultPrettyPrinter()
            .disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET)) {
      writeReport(json, report);
      json.writeRaw('\n');
    }
  }

  public static void writeReport(JsonGenerator json, Report report) throws IOException {
    json.writeStartObject();
    json.writeNumberField("requests", report.requests());
    json.writeNumberField("documents", report.documents());
    json.writeNumberField("failed", report.failed());
    json.writeNumberField("bytes", report.bytes());
    json.writeNumberField("rows", report.rows());
    json.writeNumberField("restarts", report.restarts());
    json.writeBooleanField("complete", report.complete());
    json.writeObjectField("firstRowMillis", report.firstRow().map(Duration::toMillis).orElse(null));
    json.writeNumberField("totalMillis", report.elapsed().toMillis());
    json.writeStringField("cutShort", report.cutShort().map(Flags::named).orElse(null));
    writeCounts(json, "failures", report.failures());
    writeCounts(json, "skipped", report.skipped());
    writeTexts(json, "warnings", report.warnings());
    writeMissing(json, report, true);
    writeWhyEmpty(json, report, true);
    json.writeEndObject();
  }

  private static void writeWhyEmpty(JsonGenerator json, Report report, boolean evenIfEmpty)
      throws IOException {
    if (evenIfEmpty || report.whyEmpty().isPresent()) {
      json.writeStringField("whyEmpty", report.whyEmpty().orElse(null));
    }
  }

  /** What may be missing, and why. {@code evenIfEmpty} also writes members with nothing to say. */
  static void writeMissing(JsonGenerator json, Report report, boolean evenIfEmpty)
      throws IOException {
    if (evenIfEmpty || !report.searchedAround().isEmpty()) {
      writeTexts(json, "searchedAround", report.searchedAround());
    }
    List<Event.DocumentFailed> failures = report.failedDocuments();
    if (evenIfEmpty || !failures.isEmpty()) {
      json.writeArrayFieldStart("failedDocuments");
      for (Event.DocumentFailed failure : failures) {
        json.writeStartObject();
        json.writeStringField("url", failure.url());
        json.writeStringField("cause", failure.cause());
        json.writeStringField("message", Flags.named(failure.message()));
        json.writeEndObject();
      }
      json.writeEndArray();
      json.writeNumberField("moreFailed", report.failed() - failures.size());
    }
    if (evenIfEmpty || report.asOf().isPresent()) {
      json.writeStringField("asOf", report.asOf().map(Instant::toString).orElse(null));
    }
    if (evenIfEmpty || report.backlinksAsOf().isPresent()) {
      json.writeStringField(
          "backlinksAsOf", report.backlinksAsOf().map(Instant::toString).orElse(null));
    }
  }

  static void writeTexts(JsonGenerator json, String name, List<String> texts) throws IOException {
    json.writeFieldName(name);
    json.writeArray(texts.stream().map(Flags::named).toArray(String[]::new), 0, texts.size());
  }

  private static void writeCounts(JsonGenerator json, String name, Map<String, Long> counts)
      throws IOException {
    json.writeObjectFieldStart(name);
    for (Map.Entry<String, Long> count : counts.entrySet()) {
      json.writeNumberField(count.getKey(), count.getValue());
    }
    json.writeEndObject();
  }
}
