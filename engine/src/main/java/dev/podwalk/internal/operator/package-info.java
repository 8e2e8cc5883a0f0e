/**
 * Push operators over a growing store. Every operation becomes an {@link
 * dev.podwalk.internal.operator.Operator} that extends the rows pushed into it, so bindings pass
 * sideways by default; {@link dev.podwalk.internal.operator.Compiler} decides where they may not.
 */
@NullMarked
package dev.podwalk.internal.operator;

import org.jspecify.annotations.NullMarked;
