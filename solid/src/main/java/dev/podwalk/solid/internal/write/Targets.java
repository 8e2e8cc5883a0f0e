package dev.podwalk.solid.internal.write;

import dev.podwalk.internal.base.settings.Settings;
import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.sparql.algebra.Constant;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.ParsedQuery;
import dev.podwalk.internal.sparql.algebra.Term;
import dev.podwalk.internal.sparql.algebra.UpdateOperation;
import dev.podwalk.internal.sparql.algebra.UpdateOperation.Manage;
import dev.podwalk.internal.sparql.algebra.UpdateOperation.Modify;
import dev.podwalk.internal.sparql.algebra.UpdateOperation.Verb;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Value;

/** Where an update may write: the user's own storages, and the origins that the user names. */
final class Targets {

  private final List<String> storages;
  private final Set<String> origins = new HashSet<>();

  Targets(List<String> storages, List<UpdateOperation> operations, Settings settings) {
    this.storages = storages.stream().map(Urls::identity).toList();
    origins.addAll(settings.http().access().trustedOrigins());
    // The origins that the user names may be written to. The user's own IRIs do not count, or
    // naming one's WebID would open all other pods on a shared host.
    Stream.concat(
            settings.traversal().seeds().stream(), operations.stream().flatMap(Targets::named))
        .filter(iri -> Urls.isHttp(iri) && !isOwn(iri))
        .map(Urls::origin)
        .forEach(origins::add);
  }

  /** The IRIs that an operation has as subjects or graphs. An object opens no origin. */
  private static Stream<String> named(UpdateOperation operation) {
    if (operation instanceof Manage manage) {
      // Only MOVE changes its source.
      return Stream.concat(
          Stream.ofNullable(manage.target()),
          Stream.ofNullable(manage.verb() == Verb.MOVE ? manage.source() : null));
    }
    return namedIn((Modify) operation);
  }

  private static Stream<String> namedIn(Modify operation) {
    ParsedQuery where = operation.where();
    if (where == null) {
      return subjectsAndGraphs(operation.templates());
    }
    Stream<Term> pathStarts =
        where
            .root()
            .descendants()
            .filter(Op.Closure.class::isInstance)
            .map(path -> ((Op.Closure) path).start());
    Set<Term> places = operation.templates().flatMap(Targets::places).collect(Collectors.toSet());
    Stream<Value> listed =
        where
            .root()
            .descendants()
            .filter(Op.Table.class::isInstance)
            .flatMap(table -> ((Op.Table) table).rows().stream())
            .flatMap(row -> row.entrySet().stream())
            .filter(cell -> places.contains(cell.getKey()))
            .map(Map.Entry::getValue);
    return Stream.of(
            subjectsAndGraphs(Stream.concat(operation.templates(), where.patterns().stream())),
            iris(pathStarts),
            listed.filter(Value::isIRI).map(Value::stringValue),
            where.datasetIris().stream())
        .flatMap(each -> each);
  }

  static Stream<String> subjectsAndGraphs(Stream<Op.Pattern> patterns) {
    return iris(patterns.flatMap(Targets::places));
  }

  private static Stream<Term> places(Op.Pattern pattern) {
    return Stream.concat(Stream.of(pattern.subject()), Stream.ofNullable(pattern.graph()));
  }

  static Stream<String> iris(Stream<Term> terms) {
    return terms
        .filter(term -> term instanceof Constant constant && constant.value().isIRI())
        .map(term -> ((Constant) term).value().stringValue());
  }

  boolean allow(String url) {
    return Urls.isHttp(url) && (origins.contains(Urls.origin(url)) || isOwn(url));
  }

  private boolean isOwn(String url) {
    return !Urls.mayClimb(url) && storages.stream().anyMatch(Urls.identity(url)::startsWith);
  }

  static String whyNot(String url) {
    return Urls.isHttp(url)
        ? "it is not in your own storage, and you did not name its origin. To write there, use trustOrigin("
            + Urls.origin(url)
            + ")"
        : "it is no document on the Web";
  }
}
