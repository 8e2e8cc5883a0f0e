package dev.podwalk.internal.cli;

import dev.podwalk.solid.Podwalk;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** How watches learn of changes. */
final class LiveFlags {
  @Nullable Duration poll;
  @Nullable Integer maxSockets;

  void declare(CommandSyntax syntax) {
    syntax.option(
        "--poll=TIME",
        Duration.class,
        "Ask about a watched document this often, unless its server notifies (10s).",
        value -> poll = value);
    syntax.option(
        "--max-sockets=N",
        Integer.class,
        "Sockets that wait for one origin's notifications (64); 0 only polls.",
        value -> maxSockets = value);
  }

  Podwalk.Builder applyTo(Podwalk.Builder builder) {
    EngineFlags.given(poll, builder::poll);
    EngineFlags.given(maxSockets, builder::maxSockets);
    return builder;
  }
}
