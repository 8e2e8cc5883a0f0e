/** Results as text, for the command line and the endpoint, written as they are found. */
@NullMarked
package dev.podwalk.internal.results;

import org.jspecify.annotations.NullMarked;
