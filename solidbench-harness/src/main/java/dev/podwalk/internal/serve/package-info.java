/** Serves a folder as read-only pods. */
@NullMarked
package dev.podwalk.internal.serve;

import org.jspecify.annotations.NullMarked;
