package dev.podwalk.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.util.JSONObjectUtils;
import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.testing.Eventually;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/** What a user does with the command line on one server, from login to logout. */
final class UserJourney {
  /** So long that only a notification can bring an edit. */
  private static final String NO_POLL = "--poll=3600s";

  /** A command that goes on beside the others. */
  private record Running(StringWriter out, StringWriter err, CompletableFuture<Integer> code) {
    void awaitOutput(String text) {
      Eventually.holds(() -> assertThat(out.toString()).as("%s", err).contains(text));
    }

    int awaitEnd() {
      Eventually.holds(() -> assertThat(code).as("%s", err).isDone());
      return code.join();
    }
  }

  private final LoginServer server;
  private final String root;
  private final Path folder;
  private final LoginServer.Pods pods;
  private final String diary;
  private final String query;

  private UserJourney(LoginServer server, String root, Path folder) throws Exception {
    this.server = server;
    this.root = root;
    this.folder = folder;
    this.pods = server.createPods(root, folder);
    this.diary = pods.own() + "private/diary.ttl";
    this.query = "SELECT ?text { <" + diary + "#it> <urn:x:says> ?text }";
  }

  public static void main(String[] arguments) {
    try {
      new UserJourney(LoginServer.valueOf(arguments[0]), arguments[1], Path.of(arguments[2])).run();
      System.exit(0);
    } catch (Exception | AssertionError e) {
      e.printStackTrace();
      System.exit(1);
    }
  }

  private void run() throws Exception {
    logIn();
    logInAgainWithoutLitteringTheProfile();
    writeAndReadAPrivateDocument();
    beRefusedAnotherUsersDocument();
    Running watch = seeEditsInAWatch();
    Running sync = sync();
    refreshTheToken();
    logOut(List.of(watch, sync));
  }

  private void logIn() throws Exception {
    Running login = start("login", "--no-browser", pods.webId());
    Eventually.holds(() -> assertThat(login.err().toString()).containsPattern("\nhttp\\S+\n"));
    String page = login.err().toString().lines().toList().get(1);
    assertThat(server.logIn(root, page, pods.webId()))
        .contains("You are logged in as " + pods.webId());
    assertThat(login.awaitEnd()).as("%s", login.err()).isEqualTo(Main.DONE);
  }

  private void logInAgainWithoutLitteringTheProfile() throws Exception {
    String origins = "SELECT ?origin { ?app <http://www.w3.org/ns/auth/acl#origin> ?origin }";
    logIn();
    logIn();
    String listed =
        succeed("query", pods.webId(), "-q", origins, "--follow=none", "-t", "csv").out();
    // A test in another process may hold the first port meanwhile, which makes a second origin.
    assertThat(listed.lines().filter(line -> line.contains("127.0.0.1")))
        .hasSizeBetween(server == LoginServer.NSS ? 1 : 0, server == LoginServer.NSS ? 2 : 0);
  }

  private void writeAndReadAPrivateDocument() {
    succeed("update", "INSERT DATA { " + says("first") + " }");
    assertThat(succeed("query", query, "--follow=guided").out()).contains("first");
    Cli stranger = finish("query", query, "--follow=guided", "--anonymous");
    assertThat(stranger.out()).doesNotContain("first");
    assertThat(stranger.err()).contains("401");
  }

  private void beRefusedAnotherUsersDocument() {
    String secret = pods.finchsSecret();
    Cli refused =
        finish(
            "query",
            secret,
            "-q",
            "SELECT * { ?s ?p ?o }",
            "--follow=none",
            "--strict",
            "--trust-origin",
            secret);
    assertThat(refused.code()).as("%s", refused).isEqualTo(Main.FAILED);
    assertThat(refused.err()).contains("403", "has not granted access to your WebID");
  }

  private Running seeEditsInAWatch() {
    Running watch = start("watch", query, "--follow=guided", NO_POLL);
    watch.awaitOutput("first");
    // A watch reads a document again once its channel is open, which may bring the first edit.
    edit("first", "second");
    watch.awaitOutput("second");
    long before = System.nanoTime();
    edit("second", "third");
    watch.awaitOutput("third");
    System.out.printf(
        "%s: the watch had an edit %d ms after the update began%n",
        server, (System.nanoTime() - before) / 1_000_000);
    assertThat(watch.err().toString()).doesNotContain("polling");
    return watch;
  }

  private Running sync() {
    Cli synced = succeed("sync");
    Cli offline = succeed("query", "SELECT ?text { ?s <urn:x:says> ?text }", "--offline");
    assertThat(offline.out())
        .as("%s%n%s", synced, offline)
        .contains("third")
        .doesNotContain("not for Wren");
    return start("sync", "--watch", NO_POLL);
  }

  private void refreshTheToken() throws Exception {
    Path session = folder.resolve("config/podwalk/session.json");
    Map<String, Object> saved = JSONObjectUtils.parse(Files.readString(session));
    saved.put("renewAt", "2000-01-01T00:00:00Z");
    Files.move(
        Files.writeString(folder.resolve("expired"), JSONObjectUtils.toJSONString(saved)),
        session,
        StandardCopyOption.ATOMIC_MOVE);
    edit("third", "fourth");
    assertThat(JSONObjectUtils.parse(Files.readString(session)).get("accessToken"))
        .isNotEqualTo(saved.get("accessToken"));
  }

  private void logOut(List<Running> commands) {
    commands.forEach(command -> assertThat(command.code()).as("%s", command.err()).isNotDone());
    String said = succeed("logout").err();
    assertThat(said).contains("Logged out.", "A replica remains", "podwalk cache clear");
    if (server == LoginServer.NSS) {
      assertThat(said)
          .contains("keeps the session until it expires", "it has no revocation endpoint");
    } else {
      assertThat(said).doesNotContain("keeps the session");
    }
    for (Running command : commands) {
      assertThat(command.awaitEnd()).isEqualTo(Main.FAILED);
      assertThat(command.err().toString()).contains("you have logged out");
    }
    assertThat(finish("query", query, "--follow=guided").out()).doesNotContain("fourth");
  }

  private String says(String text) {
    return "<" + diary + "#it> <urn:x:says> '" + text + "'";
  }

  private void edit(String from, String to) {
    succeed("update", "DELETE DATA { " + says(from) + " } ; INSERT DATA { " + says(to) + " }");
  }

  private Cli succeed(String... arguments) {
    Cli done = finish(arguments);
    assertThat(done.code()).as("%s: %s", List.of(arguments), done).isEqualTo(Main.DONE);
    return done;
  }

  private Cli finish(String... arguments) {
    Running command = start(arguments);
    return new Cli(command.code().join(), command.out().toString(), command.err().toString());
  }

  private Running start(String... arguments) {
    String[] all =
        Stream.concat(
                Stream.of(arguments),
                Stream.of(root, pods.own(), pods.finchsSecret())
                    .map(url -> "--only-origin=" + Urls.origin(url)))
            .toArray(String[]::new);
    var out = new StringWriter();
    var err = new StringWriter();
    var streams =
        new Streams(
            InputStream.nullInputStream(),
            out,
            new PrintWriter(err, true),
            false,
            null,
            () -> false,
            Map.of(
                "XDG_CONFIG_HOME",
                folder.resolve("config").toString(),
                "XDG_CACHE_HOME",
                folder.resolve("cache").toString()));
    return new Running(
        out,
        err,
        CompletableFuture.supplyAsync(
            () -> Main.run(streams, all), task -> new Thread(task).start()));
  }
}
