/** The order and method of joins, and when to choose them anew. */
@NullMarked
package dev.podwalk.internal.plan;

import org.jspecify.annotations.NullMarked;
