/**
 * The order and method of joins, and when to choose them anew.
 *
 * <p>By default, {@code CardinalityPlanner} orders the joins over documents, {@code Replanner}
 * decides when to restart one, and {@code CropPlanner} orders the requests to fragment servers. The
 * other planners run only if the user chooses them.
 */
@NullMarked
package dev.podwalk.internal.plan;

import org.jspecify.annotations.NullMarked;
