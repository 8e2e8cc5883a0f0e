package dev.podwalk.solid.internal.write;

import com.nimbusds.jose.util.JSONObjectUtils;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.XSD;

/**
 * Writes a whole document as a flat array of JSON-LD nodes without a context. That is the one form
 * from which JavaScriptSolidServer gives back every triple.
 */
final class JsonLdText {
  private final TripleText labels = TripleText.withAbsoluteIris();

  private JsonLdText() {}

  static String of(Stream<Statement> triples) {
    var text = new JsonLdText();
    Map<Value, Map<String, List<Object>>> bySubject = new LinkedHashMap<>();
    triples.forEach(
        triple ->
            bySubject
                .computeIfAbsent(triple.getSubject(), subject -> new LinkedHashMap<>())
                .computeIfAbsent(
                    triple.getPredicate().stringValue(), predicate -> new ArrayList<>())
                .add(text.value(triple.getObject())));
    List<String> nodes = new ArrayList<>();
    bySubject.forEach(
        (subject, properties) -> {
          Map<String, Object> node = new LinkedHashMap<>(Map.of("@id", text.id(subject)));
          node.putAll(properties);
          nodes.add(JSONObjectUtils.toJSONString(node));
        });
    // A reader that has to guess the syntax knows an empty document by its context.
    return nodes.isEmpty() ? "{\"@context\": {}}\n" : "[\n" + String.join(",\n", nodes) + "\n]\n";
  }

  private String id(Value node) {
    return node.isBNode() ? labels.term(node, false) : node.stringValue();
  }

  private Object value(Value term) {
    if (!(term instanceof Literal literal)) {
      return Map.of("@id", id(term));
    } else if (literal.getLanguage().isPresent()) {
      return new TreeMap<>(
          Map.of("@value", literal.getLabel(), "@language", literal.getLanguage().get()));
    }
    return literal.getDatatype().equals(XSD.STRING)
        ? literal.getLabel()
        : new TreeMap<>(
            Map.of("@value", literal.getLabel(), "@type", literal.getDatatype().stringValue()));
  }
}
