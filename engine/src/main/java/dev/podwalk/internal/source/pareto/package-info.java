/**
 * Chooses documents and join order together from a source index, after Ladwig and Tran,
 * "Multi-objective Linked Data Query Optimization".
 */
@NullMarked
package dev.podwalk.internal.source.pareto;

import org.jspecify.annotations.NullMarked;
