/** What Solid adds to the engine: the layout of pods, and login. Not API. */
@NullMarked
package dev.podwalk.solid.internal;

import org.jspecify.annotations.NullMarked;
