/**
 * Push operators over a growing store. Every operation becomes an {@code Operator} that extends the
 * rows pushed into it, so one pattern's bindings narrow the next.
 *
 * <p>Start at {@code Operator}, for the order of calls. Then read {@code IndexJoin} for a triple
 * pattern, {@code Subplan} for a worked example of OPTIONAL, and {@code Compiler}, which builds
 * them.
 */
@NullMarked
package dev.podwalk.internal.exec;

import org.jspecify.annotations.NullMarked;
