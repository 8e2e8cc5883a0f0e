package dev.podwalk.internal.bench;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.podwalk.internal.base.terms.LanguageTags;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.ValueFactory;
import org.eclipse.rdf4j.model.impl.BooleanLiteral;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.model.vocabulary.XSD;

/** Streams SPARQL JSON, including the {@code metadata} that RDF4J's parser passes over. */
public final class SparqlJson {
  private static final ObjectMapper JSON = new ObjectMapper();

  private SparqlJson() {}

  /** Gives each row, and returns the metadata, which may be a missing node. */
  public static JsonNode read(InputStream in, Consumer<Map<String, Value>> rows)
      throws IOException {
    JsonNode metadata = MissingNode.getInstance();
    try (JsonParser parser = JSON.createParser(in)) {
      for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
        String field = String.valueOf(parser.currentName());
        if (token == JsonToken.START_ARRAY && field.equals("bindings")) {
          while (parser.nextToken() == JsonToken.START_OBJECT) {
            JsonNode row = JSON.readTree(parser);
            rows.accept(
                row.properties().stream()
                    .collect(Collectors.toMap(Map.Entry::getKey, cell -> term(cell.getValue()))));
          }
        } else if (token == JsonToken.START_OBJECT && field.equals("metadata")) {
          metadata = JSON.readTree(parser);
        } else if (token.isBoolean() && field.equals("boolean")) {
          rows.accept(Map.of("boolean", BooleanLiteral.valueOf(parser.getBooleanValue())));
        }
      }
    }
    return metadata;
  }

  private static Value term(JsonNode term) {
    ValueFactory values = SimpleValueFactory.getInstance();
    String text = term.path("value").asText();
    return switch (term.path("type").asText()) {
      case "uri" -> values.createIRI(text);
      case "bnode" -> values.createBNode(text);
      case "triple" ->
          values.createTriple(
              (Resource) term(term.at("/value/subject")),
              (IRI) term(term.at("/value/predicate")),
              term(term.at("/value/object")));
      default ->
          term.has("xml:lang")
              ? values.createLiteral(
                  text,
                  LanguageTags.tag(term.path("xml:lang").asText(), term.path("its:dir").asText()))
              : values.createLiteral(
                  text, values.createIRI(term.path("datatype").asText(XSD.STRING.stringValue())));
    };
  }
}
