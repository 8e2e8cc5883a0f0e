package dev.podwalk.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Debian's Virtuoso on loopback, with a cap on the rows of a result. */
public final class Virtuoso implements AutoCloseable {
  private static final String CONFIGURATION =
      """
      [Database]
      DatabaseFile = virtuoso.db
      [Parameters]
      ServerPort = 127.0.0.1:%d
      DisableUnixSocket = 1
      DirsAllowed = .
      NumberOfBuffers = 2000
      [HTTPServer]
      ServerPort = 127.0.0.1:%d
      ServerThreads = 20
      MaxKeepAlives = 20
      [SPARQL]
      ResultSetMaxRows = %d
      """;

  private final Path folder;
  private final int sqlPort;
  private final int httpPort;
  private final Process process;

  /** Keeps a new database in an empty folder. */
  public Virtuoso(Path folder, int cap) throws IOException, InterruptedException {
    Installed.require("virtuoso-t");
    this.folder = folder;
    this.sqlPort = Peer.freePort();
    this.httpPort = Peer.freePort();
    Files.writeString(
        folder.resolve("virtuoso.ini"), CONFIGURATION.formatted(sqlPort, httpPort, cap));
    Path log = folder.resolve("server.out");
    process = start(log, "virtuoso-t", "+foreground", "+configfile", "virtuoso.ini");
    for (int attempt = 0; !Files.readString(log).contains("Server online at"); attempt++) {
      if (!process.isAlive() || attempt > 1_200) {
        close();
        throw new AssertionError("Virtuoso did not start:\n" + Files.readString(log));
      }
      Thread.sleep(100);
    }
  }

  /** Loads a graph, and gives the URL of an endpoint that has it as its default graph. */
  public String load(String name, String turtle) throws IOException, InterruptedException {
    Files.writeString(folder.resolve(name + ".ttl"), TestWeb.PREFIXES + turtle);
    execute(
        "DB.DBA.TTLP(file_to_string_output('%1$s.ttl'), '', 'urn:graph:%1$s');".formatted(name));
    return endpoint() + "?default-graph-uri=urn:graph:" + name;
  }

  /** Loads N-Quads, and gives the URL of the endpoint. */
  public String loadQuads(String quads) throws IOException, InterruptedException {
    Files.writeString(folder.resolve("quads.nq"), quads);
    // The flag 512 selects N-Quads.
    execute("DB.DBA.TTLP(file_to_string_output('quads.nq'), '', 'urn:graph:none', 512);");
    return endpoint();
  }

  private String endpoint() {
    return "http://127.0.0.1:" + httpPort + "/sparql";
  }

  private void execute(String statement) throws IOException, InterruptedException {
    Path log = folder.resolve("client.out");
    // A new database has this account. The client exits with 0 even if the statement fails.
    start(log, "isql-vt", "127.0.0.1:" + sqlPort, "dba", "dba", "exec=" + statement).waitFor();
    assertThat(Files.readString(log)).contains("Done.").doesNotContain("*** Error");
  }

  private Process start(Path log, String... command) throws IOException {
    return new ProcessBuilder(command)
        .directory(folder.toFile())
        .redirectErrorStream(true)
        .redirectOutput(log.toFile())
        .start();
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
