/**
 * Works out what the sources must fetch for a query, as growing sets of terms: the <i>keys</i> of
 * each variable. Start at {@link dev.podwalk.internal.source.demand.Demand}, which has a worked
 * example.
 *
 * <ul>
 *   <li>{@code Flows}, {@code JoinFlow} and {@code PatternFlows} derive the demand for documents.
 *   <li>{@code Lookups} and {@code SemiJoins} derive it for fragment servers, indexes and SERVICE.
 *   <li>{@code KeySets} makes the sets, and a {@code Subscription} keeps them up to date.
 *   <li>{@code DependencyGraph} tells when no more keys can come.
 * </ul>
 */
@NullMarked
package dev.podwalk.internal.source.demand;

import org.jspecify.annotations.NullMarked;
