package dev.podwalk.internal.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import javax.tools.ToolProvider;

/** Times whole commands, through {@code scripts/podwalk}, beside an empty Java program. */
final class StartUp {
  private static final int ROUNDS = 21;

  private StartUp() {}

  public static void main(String[] arguments) throws IOException, InterruptedException {
    Path scratch = Path.of(arguments[0]);
    Map<String, List<String>> commands = commands(scratch);
    List<String> names = List.copyOf(commands.keySet());
    // The first run may build the command and its class-data archive.
    millisOf(commands.get("--version"));
    double[][] times = new double[names.size()][ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
      for (int which = 0; which < names.size(); which++) {
        times[which][round] = millisOf(commands.get(names.get(which)));
      }
    }
    Timed.print("command", "median ms", "times the empty program");
    for (int which = 0; which < names.size(); which++) {
      Timed.print(names.get(which), median(times[which]), median(times[which]) / median(times[0]));
    }
  }

  private static Map<String, List<String>> commands(Path scratch) throws IOException {
    Path empty =
        Files.writeString(
            scratch.resolve("Empty.java"),
            "class Empty { public static void main(String[] a) {} }");
    ToolProvider.getSystemJavaCompiler().run(null, null, null, empty.toString());
    Path card =
        Files.writeString(
            scratch.resolve("card.ttl"),
            """
        @prefix schema: <http://schema.org/> .
        <#me> schema:name "Wren" ; schema:knows <#heron> .
        <#heron> schema:name "Heron" .
        """);
    String query =
        "PREFIX s: <http://schema.org/> SELECT ?name { ?me s:knows ?you . ?you s:name ?name }";
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    String podwalk =
        Path.of(System.getProperty("podwalk.checkout"), "scripts", "podwalk").toString();
    Map<String, List<String>> commands = new LinkedHashMap<>();
    commands.put("empty Java program", List.of(java, "-cp", scratch.toString(), "Empty"));
    commands.put("--version", List.of(podwalk, "--version"));
    commands.put(
        "query over one file",
        List.of(
            podwalk, "query", card.toString(), "-q", query, "--only-origin", "http://localhost:1"));
    return commands;
  }

  private static double millisOf(List<String> command) throws IOException, InterruptedException {
    var process =
        new ProcessBuilder(command)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .redirectError(ProcessBuilder.Redirect.DISCARD);
    long start = System.nanoTime();
    if (process.start().waitFor() != 0) {
      throw new IllegalStateException(String.join(" ", command) + " failed");
    }
    return (double) (System.nanoTime() - start) / 1e6;
  }

  private static double median(double[] values) {
    return Arrays.stream(values).sorted().toArray()[values.length / 2];
  }
}
