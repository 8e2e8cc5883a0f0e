/** The source index: what each document holds, written ahead of time. Its format is versioned. */
@NullMarked
package dev.podwalk.internal.index;

import org.jspecify.annotations.NullMarked;
