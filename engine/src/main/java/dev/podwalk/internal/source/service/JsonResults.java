package dev.podwalk.internal.source.service;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.query.BindingSet;
import org.eclipse.rdf4j.query.impl.MapBindingSet;
import org.jspecify.annotations.Nullable;

/** Reads SPARQL 1.2 results in JSON, row by row. RDF4J's parser knows no base directions. */
final class JsonResults {
  /** The size of a row is bounded by the caller. Endpoints leave tabs in strings unescaped. */
  private static final JsonFactory JSON =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_UNESCAPED_CONTROL_CHARS)
          .streamReadConstraints(
              StreamReadConstraints.builder().maxStringLength(Integer.MAX_VALUE).build())
          .build();

  private final JsonParser json;

  private JsonResults(JsonParser json) {
    this.json = json;
  }

  /** Malformed results are an {@link IllegalArgumentException}. */
  static void read(InputStream body, Consumer<BindingSet> onRow) throws IOException {
    try (JsonParser json = JSON.createParser(body)) {
      json.nextToken();
      if (!new JsonResults(json).readRows(List.of("results", "bindings"), onRow)) {
        throw new IllegalArgumentException("there is no list of bindings");
      }
    } catch (JsonProcessingException e) {
      throw new IllegalArgumentException(e.getOriginalMessage(), e);
    }
  }

  /** Returns whether the current value has a list of rows at the end of a path of members. */
  private boolean readRows(List<String> path, Consumer<BindingSet> onRow) throws IOException {
    if (path.isEmpty()) {
      expect(JsonToken.START_ARRAY);
      while (json.nextToken() != JsonToken.END_ARRAY) {
        var row = new MapBindingSet();
        readTerms(0).forEach(row::addBinding);
        onRow.accept(row);
      }
      return true;
    }
    boolean found = false;
    expect(JsonToken.START_OBJECT);
    for (String name = nextMember(); name != null; name = nextMember()) {
      if (name.equals(path.get(0))) {
        found |= readRows(path.subList(1, path.size()), onRow);
      } else {
        json.skipChildren();
      }
    }
    return found;
  }

  /** A row, or the parts of a triple term. */
  private Map<String, Value> readTerms(int depth) throws IOException {
    expect(JsonToken.START_OBJECT);
    Map<String, Value> terms = new HashMap<>();
    for (String name = nextMember(); name != null; name = nextMember()) {
      terms.put(name, readTerm(depth));
    }
    return terms;
  }

  private Value readTerm(int depth) throws IOException {
    expect(JsonToken.START_OBJECT);
    Map<String, String> fields = new HashMap<>();
    Map<String, Value> parts = Map.of();
    for (String name = nextMember(); name != null; name = nextMember()) {
      if (name.equals("value") && json.hasToken(JsonToken.START_OBJECT)) {
        parts = readTerms(ResultTerms.below(depth));
      } else {
        fields.put(name, json.getValueAsString());
        json.skipChildren();
      }
    }
    String type = String.valueOf(fields.get("type"));
    String text = fields.get("value");
    if (type.equals("triple")) {
      return ResultTerms.triple(parts);
    } else if (text == null) {
      throw new IllegalArgumentException("a term has no value");
    }
    return switch (type) {
      case "uri" -> ResultTerms.VALUES.createIRI(text);
      case "bnode" -> ResultTerms.VALUES.createBNode(text);
      case "literal", "typed-literal" ->
          ResultTerms.literal(
              text, fields.get("xml:lang"), fields.get("its:dir"), fields.get("datatype"));
      default -> throw new IllegalArgumentException("a term has an unknown type");
    };
  }

  /** Moves to the value of the next member, and returns its name; null at the object's end. */
  private @Nullable String nextMember() throws IOException {
    String name = json.nextFieldName();
    if (name != null) {
      json.nextToken();
    }
    return name;
  }

  private void expect(JsonToken token) {
    if (!json.hasToken(token)) {
      throw new IllegalArgumentException(
          "expected " + token.asString() + " in line " + json.currentLocation().getLineNr());
    }
  }
}
