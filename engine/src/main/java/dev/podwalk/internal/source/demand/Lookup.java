package dev.podwalk.internal.source.demand;

import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.Variable;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What is needed of a pattern or a SERVICE: only the matches in which each of some variables is one
 * of its keys. Any one of these variables is enough to ask by; with none, all matches are needed.
 *
 * @param join the join of which this is itself an operand, if any
 * @param before the operands of that join that come before it and give it keys
 */
public record Lookup(Op op, Map<Variable, KeySet> keys, Op.@Nullable Join join, List<Op> before) {}
