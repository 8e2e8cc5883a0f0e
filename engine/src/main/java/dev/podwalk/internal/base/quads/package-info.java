/** The index of quads as a cache on disk offers it, and as the store reads it. */
@NullMarked
package dev.podwalk.internal.base.quads;

import org.jspecify.annotations.NullMarked;
