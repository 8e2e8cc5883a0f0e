package dev.podwalk.internal.web.parse;

import dev.podwalk.internal.web.parse.turtle.Dialect;
import java.io.IOException;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.eclipse.rdf4j.rio.RDFParseException;
import org.eclipse.rdf4j.rio.RDFParser;
import org.jspecify.annotations.Nullable;

/**
 * Reads a body in the syntax that its server names or, failing that, the one that it looks like.
 */
public final class DocumentParser {
  private static final Pattern XML_ENCODING =
      Pattern.compile("<\\?xml[^>]*encoding=[\"']((?!(?i)utf)[\\w-]+)");

  private DocumentParser() {}

  /**
   * Parses a whole document. Nothing of one that fails is kept.
   *
   * @return null if the body is not RDF and did not claim to be
   * @throws RDFParseException with the fault in the first syntax that was tried
   */
  public static @Nullable Triples parse(
      byte[] body, String mediaType, @Nullable String charset, Parsing parsing) {
    Syntax declared = Syntax.declared(mediaType);
    Syntax first = declared == null ? Syntax.guess(body) : declared;
    if (first == null) {
      return null;
    }
    try {
      Triples triples = parse(first, body, charset, parsing);
      boolean isEmpty = triples != null && triples.statements().isEmpty();
      return declared == null && isEmpty && !isEmptyJsonLd(body) ? null : triples;
    } catch (RDFParseException fault) {
      Triples other = parseOtherwise(first, body, charset, parsing);
      if (other != null || (declared == null && !claimsRdf(first, body))) {
        return other;
      }
      throw fault;
    }
  }

  /**
   * Whether a body is JSON-LD without any content. Servers that store JSON-LD give this after an
   * update has emptied a document.
   */
  private static boolean isEmptyJsonLd(byte[] body) {
    return body.length < Syntax.PEEK
        && new String(body, StandardCharsets.ISO_8859_1)
            .replaceAll("\\s", "")
            .equals("{\"@context\":{}}");
  }

  /** Whether a body without an RDF media type was meant as RDF, so that its fault is reported. */
  private static boolean claimsRdf(Syntax guessed, byte[] body) {
    String start =
        new String(body, 0, Math.min(body.length, Syntax.PEEK), StandardCharsets.ISO_8859_1)
            .toLowerCase(Locale.ROOT);
    return guessed == Syntax.HTML
        || Stream.of("@prefix", "prefix ", "<http", "@context", "rdf-syntax-ns")
            .anyMatch(start::contains);
  }

  private static @Nullable Triples parseOtherwise(
      Syntax failed, byte[] body, @Nullable String charset, Parsing parsing) {
    Syntax guess = Syntax.guess(body);
    Syntax other = guess == null ? Syntax.TURTLE : guess;
    boolean tried =
        other == Syntax.TURTLE ? TurtleFamily.dialectOf(failed) != null : other == failed;
    return tried ? null : attempt(other, body, charset, parsing);
  }

  private static @Nullable Triples attempt(
      Syntax syntax, byte[] body, @Nullable String charset, Parsing parsing) {
    try {
      return parse(syntax, body, charset, parsing);
    } catch (RDFParseException e) {
      return null;
    }
  }

  private static @Nullable Triples parse(
      Syntax syntax, byte[] body, @Nullable String charset, Parsing parsing) {
    Dialect dialect = TurtleFamily.dialectOf(syntax);
    if (dialect != null) {
      return TurtleFamily.parse(dialect, body, charset, parsing);
    }
    try {
      return switch (syntax) {
        case HTML -> Html.read(body, "text/html", charset, parsing).triples();
        case JSON_LD -> JsonLd.read(body, charset, null, parsing);
        default -> parseRdfXml(body, charset, parsing);
      };
    } catch (IOException | IllegalArgumentException | IndexOutOfBoundsException e) {
      throw new RDFParseException(String.valueOf(e.getMessage()), e);
    }
  }

  private static Triples parseRdfXml(byte[] body, @Nullable String charset, Parsing parsing)
      throws IOException {
    var triples = new Triples(parsing);
    RDFParser parser =
        RioParsers.rdfXml(parsing, triples::warnOnce)
            .setRDFHandler(triples)
            .setParseErrorListener(triples);
    String encoding = charset == null ? declaredInXml(body) : charset;
    parser.parse(new StringReader(Text.decode(body, encoding, triples::warn)), parsing.url());
    return triples;
  }

  private static @Nullable String declaredInXml(byte[] body) {
    String start = new String(body, 0, Math.min(body.length, 200), StandardCharsets.ISO_8859_1);
    Matcher declaration = XML_ENCODING.matcher(start);
    return declaration.lookingAt() ? declaration.group(1) : null;
  }
}
