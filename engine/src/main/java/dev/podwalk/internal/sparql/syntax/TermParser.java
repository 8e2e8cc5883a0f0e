package dev.podwalk.internal.sparql.syntax;

import dev.podwalk.internal.base.text.Excerpt;
import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.sparql.syntax.Token.Kind;
import java.util.HashMap;
import java.util.Map;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.ValueFactory;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.jspecify.annotations.Nullable;

/** Reads IRIs and literals, and the prologue that says what a short IRI stands for. */
final class TermParser {
  static final ValueFactory VALUES = SimpleValueFactory.getInstance();

  private final Tokens tokens;
  private final SizeLimits limits;
  private final Map<String, String> prefixes = new HashMap<>(CommonPrefixes.ALL);
  private final Map<String, String> spellings = new HashMap<>();
  private @Nullable String base;

  TermParser(
      Tokens tokens, SizeLimits limits, @Nullable String base, Map<String, String> appPrefixes) {
    this.limits = limits;
    this.tokens = tokens;
    this.base = base;
    prefixes.putAll(appPrefixes);
  }

  @Nullable String base() {
    return base;
  }

  /** How each IRI was first written. */
  Map<String, String> spellings() {
    return spellings;
  }

  /** Reads any number of BASE, PREFIX and VERSION. */
  void prologue() {
    while (tokens.next().isOneOf("BASE", "PREFIX", "VERSION")) {
      switch (tokens.take().value()) {
        case "BASE" -> base = declaredIri();
        case "PREFIX" -> prefixes.put(declaredPrefix(), declaredIri());
        default -> version();
      }
      if (tokens.next().isOneOf(".", ";")) {
        throw tokens.unexpected("the query", "A declaration ends without a dot or semicolon");
      }
    }
  }

  private String declaredPrefix() {
    Token name = tokens.next();
    if (name.kind() != Kind.PREFIXED_NAME
        || name.value().indexOf(':') < name.value().length() - 1) {
      throw tokens.unexpected("a prefix that ends in a colon");
    }
    return tokens.take().value();
  }

  private String declaredIri() {
    return resolved(tokens.expect(Kind.IRI, "an IRI in angle brackets"));
  }

  private void version() {
    Token version = tokens.expect(Kind.STRING, "a version in quotes, as in VERSION \"1.2\"");
    String written = tokens.written(version);
    if (written.startsWith("\"\"\"") || written.startsWith("''" + "'")) {
      throw tokens.error(version, "a version takes single quotes, not triple ones");
    }
  }

  IRI iri() {
    if (!tokens.next().isIri()) {
      throw tokens.unexpected("an IRI");
    }
    Token token = tokens.take();
    String iri = expanded(token);
    spellings.computeIfAbsent(iri, key -> tokens.written(token));
    return VALUES.createIRI(iri);
  }

  /** An IRI, or {@code a}. */
  IRI predicate() {
    return tokens.takes("a") ? RDF.TYPE : iri();
  }

  /** The whole IRI for which a token stands. */
  String expanded(Token token) {
    if (token.kind() == Kind.IRI) {
      return resolved(token);
    }
    String prefix = token.value().substring(0, token.value().indexOf(':') + 1);
    String namespace = prefixes.get(prefix);
    if (namespace != null) {
      return limits.chargeText(
          namespace + token.value().substring(prefix.length()).replace("\\", ""));
    }
    String shown = Excerpt.of(prefix, 80);
    throw tokens.error(
        token,
        token.value().matches("(?i)https?:")
            ? "a URL needs angle brackets, as in <" + prefix + "//pod.example/card#me>"
            : "the prefix " + shown + " is not declared. Add PREFIX " + shown + " <...>");
  }

  private String resolved(Token iri) {
    if (Urls.isAbsolute(iri.value())) {
      return iri.value();
    } else if (base == null) {
      throw tokens.error(iri, tokens.excerpt(iri) + " is relative, and the query has no BASE");
    }
    return Urls.resolve(limits.chargeText(base), iri.value());
  }

  /** An IRI or a literal. */
  Value constant(String expected) {
    if (tokens.next().isIri()) {
      return iri();
    } else if (!tokens.next().beginsLiteral()) {
      throw tokens.unexpected(expected);
    }
    Token token = tokens.take();
    return switch (token.kind()) {
      case INTEGER -> VALUES.createLiteral(token.value(), XSD.INTEGER);
      case DECIMAL -> VALUES.createLiteral(token.value(), XSD.DECIMAL);
      case DOUBLE -> VALUES.createLiteral(token.value(), XSD.DOUBLE);
      case STRING -> string(token.value());
      default -> VALUES.createLiteral(token.is("TRUE"));
    };
  }

  private Literal string(String label) {
    if (tokens.next().kind() == Kind.LANGUAGE_TAG) {
      return VALUES.createLiteral(label, tokens.take().value());
    } else if (!tokens.takes("^^")) {
      return VALUES.createLiteral(label);
    }
    Token written = tokens.next();
    IRI datatype = iri();
    if (datatype.equals(RDF.LANGSTRING)) {
      throw tokens.error(written, "rdf:langString needs a language. Write it as in \"chat\"@fr");
    }
    return VALUES.createLiteral(label, datatype);
  }
}
