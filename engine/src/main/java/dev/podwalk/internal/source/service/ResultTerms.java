package dev.podwalk.internal.source.service;

import dev.podwalk.internal.base.terms.LanguageTags;
import dev.podwalk.internal.base.terms.TripleTerms;
import dev.podwalk.internal.web.parse.Triples;
import java.util.Map;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.ValueFactory;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.jspecify.annotations.Nullable;

/**
 * Makes the terms of an endpoint's results. What is no RDF term is an {@link
 * IllegalArgumentException}.
 */
final class ResultTerms {
  static final ValueFactory VALUES = SimpleValueFactory.getInstance();

  private ResultTerms() {}

  static Value literal(
      String text,
      @Nullable String language,
      @Nullable String direction,
      @Nullable String datatype) {
    if (language == null || language.isEmpty()) {
      return datatype == null
          ? VALUES.createLiteral(text)
          : VALUES.createLiteral(text, VALUES.createIRI(datatype));
    }
    Value literal =
        VALUES.createLiteral(text, LanguageTags.tag(language, direction == null ? "" : direction));
    if (!Triples.hasSoundTag(literal)) {
      throw new IllegalArgumentException("a literal has a malformed language tag or direction");
    }
    return literal;
  }

  static Value triple(Map<String, Value> parts) {
    Value subject = parts.get("subject");
    Value predicate = parts.get("predicate");
    Value object = parts.get("object");
    Value term =
        subject == null || predicate == null || object == null
            ? null
            : TripleTerms.of(subject, predicate, object);
    if (term == null) {
      throw new IllegalArgumentException(
          "a triple term lacks a part, or has one that RDF does not allow");
    }
    return term;
  }

  /** The depth of the parts of a triple term that stands at a depth. */
  static int below(int depth) {
    if (depth >= TripleTerms.MAX_DEPTH) {
      throw new IllegalArgumentException(
          "a triple term is nested more than " + TripleTerms.MAX_DEPTH + " deep");
    }
    return depth + 1;
  }
}
