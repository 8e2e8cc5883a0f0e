package dev.podwalk.internal.sparql.algebra;

import dev.podwalk.internal.base.terms.TermSyntax;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.XSD;

/**
 * How a query was written, so that messages can quote it.
 *
 * @param iris the first spelling of each IRI, such as {@code foaf:name}
 * @param paths the property path of which a pattern is a step
 */
public record Wording(Map<String, String> iris, Map<Op.Pattern, Path> paths) {
  private static final Pattern FULL_IRI = Pattern.compile("<([^<>]*)>");

  /** A property path between two terms. Its text has every IRI in full. */
  public record Path(Term subject, String text, Term object) {}

  /** A pattern as it was written, or the whole path that it is a step of. */
  public String of(Op.Pattern pattern) {
    Path path = paths.get(pattern);
    String triple =
        path == null
            ? of(pattern.subject()) + " " + predicate(pattern) + " " + of(pattern.object())
            : of(path.subject()) + " " + respelt(path.text()) + " " + of(path.object());
    return pattern.graph() == null
        ? triple
        : "GRAPH " + of(pattern.graph()) + " { " + triple + " }";
  }

  /** A term as it was written. A variable that the translation made up is {@code []}. */
  public String of(Term term) {
    if (term instanceof Variable variable) {
      return variable.isHidden() ? "[]" : "?" + variable.spelling();
    }
    Value value = ((Constant) term).value();
    String full = TermSyntax.of(value);
    if (value instanceof Literal literal) {
      int datatype = full.endsWith(">") ? full.lastIndexOf('<') : full.length();
      boolean isBare =
          (literal.getDatatype().equals(XSD.INTEGER) || literal.getDatatype().equals(XSD.BOOLEAN))
              && !iris.containsKey(literal.getDatatype().stringValue());
      return isBare
          ? literal.getLabel()
          : full.substring(0, datatype) + respelt(full.substring(datatype));
    }
    return value.isIRI() ? iri(value.stringValue()) : full;
  }

  public String predicate(Op.Pattern pattern) {
    return pattern.predicate() instanceof Constant constant
        ? respelt("<" + constant.value().stringValue() + ">")
        : of(pattern.predicate());
  }

  private String respelt(String text) {
    return FULL_IRI
        .matcher(text)
        .replaceAll(
            found ->
                Matcher.quoteReplacement(
                    found.group(1).equals(RDF.TYPE.stringValue())
                        ? iris.getOrDefault(found.group(1), "a")
                        : iri(found.group(1))));
  }

  private String iri(String iri) {
    return iris.getOrDefault(iri, "<" + iri + ">");
  }
}
