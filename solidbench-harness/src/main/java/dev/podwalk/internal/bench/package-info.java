/** Runs queries under several configurations, checks and times them, and reports. */
@NullMarked
package dev.podwalk.internal.bench;

import org.jspecify.annotations.NullMarked;
