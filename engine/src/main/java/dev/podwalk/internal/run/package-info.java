/**
 * Runs a query from start to end, on its own thread. {@code Engine} starts it, {@code SourceChoice}
 * decides where its documents come from, and {@code Pipeline} is the loop that joins all other
 * stages.
 */
@NullMarked
package dev.podwalk.internal.run;

import org.jspecify.annotations.NullMarked;
