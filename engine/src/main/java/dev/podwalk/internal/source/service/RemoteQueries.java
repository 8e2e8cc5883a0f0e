package dev.podwalk.internal.source.service;

import static java.util.stream.Collectors.joining;

import dev.podwalk.internal.base.terms.LanguageTags;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.web.parse.Triples;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.eclipse.rdf4j.rio.helpers.NTriplesUtil;

/**
 * The groups and queries sent for one SERVICE. Terms are written by Rio, and the body by its own
 * tokens.
 */
record RemoteQueries(Op.Service service) {
  String all() {
    return service.body();
  }

  String countVariable() {
    return unusedPrefix();
  }

  String count(String group) {
    return "SELECT (COUNT(*) AS ?" + countVariable() + ") WHERE { " + group + " }";
  }

  /** The {@code typedStrings} are written with their datatype, and the {@code keys} without. */
  String bound(String variable, List<Value> keys, List<Value> typedStrings) {
    return Stream.concat(
            keys.stream().map(RemoteQueries::written),
            typedStrings.stream().map(key -> written(key) + "^^<" + XSD.STRING + ">"))
        .map(key -> "(" + key + ")")
        .collect(joining(" ", "VALUES (?" + variable + ") { ", " } " + service.body()));
  }

  String filtered(String variable, List<Value> keys) {
    return service.body() + " " + new BloomFilter(keys).condition(variable, unusedPrefix());
  }

  /**
   * Whether a term can stand in VALUES. SPARQL has no escape for some characters of an IRI, and
   * reads backslash-u before it reads strings. An endpoint may not know the terms of SPARQL 1.2.
   */
  static boolean isWritable(Value term) {
    if (term instanceof Literal literal) {
      return Triples.hasSoundTag(literal)
          && LanguageTags.direction(literal).isEmpty()
          && isWritable(literal.getDatatype())
          && !literal.getLabel().toLowerCase(Locale.ROOT).contains("\\u");
    }
    return !term.isTriple()
        && term.stringValue().chars().noneMatch(c -> c <= ' ' || "<>\"{}|^`\\".indexOf(c) >= 0);
  }

  private static String written(Value term) {
    var text = new StringBuilder();
    try {
      if (term instanceof Literal literal) {
        NTriplesUtil.append(literal, text, true, false);
      } else {
        NTriplesUtil.append((IRI) term, text, false);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  String select(String group) {
    String columns =
        service.variables().keySet().stream().map(name -> "?" + name).collect(joining(" "));
    return "SELECT " + (columns.isEmpty() ? "*" : columns) + " WHERE { " + group + " }";
  }

  private String unusedPrefix() {
    return Stream.iterate("x_", prefix -> prefix + "_")
        .filter(prefix -> !service.body().contains(prefix))
        .findFirst()
        .orElseThrow();
  }
}
