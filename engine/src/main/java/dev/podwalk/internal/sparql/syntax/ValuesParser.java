package dev.podwalk.internal.sparql.syntax;

import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.Variable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/** Reads VALUES. A variable with a given value loses its column, and the rows that disagree. */
final class ValuesParser {
  private final Context context;
  private final Tokens tokens;
  private final VariableNames names;
  private final List<String> header = new ArrayList<>();
  private final List<Map<Variable, Value>> rows = new ArrayList<>();

  private ValuesParser(Context context) {
    this.context = context;
    this.tokens = context.tokens();
    this.names = context.names();
  }

  /** Reads from the keyword on, which may also be BINDINGS, as in drafts of SPARQL 1.1. */
  static Op.Table table(Context context) {
    return new ValuesParser(context).table();
  }

  private Op.Table table() {
    boolean isDraftForm = tokens.take().is("BINDINGS");
    boolean isOneColumn = !isDraftForm && tokens.next().isVariable();
    if (isOneColumn) {
      header.add(tokens.take().value());
    } else if (isDraftForm) {
      variables();
    } else if (tokens.takes("(")) {
      variables();
      tokens.expect(")");
    } else {
      throw tokens.unexpected("a variable or \"(\"");
    }
    if (!tokens.takes("{")) {
      throw tokens.unexpected("\"{\"", "Several variables need brackets: VALUES (?a ?b) { (1 2) }");
    }
    while (!tokens.takes("}")) {
      addRow(isOneColumn ? Collections.singletonList(cell()) : row());
    }
    return new Op.Table(
        header.stream().filter(name -> names.given(name) == null).map(names::variable).toList(),
        rows);
  }

  private void variables() {
    Set<String> seen = new HashSet<>();
    while (tokens.next().isVariable()) {
      Token variable = tokens.take();
      header.add(variable.value());
      if (!seen.add(variable.value()) && tokens.declaresVersion12()) {
        throw tokens.error(variable, "VALUES names " + tokens.excerpt(variable) + " twice");
      }
    }
  }

  private List<@Nullable Value> row() {
    Token start = tokens.next();
    if (!tokens.takes("(")) {
      throw tokens.unexpected("\"(\" or \"}\"", "Each row needs brackets, as the variables have");
    }
    List<@Nullable Value> cells = new ArrayList<>();
    while (!tokens.takes(")")) {
      cells.add(cell());
    }
    if (cells.size() != header.size()) {
      throw tokens.error(start, "each row of VALUES must have " + header.size() + " values");
    }
    return cells;
  }

  private @Nullable Value cell() {
    if (tokens.next().is(",")) {
      throw tokens.unexpected("a value", "Values are parted by spaces, not commas");
    }
    return tokens.takes("UNDEF") ? null : value();
  }

  /** Here {@code << >>} can mean nothing but a triple term, as it did in RDF-star. */
  private Value value() {
    if (!tokens.next().isOneOf("<<(", "<<")) {
      return context.terms().constant("an IRI, a literal or UNDEF");
    }
    String closing = tokens.take().is("<<") ? ">>" : ")>>";
    IRI subject = context.terms().iri();
    Value triple = TermParser.VALUES.createTriple(subject, context.terms().predicate(), value());
    tokens.expect(closing);
    return triple;
  }

  private void addRow(List<@Nullable Value> cells) {
    Map<Variable, Value> row = new LinkedHashMap<>();
    for (int i = 0; i < header.size(); i++) {
      Value value = cells.get(i);
      Value given = names.given(header.get(i));
      if (value != null && given == null) {
        row.put(names.variable(header.get(i)), value);
      } else if (value != null && !value.equals(given)) {
        return;
      }
    }
    rows.add(row);
  }
}
