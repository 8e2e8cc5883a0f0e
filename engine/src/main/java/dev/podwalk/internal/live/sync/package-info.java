/**
 * Keeps a replica current while a process runs: {@code sync --watch}. Start at {@code
 * ReplicaWatch}.
 */
@NullMarked
package dev.podwalk.internal.live.sync;

import org.jspecify.annotations.NullMarked;
