/** Tells the user why an answer is empty, and what in a query looks like a mistake. */
@NullMarked
package dev.podwalk.internal.diagnosis;

import org.jspecify.annotations.NullMarked;
