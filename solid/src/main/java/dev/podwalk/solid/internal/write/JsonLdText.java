package dev.podwalk.solid.internal.write;

import com.nimbusds.jose.util.JSONObjectUtils;
import dev.podwalk.internal.base.terms.LanguageTags;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.XSD;

/**
 * Writes a whole document as a flat array of JSON-LD nodes, the one form from which
 * JavaScriptSolidServer gives back every triple. It knows an access rule only by {@code @type} and
 * the prefix {@code acl:}, and locks everybody out at a list without those.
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
                .computeIfAbsent(keyOf(triple), key -> new ArrayList<>())
                .add(
                    statesClass(triple)
                        ? triple.getObject().stringValue()
                        : text.value(triple.getObject())));
    List<String> nodes = new ArrayList<>();
    bySubject.forEach(
        (subject, properties) -> {
          Map<String, Object> node = new LinkedHashMap<>(Map.of("@id", text.id(subject)));
          if (properties.keySet().stream().anyMatch(key -> key.startsWith("acl:"))) {
            node.put("@context", Map.of("acl", AccessRules.ACL));
          }
          node.putAll(properties);
          nodes.add(JSONObjectUtils.toJSONString(node));
        });
    // A reader that has to guess the syntax knows an empty document by its context.
    return nodes.isEmpty() ? "{\"@context\": {}}\n" : "[\n" + String.join(",\n", nodes) + "\n]\n";
  }

  private static boolean statesClass(Statement triple) {
    return triple.getPredicate().equals(RDF.TYPE) && triple.getObject().isIRI();
  }

  private static String keyOf(Statement triple) {
    IRI predicate = triple.getPredicate();
    if (statesClass(triple)) {
      return "@type";
    }
    return predicate.getNamespace().equals(AccessRules.ACL)
        ? "acl:" + predicate.getLocalName()
        : predicate.stringValue();
  }

  private String id(Value node) {
    return node.isBNode() ? labels.term(node, false) : node.stringValue();
  }

  private Object value(Value term) {
    if (!(term instanceof Literal literal)) {
      return Map.of("@id", id(term));
    } else if (literal.getLanguage().isPresent()) {
      var string =
          new TreeMap<>(
              Map.of("@value", literal.getLabel(), "@language", LanguageTags.language(literal)));
      if (!LanguageTags.direction(literal).isEmpty()) {
        string.put("@direction", LanguageTags.direction(literal));
      }
      return string;
    }
    return literal.getDatatype().equals(XSD.STRING)
        ? literal.getLabel()
        : new TreeMap<>(
            Map.of("@value", literal.getLabel(), "@type", literal.getDatatype().stringValue()));
  }
}
