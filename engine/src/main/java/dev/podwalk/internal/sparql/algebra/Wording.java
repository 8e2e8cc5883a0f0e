package dev.podwalk.internal.sparql.algebra;

import dev.podwalk.internal.base.terms.TermSyntax;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Triple;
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
    return of(pattern, Op.Join.UNIT);
  }

  /** As {@link #of(Op.Pattern)}, with the triple terms that the pattern has in a query. */
  public String of(Op.Pattern pattern, Op root) {
    Path path = paths.get(pattern);
    String triple =
        of(TripleTermPatterns.written(path == null ? pattern.subject() : path.subject(), root))
            + " "
            + (path == null ? predicate(pattern) : respelt(path.text()))
            + " "
            + of(TripleTermPatterns.written(path == null ? pattern.object() : path.object(), root));
    return pattern.graph() == null
        ? triple
        : "GRAPH " + of(pattern.graph()) + " { " + triple + " }";
  }

  /** A term as it was written. A variable that the translation made up is {@code []}. */
  public String of(Term term) {
    if (term instanceof Variable variable) {
      return variable.isHidden() ? "[]" : "?" + variable.spelling();
    }
    if (term instanceof TripleTerm triple) {
      return "<<( "
          + of(triple.subject())
          + " "
          + predicate(triple.predicate())
          + " "
          + of(triple.object())
          + " )>>";
    }
    Value value = ((Constant) term).value();
    if (value instanceof Triple triple) {
      return of(
          new TripleTerm(
              new Constant(triple.getSubject()),
              new Constant(triple.getPredicate()),
              new Constant(triple.getObject())));
    }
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
    return predicate(pattern.predicate());
  }

  private String predicate(Term term) {
    return term instanceof Constant constant
        ? respelt("<" + constant.value().stringValue() + ">")
        : of(term);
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
