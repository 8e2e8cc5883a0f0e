package dev.podwalk.solid.internal.write;

import dev.podwalk.QueryForm;
import dev.podwalk.internal.base.limit.MemoryAccount;
import dev.podwalk.internal.base.settings.Settings;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.ParsedQuery;
import dev.podwalk.internal.sparql.algebra.UpdateOperation;
import dev.podwalk.internal.sparql.algebra.UpdateOperation.Modify;
import dev.podwalk.internal.sparql.algebra.Wording;
import dev.podwalk.solid.internal.write.Replacements.Removal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.eclipse.rdf4j.query.BindingSet;
import org.eclipse.rdf4j.query.impl.EmptyBindingSet;

/** Applies the DELETE and INSERT operations of an update to the drafts. */
final class Modifications {
  /** At most this many triples of a DELETE DATA guide the search for their documents. */
  private static final int MOST_SOUGHT = 100;

  private final Settings settings;
  private final Drafts drafts;
  private final Targets targets;
  private final Where where;
  private final MemoryAccount memory;
  private final Deletions deletions;
  private final Placement placement;
  private final List<String> warnings = new ArrayList<>();
  private final List<Obstacle> tooWide = new ArrayList<>();
  private boolean hasDeleted;

  Modifications(
      Settings settings, Drafts drafts, Targets targets, Where where, MemoryAccount memory) {
    this.settings = settings;
    this.drafts = drafts;
    this.targets = targets;
    this.where = where;
    this.memory = memory;
    var homes = new NamedDocuments(drafts, targets, settings.documents().innerGraphs());
    this.deletions = new Deletions(drafts, homes);
    this.placement = new Placement(drafts, homes, deletions);
  }

  /** Applies one operation of an update, and returns whether it had a row. */
  boolean apply(Modify operation, List<UpdateOperation> update) {
    ParsedQuery query = operation.where();
    List<String> seeds = query == null ? List.of() : where.seeds(query, operation);
    List<BindingSet> solutions =
        query == null
            ? List.of(EmptyBindingSet.getInstance())
            : where.rows(query, operation, targets);
    List<Row> rows = solutions.stream().map(values -> Row.of(operation, values, memory)).toList();
    if (query == null) {
      searchForDeletes(operation, rows.get(0), update);
    }
    Map<Quad, Removal> removals = placement.apply(rows);
    warnings.addAll(LeftOutTriples.warnings(operation, rows, hasDeleted));
    hasDeleted |= !removals.isEmpty();
    WildcardDeletion.check(operation, rows, removals, seeds, drafts.all()).ifPresent(tooWide::add);
    return !rows.isEmpty();
  }

  /**
   * Loads the drafts that may state the triples of a DELETE DATA. Without seeds, that is done only
   * for a value that is replaced and is not in its subject's document: the new value must not land
   * there if the old one was kept somewhere more private.
   */
  private void searchForDeletes(Modify operation, Row row, List<UpdateOperation> update) {
    List<Op.Pattern> sought =
        operation.deletes().stream().filter(triple -> triple.graph() == null).toList();
    List<Quad> quads = row.deletes().stream().filter(quad -> quad.graph() == null).toList();
    if (!sought.isEmpty()
        && (!settings.traversal().seeds().isEmpty()
            || (insertsWithoutGraph(update) && deletions.missesAtHome(quads)))) {
      var unused = where.rows(searchFor(sought), operation, targets);
    }
  }

  private static boolean insertsWithoutGraph(List<UpdateOperation> update) {
    return update.stream()
        .flatMap(each -> each instanceof Modify modify ? modify.inserts().stream() : Stream.empty())
        .anyMatch(triple -> triple.graph() == null);
  }

  private static ParsedQuery searchFor(List<Op.Pattern> triples) {
    List<Op.Pattern> some = triples.stream().limit(MOST_SOUGHT).toList();
    return new ParsedQuery(
        QueryForm.SELECT,
        new Op.Union(List.copyOf(some)),
        List.of(),
        List.of(),
        some,
        List.of(),
        List.of(),
        null,
        new Wording(Map.of(), Map.of()));
  }

  List<String> warnings() {
    return Stream.concat(warnings.stream(), deletions.warnings().stream()).toList();
  }

  List<Obstacle> obstacles() {
    return Stream.concat(tooWide.stream(), deletions.obstacles().stream()).toList();
  }
}
