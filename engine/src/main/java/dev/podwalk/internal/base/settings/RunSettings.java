package dev.podwalk.internal.base.settings;

import dev.podwalk.Event;
import java.time.Duration;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What ends a query early, and who hears of its progress. */
public record RunSettings(
    @Nullable Duration timeout,
    long maxMemory,
    boolean strict,
    boolean offlineFallback,
    @Nullable Consumer<Event> listener) {}
