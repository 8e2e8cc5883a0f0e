/** A small invented social network of birds, for the demo, the benchmark and the tests. */
@NullMarked
package dev.podwalk.internal.sample;

import org.jspecify.annotations.NullMarked;
