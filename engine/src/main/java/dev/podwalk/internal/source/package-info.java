/** The seam between a running query and whatever fills its store. */
@NullMarked
package dev.podwalk.internal.source;

import org.jspecify.annotations.NullMarked;
