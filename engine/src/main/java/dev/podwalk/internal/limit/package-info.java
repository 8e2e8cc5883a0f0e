/** Time and memory: what keeps one query from taking the process down. */
@NullMarked
package dev.podwalk.internal.limit;

import org.jspecify.annotations.NullMarked;
