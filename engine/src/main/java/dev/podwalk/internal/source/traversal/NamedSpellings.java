package dev.podwalk.internal.source.traversal;

import dev.podwalk.internal.base.terms.TripleTerms;
import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.sparql.algebra.Constant;
import dev.podwalk.internal.sparql.algebra.Expression;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.ParsedQuery;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Value;

/**
 * How the user spells each document: in the seeds, then in the query. The first is the base of the
 * document's relative IRIs, whichever link leads there. Immutable.
 */
public final class NamedSpellings {
  private final Map<String, List<String>> byIdentity = new HashMap<>();

  public NamedSpellings(ParsedQuery query, List<String> seeds) {
    Stream<String> inQuery =
        query
            .root()
            .descendants()
            .flatMap(NamedSpellings::constants)
            .flatMap(term -> TripleTerms.nodes(term).stream())
            .filter(Value::isIRI)
            .map(Value::stringValue);
    Stream.concat(Seeds.of(query, seeds).stream(), inQuery)
        .map(Urls::document)
        .distinct()
        .forEach(
            url ->
                byIdentity.computeIfAbsent(Urls.identity(url), key -> new ArrayList<>(1)).add(url));
  }

  private static Stream<Value> constants(Op op) {
    if (op instanceof Op.Table table) {
      return table.rows().stream().flatMap(row -> row.values().stream());
    }
    return Stream.<Expression>concat(
            op instanceof Op.Pattern pattern
                ? pattern.terms().stream()
                : ParsedQuery.resourceTerms(op),
            op.expressions().stream().flatMap(Expression::parts))
        .filter(Constant.class::isInstance)
        .map(constant -> ((Constant) constant).value());
  }

  /** Empty if the user does not name the document. */
  public List<String> of(String identity) {
    return byIdentity.getOrDefault(identity, List.of());
  }
}
