package dev.podwalk.internal.cli;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine;
import picocli.CommandLine.Help;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.UsageMessageSpec;

/** Orders help: examples, a command's own flags, everyday groups of flags, and research last. */
final class HelpLayout {
  /** The names of flags or commands under one heading. */
  private record Group(String heading, List<String> names) {
    static Group of(String heading, String names) {
      return new Group(heading, List.of(names.split(" ", -1)));
    }
  }

  private static final List<Group> COMMANDS =
      List.of(
          Group.of("Query and change data", "query watch update explain"),
          Group.of("Files and sharing", "ls get put rm share"),
          Group.of("Login", "login whoami logout"),
          Group.of("Replica and cache", "sync crawl cache"),
          Group.of("Workbench and servers", "demo endpoint serve"),
          Group.of("Help", "help completion"),
          Group.of("Research", "void bench"));

  /** A flag that is in none of these is the command's own, and comes first. */
  private static final List<Group> FLAGS =
      List.of(
          Group.of(
              "Scope",
              "--follow --only-origin --allow-private --timeout --max-documents --max-depth --strict --same-as --inner-graphs"),
          Group.of(
              "Login",
              "--anonymous --use-login --trust-origin --trust-any-origin --idp --client-id --client-secret-file"),
          Group.of(
              "Replica and cache", "--offline --max-stale --no-cache --cache-dir --cache-limit"),
          Group.of(
              "Network",
              "--request-timeout --retries --rate-limit --concurrency --origin-concurrency --max-sockets --user-agent"),
          Group.of(
              "Size limits",
              "--max-memory --max-document-size --max-query-size --max-nesting --max-redirects"),
          Group.of("Help", "--help --version"),
          Group.of(
              "Research on a simulated network",
              "--latency --latency-gamma --latency-seed --bandwidth"),
          Group.of(
              "Research on planning",
              "--priority --planner --estimator --restart --restart-rule --max-restarts --restart-threshold --eddies --no-polymorphic-joins --service-join --source-index --tune"));

  private HelpLayout() {}

  /** Call it once the subcommands have been added. */
  static CommandLine applyTo(CommandLine root) {
    Map<String, CommandLine.IHelpSectionRenderer> sections =
        new LinkedHashMap<>(root.getHelpSectionMap());
    sections.put(UsageMessageSpec.SECTION_KEY_OPTION_LIST, HelpLayout::arguments);
    sections.put(UsageMessageSpec.SECTION_KEY_COMMAND_LIST, HelpLayout::commands);
    return root.setHelpSectionMap(sections)
        .setHelpSectionKeys(
            List.of(
                UsageMessageSpec.SECTION_KEY_SYNOPSIS_HEADING,
                UsageMessageSpec.SECTION_KEY_SYNOPSIS,
                UsageMessageSpec.SECTION_KEY_DESCRIPTION,
                UsageMessageSpec.SECTION_KEY_FOOTER,
                UsageMessageSpec.SECTION_KEY_COMMAND_LIST,
                UsageMessageSpec.SECTION_KEY_OPTION_LIST));
  }

  private static String arguments(Help help) {
    Map<String, OptionSpec> left = new LinkedHashMap<>();
    for (OptionSpec flag : help.commandSpec().options()) {
      if (!IgnoredFlags.of(help.commandSpec()).contains(flag.longestName())) {
        left.put(flag.longestName(), flag);
      }
    }
    var grouped = new StringBuilder();
    for (Group group : FLAGS) {
      grouped.append(section(group.heading(), flags(help, take(group, left))));
    }
    return section("Arguments", help.parameterList() + flags(help, left)) + grouped;
  }

  private static String flags(Help help, Map<String, OptionSpec> flags) {
    return help.optionListExcludingGroups(new ArrayList<>(flags.values()));
  }

  private static String commands(Help help) {
    Map<String, Help> left = new LinkedHashMap<>(help.subcommands());
    var text = new StringBuilder();
    for (Group group : COMMANDS) {
      text.append(section(group.heading(), summaries(help, take(group, left))));
    }
    return text + section("Commands", summaries(help, left));
  }

  /** Picocli's own list would give each group a column of another width. */
  private static String summaries(Help help, Map<String, Help> commands) {
    int nameWidth = 14;
    var table =
        Help.TextTable.forColumns(
            help.colorScheme(),
            new Help.Column(nameWidth, 2, Help.Column.Overflow.SPAN),
            new Help.Column(
                help.commandSpec().usageMessage().width() - nameWidth,
                0,
                Help.Column.Overflow.WRAP));
    commands.forEach(
        (name, command) ->
            table.addRowValues(name, command.commandSpec().usageMessage().description()[0]));
    return table.toString();
  }

  /** Moves the group's members out of {@code left}, in the group's order. */
  private static <T> Map<String, T> take(Group group, Map<String, T> left) {
    Map<String, T> taken = new LinkedHashMap<>();
    for (String name : group.names()) {
      T member = left.remove(name);
      if (member != null) {
        taken.put(name, member);
      }
    }
    return taken;
  }

  private static String section(String heading, String body) {
    return body.isEmpty() ? "" : String.format("%n%s:%n%s", heading, body);
  }
}
