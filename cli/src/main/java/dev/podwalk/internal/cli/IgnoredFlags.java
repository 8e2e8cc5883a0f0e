package dev.podwalk.internal.cli;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import picocli.CommandLine.Model.CommandSpec;

/**
 * The flags that a command has no use for. Commands share their flag classes, and scripts may pass
 * any released flag, so these are still parsed. Help and completion leave them out.
 */
final class IgnoredFlags {
  /** For commands that evaluate no query of the user's. */
  private static final List<String> OF_QUERIES =
      List.of(
          "--follow",
          "--priority",
          "--inner-graphs",
          "--max-query-size",
          "--planner",
          "--estimator",
          "--restart",
          "--restart-rule",
          "--max-restarts",
          "--restart-threshold",
          "--eddies",
          "--no-polymorphic-joins",
          "--service-join",
          "--tune");

  private static final Set<String> ANONYMOUS_BY_DEFAULT = Set.of("endpoint", "demo", "bench");

  private IgnoredFlags() {}

  static Set<String> of(CommandSpec command) {
    // These only ask for what the command does anyway.
    Set<String> ignored = new HashSet<>(Set.of("--lenient"));
    ignored.add(ANONYMOUS_BY_DEFAULT.contains(command.name()) ? "--anonymous" : "--use-login");
    switch (command.name()) {
      case "update" -> ignored.addAll(List.of("--stats", "--offline"));
      case "crawl", "sync" -> {
        ignored.addAll(OF_QUERIES);
        ignored.addAll(List.of("--source-index", "--no-cache"));
      }
      case "void" -> {
        ignored.addAll(OF_QUERIES);
        ignored.add("--same-as");
      }
      default -> {}
    }
    return ignored;
  }
}
