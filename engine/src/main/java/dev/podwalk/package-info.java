/**
 * The vocabulary of Podwalk's API: options, results, reports, events and extension points. The way
 * in is {@code dev.podwalk.solid.Podwalk}. Packages named {@code internal} are not API.
 */
@NullMarked
package dev.podwalk;

import org.jspecify.annotations.NullMarked;
