package dev.podwalk.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.podwalk.Follow;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PlainParserTest {
  private static final List<String> WORDS =
      List.of(
          "-n",
          "--number",
          "--number=7",
          "-n=7",
          "-n7",
          "--flag",
          "--flag=false",
          "--follow",
          "--follow=ALL",
          "--time",
          "--size",
          "--file",
          "--many",
          "--many=a=b",
          "--many=",
          "--rate",
          "--",
          "-",
          "-1",
          "",
          "7",
          "7",
          "guided",
          "5s",
          "2k",
          "word",
          "\"quoted\"",
          "@file");

  /** A command with an option of each kind, which keeps what it is given. */
  private static final class Sample {
    final Map<String, Object> values = new TreeMap<>();
    final List<String> many = new ArrayList<>();
    final List<String> rest = new ArrayList<>();
    final CommandSyntax syntax = new CommandSyntax(() -> 0);

    Sample() {
      syntax.option("-n, --number=N", Integer.class, "", value -> values.put("number", value));
      syntax.option("--follow=MODE", Follow.class, "", value -> values.put("follow", value));
      syntax.option("--time=TIME", Duration.class, "", value -> values.put("time", value));
      syntax.option("--file=FILE", Path.class, "", value -> values.put("file", value));
      syntax.size("--size=SIZE", "", value -> values.put("size", value));
      syntax.flag("--flag", "", on -> values.put("flag", on));
      syntax.optionWithOptionalValue("--rate=RATE", "\\d+", "", value -> values.put("rate", value));
      syntax.repeatable("--many=TEXT", "", many::add);
      syntax.argument("FIRST", String.class, "", value -> values.put("first", value));
      syntax.arguments("REST", String.class, "", rest::add);
    }

    List<Object> all() {
      return List.of(values, many, rest);
    }
  }

  @Test
  void whatItAcceptsMeansTheSameToPicocli() {
    var random = new Random(1);
    int accepted = 0;
    for (int run = 0; run < 1_000; run++) {
      List<String> words =
          random.ints(1 + random.nextInt(5), 0, WORDS.size()).mapToObj(WORDS::get).toList();
      var plain = new Sample();
      if (PlainParser.parse(plain.syntax, words) != null) {
        accepted++;
        var reference = new Sample();
        Picocli.parse(reference.syntax, words);
        assertThat(plain.all()).as("%s", words).isEqualTo(reference.all());
      }
    }
    assertThat(accepted).isGreaterThan(100);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--flag",
        "a --number",
        "a --number x",
        "a --follow most",
        "a --other",
        "a --file --flag"
      })
  void aMistakeIsLeftToPicocli(String line) {
    List<String> words = List.of(line.split(" ", -1));
    assertThat(PlainParser.parse(new Sample().syntax, words)).isNull();
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Picocli.parse(new Sample().syntax, words));
  }

  @Test
  void anOptionalValueIsTakenOnlyIfItMatches() {
    var with = new Sample();
    Picocli.parse(with.syntax, List.of("--rate", "20", "a"));
    assertThat(with.values).isEqualTo(Map.of("rate", "20", "first", "a"));
    assertThat(with.syntax.givenOptions).containsExactly("--rate=20");

    var without = new Sample();
    Picocli.parse(without.syntax, List.of("--rate", "a"));
    assertThat(without.values).isEqualTo(Map.of("rate", "", "first", "a"));
    assertThat(without.syntax.givenOptions).containsExactly("--rate");
  }
}
