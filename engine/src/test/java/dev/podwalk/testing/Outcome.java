package dev.podwalk.testing;

import static java.util.stream.Collectors.joining;

import dev.podwalk.Report;
import dev.podwalk.Results;
import dev.podwalk.internal.base.terms.TermSyntax;
import java.util.List;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.eclipse.rdf4j.query.BindingSet;

/** The rows of a query that has ended, each as text that sorts and compares, with its report. */
public record Outcome(List<String> rows, Report report) {
  public static Outcome of(Results<BindingSet> results) {
    try (results) {
      return new Outcome(results.stream().map(Outcome::text).toList(), results.report());
    }
  }

  /** Blank nodes all look alike, and the datatypes of numbers are kept. */
  public static String text(BindingSet row) {
    return row.getBindingNames().stream()
        .filter(name -> row.getValue(name) != null)
        .sorted()
        .map(name -> name + "=" + text(row.getValue(name)))
        .collect(joining(" "));
  }

  private static String text(Value value) {
    if (value.isTriple()) {
      return TermSyntax.of(value, Outcome::text);
    } else if (value instanceof Literal literal) {
      boolean plain = literal.getDatatype().equals(XSD.STRING);
      String suffix =
          literal
              .getLanguage()
              .map(tag -> "@" + tag)
              .orElse(
                  plain || literal.getDatatype().equals(XSD.INTEGER)
                      ? ""
                      : "^" + literal.getDatatype().getLocalName());
      return (plain ? "'" + literal.getLabel() + "'" : literal.getLabel()) + suffix;
    }
    return value.isBNode()
        ? "_"
        : value.stringValue().replaceFirst("^urn:x|^http://localhost:\\d+", "");
  }

  public List<String> bag() {
    return rows.stream().sorted().toList();
  }
}
