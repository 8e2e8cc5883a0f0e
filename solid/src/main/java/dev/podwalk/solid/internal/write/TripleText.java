package dev.podwalk.solid.internal.write;

import dev.podwalk.internal.base.terms.TermSyntax;
import dev.podwalk.internal.base.terms.TripleTerms;
import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.web.parse.Triples;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.XSD;

/** Writes terms and lines of triples, in a form that Turtle, N3 and SPARQL read alike. */
final class TripleText {
  private static final Map<IRI, Pattern> BARE =
      Map.of(
          XSD.BOOLEAN, Pattern.compile("true|false"),
          XSD.INTEGER, Pattern.compile("[+-]?\\d+"),
          XSD.DECIMAL, Pattern.compile("[+-]?\\d+\\.\\d+"),
          XSD.DOUBLE, Pattern.compile("[+-]?\\d+(\\.\\d+)?[eE][+-]?\\d+"));

  private final Map<Value, String> labels = new HashMap<>();
  private final UnaryOperator<String> iris;

  /** {@code iris} gives the token for an IRI, such as {@code <#me>} or {@code foaf:name}. */
  TripleText(UnaryOperator<String> iris) {
    this.iris = iris;
  }

  static TripleText withAbsoluteIris() {
    return new TripleText(iri -> "<" + iri + ">");
  }

  /** Finds an IRI or a language tag with characters that no syntax can escape. */
  static Optional<Value> firstUnwritable(Stream<Statement> triples) {
    return triples.flatMap(TripleText::terms).filter(term -> !isWritable(term)).findFirst();
  }

  /** The IRIs, blank nodes and literals of a triple, also those inside a triple term. */
  static Stream<Value> terms(Statement triple) {
    return Stream.concat(
        Stream.of(triple.getSubject(), triple.getPredicate()),
        TripleTerms.parts(triple.getObject()));
  }

  private static boolean isWritable(Value term) {
    if (term instanceof Literal literal) {
      return Triples.hasSoundTag(literal) && isWritable(literal.getDatatype());
    }
    return term.isBNode() || (term.isIRI() && Urls.isWritable(term.stringValue()));
  }

  /** Whether a term is a number or boolean that Turtle can write without quotes. */
  static boolean hasBareForm(Value term) {
    Pattern form = term instanceof Literal literal ? BARE.get(literal.getDatatype()) : null;
    return form != null && form.matcher(term.stringValue()).matches();
  }

  /** One triple a line. {@code isBare} says which objects go without quotes, where they can. */
  String lines(Stream<Statement> triples, Predicate<Statement> isBare) {
    return triples
        .map(
            triple ->
                term(triple.getSubject(), false)
                    + " "
                    + term(triple.getPredicate(), false)
                    + " "
                    + term(triple.getObject(), isBare.test(triple))
                    + " .\n")
        .collect(Collectors.joining());
  }

  String term(Value term, boolean bare) {
    if (term.isTriple()) {
      return TermSyntax.of(term, part -> term(part, bare));
    } else if (term.isBNode()) {
      return labels.computeIfAbsent(term, node -> "_:b" + labels.size());
    }
    if (!(term instanceof Literal literal)) {
      return iris.apply(term.stringValue());
    }
    if (bare && hasBareForm(literal)) {
      return literal.getLabel();
    }
    String quoted = quoted(literal.getLabel());
    if (literal.getLanguage().isPresent()) {
      return quoted + "@" + literal.getLanguage().get();
    }
    return literal.getDatatype().equals(XSD.STRING)
        ? quoted
        : quoted + "^^" + iris.apply(literal.getDatatype().stringValue());
  }

  private static String quoted(String text) {
    var out = new StringBuilder(text.length() + 2).append('"');
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      switch (c) {
        case '"', '\\' -> out.append('\\').append(c);
        case '\n' -> out.append("\\n");
        case '\r' -> out.append("\\r");
        case '\t' -> out.append("\\t");
        default -> out.append(c < ' ' ? "\\u%04X".formatted((int) c) : c);
      }
    }
    return out.append('"').toString();
  }
}
