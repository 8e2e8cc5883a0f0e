package dev.podwalk.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.podwalk.internal.base.settings.Version;
import dev.podwalk.testing.Installed;
import dev.podwalk.testing.NeedsShared;
import dev.podwalk.testing.Shared;
import dev.podwalk.testing.TestWeb;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.jar.JarFile;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The command as a process, from the unpacked archive and in another folder. */
class LauncherIT {
  private static final String NUMBERS = "SELECT ?n { ?d <urn:x:number> ?n ; <urn:x:next> [] }";

  @TempDir private static Path folder;
  @AutoClose private final TestWeb web = new TestWeb().endless();

  @BeforeAll
  static void unpack() throws Exception {
    String archive =
        Shared.checkout().resolve("cli/target/podwalk-" + Version.NUMBER + ".tar.gz").toString();
    assertThat(
            new ProcessBuilder(
                    "tar", "-xzf", archive, "--strip-components=1", "-C", folder.toString())
                .start()
                .waitFor())
        .isZero();
  }

  private static Process start(String... arguments) throws IOException {
    var command =
        new ProcessBuilder(
            Stream.concat(
                    Stream.of(folder.resolve("bin/podwalk").toString()), Arrays.stream(arguments))
                .toList());
    command.environment().putAll(Map.of("JAVA_OPTS", "-Xmx256m", "LC_ALL", "C"));
    return command
        .directory(folder.getParent().toFile())
        .redirectError(folder.resolve("err").toFile())
        .start();
  }

  private static Cli finish(Process process) throws Exception {
    String out = new String(process.getInputStream().readAllBytes(), UTF_8);
    return new Cli(process.waitFor(), out, Files.readString(folder.resolve("err")));
  }

  private Process query(String seed, String query) throws IOException {
    return start(
        "query",
        web.url(seed),
        "--only-origin",
        web.url("/"),
        "-f",
        Files.writeString(folder.resolve("q.rq"), query).toString());
  }

  @Test
  void theArchiveHoldsEveryJarThatTheManifestNames() throws IOException {
    try (var jar = new JarFile(folder.resolve("lib/cli-" + Version.NUMBER + ".jar").toFile())) {
      String classPath = jar.getManifest().getMainAttributes().getValue("Class-Path");
      assertThat(classPath.split(" ", -1))
          .allSatisfy(name -> assertThat(folder.resolve("lib").resolve(name)).exists());
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"Compat.java", "0.2.0/Compat.java"})
  @NeedsShared
  void aProgramWrittenForAnEarlierReleaseStillWorks(String source) throws Exception {
    Process program =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                folder.resolve("lib") + File.separator + "*",
                Shared.path("released/" + source).toString())
            .directory(folder.toFile())
            .redirectError(folder.resolve("err").toFile())
            .start();

    Cli run = finish(program);

    assertThat(run.code()).as("%s", run).isZero();
  }

  @Test
  @NeedsShared
  void everyReleasedMemberAndFlagIsStillOffered() throws Exception {
    Process surface =
        new ProcessBuilder(
                Installed.require("python3").toString(),
                Shared.path("released/surface").toString(),
                folder.resolve("bin/podwalk").toString(),
                folder.resolve("lib").toString())
            .redirectError(folder.resolve("err").toFile())
            .start();
    Cli offered = finish(surface);
    assertThat(offered.code()).as(offered.err()).isZero();

    var lost = new ArrayList<>(Files.readAllLines(Shared.path("released/0.2.0/surface.txt")));
    lost.removeAll(offered.out().lines().toList());
    // The script finds flags in the help, which leaves out those that a command accepts and
    // ignores.
    lost.removeIf(
        line ->
            line.startsWith("podwalk ") && HelpTest.parses(line.substring("podwalk ".length())));
    assertThat(lost).isEmpty();
  }

  @Test
  void theScriptRunsThroughRelativeLinksWithAReadlinkThatTakesNoFlags(@TempDir Path links)
      throws Exception {
    Path inner = Files.createDirectories(links.resolve("with space/inner")).toRealPath();
    Files.createSymbolicLink(
        inner.resolve("first"), inner.relativize(folder.toRealPath().resolve("bin/podwalk")));
    Files.createSymbolicLink(links.resolve("linked folder"), Path.of("with space/inner"));
    Files.createSymbolicLink(links.resolve("second"), Path.of("linked folder/first"));
    Path readlink =
        Files.writeString(
            links.resolve("readlink"),
            "#!/bin/sh\ncase $1 in -*) exit 1 ;; esac\nexec '%s' \"$1\"\n"
                .formatted(Installed.require("readlink")));
    assertThat(readlink.toFile().setExecutable(true)).isTrue();
    var command = new ProcessBuilder(links.resolve("second").toString(), "--version");
    command
        .environment()
        .merge("PATH", links.toString(), (path, first) -> first + File.pathSeparator + path);
    Cli run = finish(command.redirectError(folder.resolve("err").toFile()).start());
    assertThat(run.out()).as(run.err()).isEqualTo("podwalk " + Version.NUMBER + "\n");
  }

  @Test
  void theLauncherForWindowsHasItsLineEnds() throws IOException {
    String script = Files.readString(folder.resolve("bin/podwalk.cmd"));
    assertThat(script).endsWith("\r\n").doesNotContainPattern("(?<!\r)\n");
  }

  @Test
  void theDemoRuns() throws Exception {
    Cli demo = finish(start("demo"));
    assertThat(demo.code()).isZero();
    assertThat(demo.out().lines()).hasSize(10);
  }

  @Test
  void accentsSurviveTheCLocale() throws Exception {
    assertThat(finish(query("/0", "SELECT ('é' AS ?n) {}")).out()).endsWith("é\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "FILTER(?n = 0)"})
  void aClosedPipeEndsTheQueryQuietlyEvenIfNoRowFollows(String filter) throws Exception {
    Process process = query("/0", NUMBERS.replace("}", filter + " }"));
    process.getInputStream().readNBytes(4);
    process.getInputStream().close();
    assertThat(process.waitFor()).isZero();
    assertThat(Files.readString(folder.resolve("err"))).doesNotContain("Exception");
  }

  @Test
  void anInterruptEndsTheQueryWithItsSummary() throws Exception {
    Process process = query("/0", NUMBERS + " ORDER BY ?n");
    while (web.requests().size() < 20) {
      Thread.sleep(10);
    }
    // A process that was started in the background ignores Ctrl-C's own signal; this one takes the
    // same way.
    process.toHandle().destroy();
    assertThat(finish(process).err()).contains("cut short: cancelled");
    web.assertQuiet();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "/bomb   | ASK { ?s ?p 0 }                                            | --max-document-size",
        "/dense  | ASK { ?s ?p 0 } | --max-memory",
        "/json   | ASK { ?s ?p 0 }                                            | --max-memory",
        "/small  | SELECT * { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i } ORDER BY ?c    | --max-memory",
        "/small  | SELECT DISTINCT (STRUUID() AS ?u) { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i } OFFSET 999999999 | --max-memory"
      })
  void whatIsTooLargeIsRefusedUnderASmallHeap(String seed, String query, String advice)
      throws Exception {
    web.put(
        "/small",
        IntStream.range(0, 2_000)
            .mapToObj(number -> ":s :p " + number + " .")
            .collect(joining("\n")));
    web.put("/dense", ":s :p " + "1,".repeat(8_000_000) + "1 .");
    web.handle(
        "/json",
        exchange ->
            TestWeb.respond(
                exchange,
                200,
                "application/ld+json",
                "{\"urn:p\":[" + "{},".repeat(5_000_000) + "{}]}"));
    web.handle(
        "/bomb",
        exchange -> {
          exchange
              .getResponseHeaders()
              .putAll(
                  Map.of(
                      "Content-Encoding", List.of("gzip"), "Content-Type", List.of("text/turtle")));
          exchange.sendResponseHeaders(200, 0);
          try (var out = new GZIPOutputStream(exchange.getResponseBody())) {
            for (int megabytes = 0; megabytes < 1_000; megabytes++) {
              out.write(" ".repeat(1 << 20).getBytes(UTF_8));
            }
          }
        });
    Cli refusal = finish(query(seed, query));
    assertThat(refusal.code()).isEqualTo(1);
    assertThat(refusal.err().lines())
        .singleElement()
        .asString()
        .contains(advice)
        .doesNotContain("than the heap has");
  }
}
