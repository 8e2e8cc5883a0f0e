/** What all stages share: URLs, RDF terms, limits on time and memory, and settings. */
@NullMarked
package dev.podwalk.internal.base;

import org.jspecify.annotations.NullMarked;
