package dev.podwalk.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.query.QueryFactory;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.riot.out.NodeFmtLib;
import org.apache.jena.sparql.algebra.Algebra;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphFactory;
import org.apache.jena.sparql.engine.QueryIterator;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.sparql.util.NodeFactoryExtra;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.ValueFactory;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.query.impl.MapBindingSet;
import org.eclipse.rdf4j.rio.helpers.NTriplesUtil;

/** Apache Jena, as the independent reference. */
public final class Jena {
  private Jena() {}

  /** Each document, by its URL, as a named graph, and their union as the default graph. */
  public static DatasetGraph dataset(Map<String, String> turtleByUrl) {
    DatasetGraph dataset = DatasetGraphFactory.createGeneral();
    turtleByUrl.forEach(
        (url, turtle) -> {
          Graph graph =
              RDFParser.fromString(TestWeb.PREFIXES + turtle, Lang.TURTLE).base(url).toGraph();
          dataset.addGraph(NodeFactory.createURI(url), graph);
          graph.find().forEach(dataset.getDefaultGraph()::add);
        });
    return dataset;
  }

  /** By Jena's reference engine, which follows the specification's algebra to the letter. */
  public static List<String> bag(String query, DatasetGraph dataset) {
    org.apache.jena.query.Query parsed = QueryFactory.create(TestWeb.PREFIXES + query);
    QueryIterator rows = Algebra.execRef(Algebra.compile(parsed), dataset);
    return bag(rows, parsed.getResultVars());
  }

  /**
   * Each of Jena's engines has a few faults, such as OPTIONAL after nothing, so either may agree.
   */
  public static void assertSameBag(
      List<String> bag, String query, Map<String, String> turtleByUrl) {
    DatasetGraph dataset = dataset(turtleByUrl);
    List<String> expected = bag(query, dataset);
    if (!bag.equals(expected) && !bag.equals(quickBag(query, dataset))) {
      assertThat(bag).as("%s over %s", query, turtleByUrl).isEqualTo(expected);
    }
  }

  /** By Jena's usual engine, which is much faster. */
  public static List<String> quickBag(String query, DatasetGraph dataset) {
    try (QueryExec execution = QueryExec.dataset(dataset).query(TestWeb.PREFIXES + query).build()) {
      return bag(execution.select(), execution.getQuery().getResultVars());
    }
  }

  private static List<String> bag(Iterator<Binding> rows, List<String> columns) {
    List<String> bag = new ArrayList<>();
    rows.forEachRemaining(
        row -> {
          var converted = new MapBindingSet();
          columns.stream()
              .filter(row::contains)
              .forEach(name -> converted.addBinding(name, value(row.get(name))));
          bag.add(Outcome.text(converted));
        });
    return bag.stream().sorted().toList();
  }

  public static Value value(Node node) {
    ValueFactory values = SimpleValueFactory.getInstance();
    if (node.isTripleTerm()) {
      var triple = node.getTriple();
      return values.createTriple(
          (Resource) value(triple.getSubject()),
          (IRI) value(triple.getPredicate()),
          value(triple.getObject()));
    } else if (node.isLiteral() && node.getLiteralBaseDirection() != null) {
      return values.createLiteral(
          node.getLiteralLexicalForm(),
          node.getLiteralLanguage() + "--" + node.getLiteralBaseDirection().direction());
    }
    return NTriplesUtil.parseValue(NodeFmtLib.strNT(node), SimpleValueFactory.getInstance());
  }

  public static Node node(Value value) {
    return value.isBNode()
        ? NodeFactory.createBlankNode(value.stringValue())
        : value.isIRI()
            ? NodeFactory.createURI(value.stringValue())
            : NodeFactoryExtra.parseNode(NTriplesUtil.toNTriplesString(value));
  }
}
