package dev.podwalk.internal.source.demand;

import dev.podwalk.internal.sparql.algebra.Op;
import java.util.Set;

/**
 * How well the demand for documents covers a query.
 *
 * @param direction the least certain way in which any pattern is entered
 * @param searched the patterns that are not entered by their subject or graph, and so may miss
 *     matches
 */
public record Coverage(Direction direction, Set<Op.Pattern> searched) {}
