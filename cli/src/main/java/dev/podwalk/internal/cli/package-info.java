/** The {@code podwalk} command: parses arguments, calls the other modules, and prints. */
@NullMarked
package dev.podwalk.internal.cli;

import org.jspecify.annotations.NullMarked;
