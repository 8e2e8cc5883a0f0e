package dev.podwalk.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import picocli.CommandLine;

class HelpTest {
  private static final Pattern LISTED = Pattern.compile("(?m)^ {2,8}(?:-\\w, )?(--[\\w-]+)");

  private static CommandLine root() {
    return Picocli.commandLine(Streams.ofProcess(), "");
  }

  static Stream<String> commands() {
    return root().getSubcommands().keySet().stream();
  }

  /** Whether the parser knows the flag in a text such as {@code cache info --cache-dir}. */
  static boolean parses(String commandAndFlag) {
    CommandLine command = root();
    List<String> words = List.of(commandAndFlag.split(" ", -1));
    for (String name : words.subList(0, words.size() - 1)) {
      command = command.getSubcommands().get(name);
    }
    return command.getCommandSpec().optionsMap().containsKey(words.get(words.size() - 1));
  }

  private static List<String> flagsIn(String help) {
    return LISTED.matcher(help).results().map(found -> found.group(1)).toList();
  }

  @ParameterizedTest
  @MethodSource("commands")
  void helpForACommandIsItsOwnHelpWithAnExampleAndEachFlagOnce(String command) {
    Cli help = Cli.run("help", command);
    assertThat(help.code()).isZero();
    assertThat(help.out())
        .isEqualTo(Cli.run(command, "--help").out())
        .containsSubsequence("Example", "\nHelp:");
    assertThat(flagsIn(help.out())).doesNotHaveDuplicates();
  }

  @Test
  void everydayFlagsComeFirstAndResearchLast() {
    assertThat(Cli.run("help", "query").out())
        .containsSubsequence(
            "Examples:",
            "\nArguments:",
            "--format",
            "\nScope:",
            "--only-origin",
            "\nLogin:",
            "\nResearch",
            "--latency",
            "--planner");
  }

  @Test
  void everyCommandIsListedInAGroup() {
    String help = Cli.run("help").out();
    assertThat(help)
        .containsSubsequence("\n  query ", "\nLogin:", "\nResearch:", "  bench ")
        .doesNotContain("Commands:");
    assertThat(commands()).allSatisfy(command -> assertThat(help).contains("\n  " + command + " "));
  }

  @Test
  void helpReachesNestedCommandsAndNamesOneThatDoesNotExist() {
    assertThat(Cli.run("help", "cache", "export").out()).contains("--user");
    Cli unknown = Cli.run("help", "qurey");
    assertThat(unknown.code()).isEqualTo(2);
    assertThat(unknown.err()).contains("no command 'podwalk qurey'");
  }

  @ParameterizedTest
  @CsvSource({
    "crawl, --planner",
    "crawl, --follow",
    "sync, --eddies",
    "void, --restart",
    "update, --stats",
    "query, --use-login",
    "endpoint, --anonymous"
  })
  void aFlagWithoutUseIsParsedButNotListed(String command, String flag) {
    assertThat(flagsIn(Cli.run("help", command).out()))
        .contains("--only-origin")
        .doesNotContain(flag);
    assertThat(parses(command + " " + flag)).isTrue();
  }
}
