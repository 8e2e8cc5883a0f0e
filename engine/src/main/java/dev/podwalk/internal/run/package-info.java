/** A query from start to end, on its own thread: the loop that joins all other stages. */
@NullMarked
package dev.podwalk.internal.run;

import org.jspecify.annotations.NullMarked;
