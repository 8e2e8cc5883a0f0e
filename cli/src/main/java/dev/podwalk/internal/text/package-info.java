/** Text that people type or read: quantities with units, and output that is safe for a terminal. */
@NullMarked
package dev.podwalk.internal.text;

import org.jspecify.annotations.NullMarked;
