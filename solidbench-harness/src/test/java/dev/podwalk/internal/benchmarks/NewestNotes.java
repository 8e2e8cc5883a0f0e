package dev.podwalk.internal.benchmarks;

import dev.podwalk.Results;
import dev.podwalk.internal.serve.HttpServer;
import dev.podwalk.solid.CommunityServer;
import dev.podwalk.solid.Logins;
import dev.podwalk.solid.Podwalk;
import dev.podwalk.testing.Peer;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.eclipse.rdf4j.query.BindingSet;

/**
 * Asks real servers for the newest 20 of 2,000 notes, with and without a replica, after another
 * client has changed some. Each query has a new engine and logs in anew, as a command does.
 */
public final class NewestNotes {
  private static final int NOTES = 2_000;
  private static final int PAGE = 20;
  private static final Instant FIRST_DATE = Instant.parse("2020-01-01T00:00:00Z");
  private static final String QUERY =
      "SELECT ?text { ?note a schema:NoteDigitalDocument ; schema:text ?text ; schema:dateCreated ?date } ORDER BY DESC(?date) LIMIT "
          + PAGE;

  private record Answer(boolean right, double millis, long requests) {}

  private final String name;
  private final String pod;
  private final Path files;
  private final Path replica;
  private final CommunityServer.Account account;
  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  /** The text of each note that exists, by its number, which orders the dates. */
  private final NavigableMap<Integer, String> texts = new TreeMap<>();

  /** Without an account, the server is open to all. */
  private NewestNotes(
      String name, String pod, Path files, Path replica, CommunityServer.Account account) {
    this.name = name;
    this.pod = pod;
    this.files = files;
    this.replica = replica;
    this.account = account;
  }

  public static void main(String[] arguments) throws Exception {
    Path scratch = Path.of(arguments[0]);
    Timed.print("server", "step", "right", "requests", "ms", "speed-up");
    List<String> servers = arguments.length > 1 ? List.of(arguments[1]) : List.of("css", "nss");
    if (servers.contains("css")) {
      onCommunityServer(scratch);
    }
    if (servers.contains("nss")) {
      onNodeSolidServer(scratch);
    }
  }

  private static void onCommunityServer(Path scratch) throws Exception {
    try (var server = CommunityServer.withFiles(scratch.resolve("css"))) {
      CommunityServer.Account ann = server.createPod("ann");
      new NewestNotes(
              "CSS",
              server.root + "ann/",
              scratch.resolve("css/ann"),
              scratch.resolve("css-replica"),
              ann)
          .measure();
    }
  }

  private static void onNodeSolidServer(Path scratch) throws Exception {
    Path files = scratch.resolve("nss");
    append(
        files.resolve("profile/card$.ttl"), "<#me> <http://www.w3.org/ns/pim/space#storage> </> .");
    int port = Peer.freePort();
    try (var unused = new Peer(port, "nss", files.toString(), "" + port)) {
      new NewestNotes(
              "NSS", "http://localhost:" + port + "/", files, scratch.resolve("nss-replica"), null)
          .measure();
    }
  }

  private void measure() throws Exception {
    for (int number = 0; number < NOTES; number++) {
      Path file = files.resolve(pathOf(number));
      append(file, note(number, "note " + number));
      Files.setLastModifiedTime(file, FileTime.from(FIRST_DATE.plusSeconds(number)));
    }
    sync("first sync");
    sync("sync, nothing changed");
    Answer without = ask(builder().seed(pod + "notes/"));
    Timed.print(
        name, "without the replica", without.right(), without.requests(), without.millis(), 1);
    double least = listingsAlone();
    Timed.print(name, "the three listings, unparsed", "", 3, least, without.millis() / least);
    changeAndAsk("no type index", 1, without);
    append(
        files.resolve("profile/types.ttl"),
        """
        @prefix solid: <http://www.w3.org/ns/solid/terms#> .
        <#notes> a solid:TypeRegistration ; solid:forClass <http://schema.org/NoteDigitalDocument> ;
          solid:instanceContainer <../notes/> .""");
    append(
        files.resolve("profile/card$.ttl"),
        "<#me> <http://www.w3.org/ns/solid/terms#privateTypeIndex> <types.ttl> .");
    // The server's clock must pass the dates of these changes, or the next query asks again.
    Thread.sleep(3_000);
    sync("sync of a new type index");
    changeAndAsk("type index", 2, without);
  }

  /** The time that the server needs for the listings, which no fresh answer can beat. */
  private double listingsAlone() {
    List<HttpRequest> requests =
        IntStream.range(0, 3)
            .mapToObj(
                container ->
                    request("GET", "notes/" + container + "/")
                        .header("Accept", "text/turtle")
                        .build())
            .toList();
    long start = System.nanoTime();
    requests.stream()
        .map(request -> client.sendAsync(request, HttpResponse.BodyHandlers.discarding()))
        .toList()
        .forEach(response -> check(response.join()));
    return (double) (System.nanoTime() - start) / 1e6;
  }

  private void sync(String step) {
    String[] seeds = account == null ? new String[] {pod + "profile/card#me"} : new String[0];
    try (Podwalk engine = builder().cacheDirectory(replica).build();
        Results<String> read = engine.sync(seeds)) {
      read.forEach(url -> {});
      Timed.print(name, step, "", read.report().requests(), read.report().elapsed().toMillis(), "");
    }
  }

  /** Edits one of the newest notes, adds one in a new container, and deletes one. */
  private void changeAndAsk(String step, int round, Answer without) throws Exception {
    int edited = NOTES - 2 * round;
    int added = NOTES + round;
    send("PUT", pathOf(edited), note(edited, "edited " + round));
    send("PUT", "notes/new" + round + "/" + added + ".ttl", note(added, "added " + round));
    send("DELETE", pathOf(edited - 1), "");
    texts.remove(edited - 1);
    var counter = new CountingProxy(pod);
    try (var proxy = new HttpServer(HttpServer.LOOPBACK, 0, counter)) {
      Answer with =
          ask(builder().cacheDirectory(replica).proxyVariables(Map.of("http_proxy", proxy.url())));
      Timed.print(
          name,
          step,
          with.right(),
          with.requests() + " (" + counter.requests.size() + " at the server)",
          with.millis(),
          without.millis() / with.millis());
      counter.requests.forEach(request -> System.err.println("  " + request));
    }
  }

  private Answer ask(Podwalk.Builder builder) {
    long start = System.nanoTime();
    try (Podwalk engine = builder.build();
        Results<BindingSet> rows = engine.select(QUERY)) {
      List<String> found = rows.stream().map(row -> row.getValue("text").stringValue()).toList();
      return new Answer(
          found.equals(texts.descendingMap().values().stream().limit(PAGE).toList()),
          (double) (System.nanoTime() - start) / 1e6,
          rows.report().requests());
    }
  }

  private Podwalk.Builder builder() {
    Podwalk.Builder builder =
        Podwalk.builder().onlyOrigin(pod).cacheSize(0).prefix("schema", "http://schema.org/");
    return account == null ? builder : builder.login(account::login);
  }

  private void send(String method, String path, String turtle) throws Exception {
    HttpRequest request =
        request(method, path)
            .header("Content-Type", "text/turtle")
            .method(method, HttpRequest.BodyPublishers.ofString(turtle))
            .build();
    check(client.send(request, HttpResponse.BodyHandlers.discarding()));
  }

  private HttpRequest.Builder request(String method, String path) {
    URI uri = URI.create(pod + path);
    HttpRequest.Builder request = HttpRequest.newBuilder(uri);
    if (account != null) {
      try (Logins logins = Podwalk.builder().logins()) {
        account.login(logins).headers(method, uri).forEach(request::header);
      }
    }
    return request;
  }

  private static void check(HttpResponse<Void> response) {
    if (response.statusCode() / 100 != 2) {
      throw new IllegalStateException(response.request() + " answered " + response.statusCode());
    }
  }

  /** Returns a note's Turtle, and records its text as the reference. */
  private String note(int number, String text) {
    texts.put(number, text);
    return """
        @prefix schema: <http://schema.org/> .
        <#it> a schema:NoteDigitalDocument ; schema:text "%s" ;
          schema:dateCreated "%s"^^<http://www.w3.org/2001/XMLSchema#dateTime> ."""
        .formatted(text, FIRST_DATE.plusSeconds(number));
  }

  private static String pathOf(int number) {
    return "notes/" + number % 3 + "/" + number + ".ttl";
  }

  private static void append(Path file, String turtle) throws IOException {
    Files.createDirectories(file.getParent());
    Files.writeString(file, "\n" + turtle, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
  }
}
