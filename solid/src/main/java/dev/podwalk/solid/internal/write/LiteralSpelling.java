package dev.podwalk.solid.internal.write;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.podwalk.internal.web.fetch.Fetched;
import dev.podwalk.internal.web.parse.DocumentParser;
import dev.podwalk.internal.web.parse.Parsing;
import dev.podwalk.internal.web.parse.Triples;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.util.Statements;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.jspecify.annotations.Nullable;

/**
 * Chooses between {@code 1.50} and {@code "1.50"^^xsd:decimal} in a patch. RDF has them as one
 * term, but rdflib.js, in node-solid-server, does not: it rounds a bare number to a double, and
 * stores a quoted {@code "true"} as {@code false}.
 */
final class LiteralSpelling {
  private static final Pattern QUOTED = Pattern.compile("([\"'])([\\w.+-]+[\"']\\^\\^)");
  private static final Pattern SURVIVES_A_DOUBLE =
      Pattern.compile(
          "true|false|0|(?=.{1,15}$)(-?[1-9]\\d*|-?([1-9]\\d*|0(?!\\.0{6}))\\.\\d*[1-9]|-?[1-9]\\d*\\.0)");
  private static final Set<IRI> WRITTEN_BARE =
      Set.of(XSD.BOOLEAN, XSD.INTEGER, XSD.DECIMAL, XSD.DOUBLE);

  private final Draft draft;
  private @Nullable Set<Statement> storedQuoted;

  LiteralSpelling(Draft draft) {
    this.draft = draft;
  }

  /** Whether a triple to insert goes bare, which it does where that keeps its value and form. */
  static boolean insertsBare(Statement triple) {
    return SURVIVES_A_DOUBLE.matcher(triple.getObject().stringValue()).matches();
  }

  /** Whether a triple to delete goes bare, which it does unless the document quotes it. */
  boolean deletesBare(Statement triple) {
    return TripleText.hasBareForm(triple.getObject()) && !storedQuoted().contains(triple);
  }

  /**
   * The triples that the update keeps, but that rdflib.js would alter on the way. A patch saves
   * them by deleting them as they are stored, and inserting them in the other spelling.
   */
  List<Statement> endangered() {
    return draft.stated().stream()
        .filter(
            triple -> TripleText.hasBareForm(triple.getObject()) && !draft.deleted.contains(triple))
        .filter(
            triple ->
                deletesBare(triple)
                    ? !insertsBare(triple)
                    : triple.getObject().stringValue().equals("true"))
        .toList();
  }

  /** Whether rdflib.js would change the value of an endangered triple, and not only its form. */
  static boolean losesValue(Statement endangered) {
    Literal literal = (Literal) endangered.getObject();
    return literal.getDatatype().equals(XSD.BOOLEAN)
        || (!literal.getDatatype().equals(XSD.DOUBLE)
            && literal.decimalValue().stripTrailingZeros().precision() > 15);
  }

  /**
   * Whether rdflib.js would write this term without quotes although it is no Turtle number or
   * boolean.
   */
  static boolean breaksDocument(Value term) {
    return term instanceof Literal literal
        && WRITTEN_BARE.contains(literal.getDatatype())
        && !TripleText.hasBareForm(literal)
        && !literal
            .getLabel()
            .matches(
                literal.getDatatype().equals(XSD.BOOLEAN)
                    ? "[01]"
                    : literal.getDatatype().equals(XSD.INTEGER) ? "\\d+" : "[+-]?\\d+(\\.\\d+)?");
  }

  private Set<Statement> storedQuoted() {
    if (storedQuoted == null) {
      storedQuoted = findQuoted();
    }
    return storedQuoted;
  }

  /**
   * Parses the source again with a mark inside each such pair of quotes, and sees where marks
   * arrive.
   */
  private Set<Statement> findQuoted() {
    if (draft.source == null || !(draft.read instanceof Fetched.Rdf document)) {
      return Set.of();
    }
    Matcher quoted = QUOTED.matcher(new String(draft.source, UTF_8));
    if (!quoted.find() || document.head().mediaType().contains("json")) {
      return Set.of();
    }
    Parsing parsing = Parsing.local(document.url());
    Triples marked =
        DocumentParser.parse(
            quoted.replaceAll("$1~$2").getBytes(UTF_8), document.head().mediaType(), null, parsing);
    List<Statement> plain = document.triples();
    Set<Statement> found = new HashSet<>();
    for (int i = 0;
        marked != null && marked.statements().size() == plain.size() && i < plain.size();
        i++) {
      if (marked.statements().get(i).getObject().stringValue().startsWith("~")) {
        found.add(Statements.stripContext(plain.get(i)));
      }
    }
    return found;
  }
}
