package dev.podwalk.internal.source.service;

import static java.util.Objects.requireNonNull;

import dev.podwalk.internal.base.limit.WorkMeter;
import dev.podwalk.internal.base.terms.TripleTerms;
import dev.podwalk.internal.source.demand.ServiceRows;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.Variable;
import dev.podwalk.internal.store.Dictionary;
import dev.podwalk.internal.store.EmittedRows;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.ValueFactory;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.query.BindingSet;

/**
 * Merges the responses for one SERVICE into its rows. Responses may overlap, as a scan does with
 * the requests by key that replace it. Each has all duplicates of a row, so {@link EmittedRows} can
 * tell a repeat from a real duplicate. Blank nodes are named anew in each response, so all rows
 * that have one must come from a single response.
 */
final class RemoteTable {
  /** The rows of one response. Those with blank nodes are kept apart until they are released. */
  final class Response {
    private final String endpoint;
    private final Predicate<int[]> isNew = emitted.newRun();
    private final Map<Value, Value> renamed = new HashMap<>();
    private final List<int[]> withBlankNodes = new ArrayList<>();

    private Response(String endpoint) {
      this.endpoint = endpoint;
    }

    void add(BindingSet bindings) {
      var row = new int[output.columns.size()];
      boolean blank = false;
      for (int column = 0; column < row.length; column++) {
        Variable variable = output.columns.get(column);
        Value value =
            variable.equals(service.endpoint())
                ? VALUES.createIRI(endpoint)
                : bindings.getValue(remoteName(variable));
        if (value != null && TripleTerms.hasBlankNode(value)) {
          blank = true;
          value =
              TripleTerms.withNodes(
                  value,
                  node ->
                      node.isBNode()
                          ? renamed.computeIfAbsent(node, label -> VALUES.createBNode())
                          : node);
        }
        row[column] = dictionary.id(value);
      }
      if (blank) {
        meter.keep(row);
        withBlankNodes.add(row);
        output.provisional.append(row);
      } else if (isNew.test(row)) {
        output.rows.append(row);
      }
    }

    /** The values that a variable has in the rows that are kept apart. */
    IntStream keysOfBlankRows(Variable variable) {
      int column = output.columns.indexOf(variable);
      return withBlankNodes.stream().mapToInt(row -> row[column]);
    }

    void releaseBlankRows() {
      withBlankNodes.forEach(output.rows::append);
      withBlankNodes.clear();
    }
  }

  private static final ValueFactory VALUES = SimpleValueFactory.getInstance();

  final ServiceRows output;
  final Dictionary dictionary;
  final WorkMeter meter;

  private final Op.Service service;
  private final Map<Variable, String> remoteNames = new HashMap<>();
  private final EmittedRows emitted;

  RemoteTable(Op.Service service, ServiceRows output, Dictionary dictionary, WorkMeter meter) {
    this.service = service;
    this.output = output;
    this.dictionary = dictionary;
    this.meter = meter;
    this.emitted = new EmittedRows(output.columns.size(), meter);
    service.variables().forEach((name, variable) -> remoteNames.put(variable, name));
  }

  Response newResponse(String endpoint) {
    return new Response(endpoint);
  }

  String remoteName(Variable variable) {
    return requireNonNull(remoteNames.get(variable));
  }

  /** The values of a variable in the newest rows. */
  int[] sample(Variable variable, int most) {
    int column = output.columns.indexOf(variable);
    return IntStream.range(Math.max(0, output.rows.size() - most), output.rows.size())
        .map(row -> output.rows.get(row, column))
        .toArray();
  }
}
