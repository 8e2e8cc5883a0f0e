package dev.podwalk.internal.source.demand;

import dev.podwalk.internal.base.limit.WorkMeter;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.Scopes;
import java.util.IdentityHashMap;
import java.util.List;

/**
 * The {@link Node}s that stand for a query's incoming data. A source makes a node depend on its
 * requests if they may add to that data.
 */
public final class Inputs {
  /** Ends when no more documents can come. Any of them could match any pattern. */
  public final Node documents = new Node(Producer.NONE);

  private final Scopes scopes;
  private final WorkMeter meter;
  private final IdentityHashMap<Op, Node> patterns = new IdentityHashMap<>();
  private final IdentityHashMap<Op, ServiceRows> services = new IdentityHashMap<>();

  public Inputs(Scopes scopes, WorkMeter meter) {
    this.scopes = scopes;
    this.meter = meter;
  }

  /** Ends when no more matches of a pattern can come. */
  public Node matchesOf(Op.Pattern pattern) {
    return patterns.computeIfAbsent(
        pattern,
        key -> {
          var node = new Node(Producer.NONE);
          node.dependOn(documents);
          return node;
        });
  }

  public ServiceRows rowsOf(Op.Service service) {
    return services.computeIfAbsent(
        service, key -> new ServiceRows(List.copyOf(scopes.of(service).possible()), meter));
  }
}
