/** Podwalk for apps. Start at {@link dev.podwalk.solid.Podwalk}. */
@NullMarked
package dev.podwalk.solid;

import org.jspecify.annotations.NullMarked;
