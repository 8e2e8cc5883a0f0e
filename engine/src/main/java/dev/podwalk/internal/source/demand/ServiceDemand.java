package dev.podwalk.internal.source.demand;

import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.Variable;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What is needed of one SERVICE.
 *
 * @param keys it can be asked by the keys of any one of these variables without losing a row
 * @param lastResort keys that may be incomplete, since they can depend on documents that this
 *     SERVICE leads to. They are used only if the endpoint caps its rows
 * @param partners other services of its join, whose keys can be used unless they are asked by this
 *     one's
 * @param endpoints the values of its endpoint's variable, if it has one and anything binds it
 * @param values the values of each variable in the rows that agree with {@code keys}
 * @param leadsToDocuments the variables whose values are links
 */
public record ServiceDemand(
    Op.Service service,
    Map<Variable, KeySet> keys,
    Map<Variable, KeySet> lastResort,
    List<Partner> partners,
    @Nullable KeySet endpoints,
    Map<Variable, KeySet> values,
    Set<Variable> leadsToDocuments) {
  /** The values that another SERVICE gives to a shared variable. */
  public record Partner(Op.Service service, Variable variable, KeySet keys) {}
}
