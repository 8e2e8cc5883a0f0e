/**
 * What fills a query's store. A {@link dev.podwalk.internal.source.Source} learns from demand what
 * to fetch, and does not know the operators.
 *
 * <p>To add a source, implement {@code Source} in a package below this one, and add it in {@code
 * run.Sources}. It puts triples into the store through an {@link
 * dev.podwalk.internal.source.Intake}, and adds a {@code Producer} to the {@code DependencyGraph},
 * so that the query waits for its requests. {@code FragmentSource} is an example.
 */
@NullMarked
package dev.podwalk.internal.source;

import org.jspecify.annotations.NullMarked;
