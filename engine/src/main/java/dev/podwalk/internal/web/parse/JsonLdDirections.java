package dev.podwalk.internal.web.parse;

import dev.podwalk.internal.base.terms.LanguageTags;
import jakarta.json.JsonArray;
import jakarta.json.JsonArrayBuilder;
import jakarta.json.JsonObject;
import jakarta.json.JsonObjectBuilder;
import jakarta.json.JsonString;
import jakarta.json.JsonValue;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import no.hasmac.jsonld.json.JsonProvider;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.ValueFactory;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.rio.RDFHandler;
import org.eclipse.rdf4j.rio.helpers.RDFHandlerWrapper;

/**
 * Carries base directions through Rio's JSON-LD parser, which drops them. In the expanded document,
 * a string with a direction gets a private datatype that ends in its tag, and the triple gets the
 * tag back.
 */
final class JsonLdDirections extends RDFHandlerWrapper {
  static final String KEYWORD = "@direction";

  /** Random, so that no document's own datatype is taken for it. */
  private static final String DATATYPE =
      "urn:direction:" + Long.toUnsignedString(ThreadLocalRandom.current().nextLong(), 36) + ":";

  private static final ValueFactory VALUES = SimpleValueFactory.getInstance();

  JsonLdDirections(RDFHandler triples) {
    super(triples);
  }

  static JsonValue asDatatypes(JsonValue expanded, Consumer<String> warnings) {
    if (expanded instanceof JsonArray array) {
      JsonArrayBuilder copy = JsonProvider.instance().createArrayBuilder();
      array.forEach(item -> copy.add(asDatatypes(item, warnings)));
      return copy.build();
    }
    if (!(expanded instanceof JsonObject object)) {
      return expanded;
    }
    JsonObjectBuilder copy = JsonProvider.instance().createObjectBuilder(object);
    if (!object.containsKey("@value")) {
      object.forEach((key, value) -> copy.add(key, asDatatypes(value, warnings)));
    } else if (object.get(KEYWORD) instanceof JsonString direction) {
      if (object.get("@language") instanceof JsonString language) {
        copy.remove(KEYWORD)
            .remove("@language")
            .add("@type", DATATYPE + LanguageTags.tag(language.getString(), direction.getString()));
      } else {
        warnings.accept(
            "has a string with a base direction but no language, whose direction was left out");
      }
    }
    return copy.build();
  }

  @Override
  public void handleStatement(Statement triple) {
    if (triple.getObject() instanceof Literal literal
        && literal.getDatatype().stringValue().startsWith(DATATYPE)) {
      String tag = literal.getDatatype().stringValue().substring(DATATYPE.length());
      super.handleStatement(
          VALUES.createStatement(
              triple.getSubject(),
              triple.getPredicate(),
              VALUES.createLiteral(literal.getLabel(), tag),
              triple.getContext()));
    } else {
      super.handleStatement(triple);
    }
  }
}
