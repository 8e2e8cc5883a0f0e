package dev.podwalk.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.podwalk.solid.RealServer;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ShareCommandTest {
  private static final String FRIEND = "https://friend.example/card#me";

  @ParameterizedTest
  @EnumSource(names = {"CSS_FILE", "JSS"})
  void givesListsAndWithdraws(RealServer server) throws Exception {
    String folder = server.newContainer();
    Function<List<String>, Cli> share =
        words ->
            Cli.run(
                Stream.concat(Stream.of("share", folder, "--only-origin", folder), words.stream())
                    .toArray(String[]::new));

    Cli given = share.apply(List.of(FRIEND, "--write"));
    assertThat(given.out())
        .as(given.err())
        .containsPattern("read append write +" + FRIEND)
        .containsPattern("control +everyone");
    Cli lowered = share.apply(List.of(FRIEND));
    assertThat(lowered.out()).as(lowered.err()).containsPattern("(?m)^read +" + FRIEND);
    assertThat(share.apply(List.of(FRIEND, "--revoke")).out())
        .contains("everyone")
        .doesNotContain(FRIEND);
    assertThat(share.apply(List.of("everyone", "--revoke")).err()).contains("has Control");
    assertThat(share.apply(List.of("--revoke")).code()).isEqualTo(Main.BAD_USAGE);
  }
}
