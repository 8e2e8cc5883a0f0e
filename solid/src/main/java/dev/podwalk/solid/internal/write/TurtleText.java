package dev.podwalk.solid.internal.write;

import static java.util.Objects.requireNonNull;

import dev.podwalk.internal.base.terms.TripleTerms;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.jspecify.annotations.Nullable;

/** Writes a whole document as compact Turtle: by subject, with blank nodes and lists in place. */
final class TurtleText {
  /** Deeper blank nodes get labels, so that no reader meets its limit on nesting. */
  private static final int DEEPEST = 8;

  private final Map<Value, Map<IRI, List<Value>>> bySubject = new LinkedHashMap<>();
  private final Map<Value, Integer> mentions = new HashMap<>();
  private final Set<Value> written = new HashSet<>();
  private final StringBuilder out = new StringBuilder();
  private final TripleText terms;

  private TurtleText(Stream<Statement> triples, Abbreviations abbreviations) {
    this.terms = new TripleText(abbreviations::token);
    triples.forEach(
        triple -> {
          bySubject
              .computeIfAbsent(triple.getSubject(), subject -> new LinkedHashMap<>())
              .computeIfAbsent(triple.getPredicate(), predicate -> new ArrayList<>(1))
              .add(triple.getObject());
          if (triple.getObject().isBNode()) {
            mentions.merge(triple.getObject(), 1, Integer::sum);
          } else if (triple.getObject().isTriple()) {
            // Counted twice, since a blank node in a triple term needs a label.
            TripleTerms.nodes(triple.getObject()).stream()
                .filter(Value::isBNode)
                .forEach(node -> mentions.merge(node, 2, Integer::sum));
          }
        });
  }

  static String of(Stream<Statement> triples, Abbreviations abbreviations) {
    var text = new TurtleText(triples, abbreviations);
    text.out.append(abbreviations.declarations());
    text.bySubject.keySet().stream()
        .filter(subject -> !text.isMentionedOnce(subject))
        .forEach(text::statement);
    // What is left lies too deep, or in a cycle of blank nodes.
    text.bySubject.keySet().forEach(text::statement);
    return text.out.toString();
  }

  private boolean isMentionedOnce(Value node) {
    return mentions.getOrDefault(node, 0) == 1;
  }

  private void statement(Value subject) {
    if (written.add(subject)) {
      out.append(terms.term(subject, false)).append(' ');
      properties(subject, 1);
      out.append(" .\n");
    }
  }

  private void properties(Value subject, int depth) {
    String beforePredicate = "";
    for (var property : bySubject.getOrDefault(subject, Map.of()).entrySet()) {
      out.append(beforePredicate)
          .append(property.getKey().equals(RDF.TYPE) ? "a" : terms.term(property.getKey(), false));
      String beforeObject = " ";
      for (Value object : property.getValue()) {
        out.append(beforeObject);
        object(object, depth);
        beforeObject = ", ";
      }
      beforePredicate = depth == 1 ? ";\n  " : "; ";
    }
  }

  private void object(Value object, int depth) {
    if (!isMentionedOnce(object) || written.contains(object) || depth > DEEPEST) {
      out.append(object.equals(RDF.NIL) ? "()" : terms.term(object, true));
      return;
    }
    Set<Value> cells = listCells(object);
    written.add(object);
    written.addAll(cells);
    if (cells.isEmpty()) {
      out.append("[ ");
      properties(object, depth + 1);
      out.append(" ]");
    } else {
      out.append('(');
      for (Value cell : cells) {
        out.append(' ');
        object(requireNonNull(only(cell, RDF.FIRST)), depth + 1);
      }
      out.append(" )");
    }
  }

  /** The cells of the list that begins at a node; empty unless parentheses can say all of it. */
  private Set<Value> listCells(Value first) {
    Set<Value> cells = new LinkedHashSet<>();
    for (Value cell = first; !RDF.NIL.equals(cell); cell = only(cell, RDF.REST)) {
      if (cell == null
          || !isMentionedOnce(cell)
          || written.contains(cell)
          || only(cell, RDF.FIRST) == null
          || bySubject.getOrDefault(cell, Map.of()).size() != 2
          || !cells.add(cell)) {
        return Set.of();
      }
    }
    return cells;
  }

  private @Nullable Value only(Value subject, IRI predicate) {
    List<Value> objects =
        bySubject.getOrDefault(subject, Map.of()).getOrDefault(predicate, List.of());
    return objects.size() == 1 ? objects.get(0) : null;
  }
}
