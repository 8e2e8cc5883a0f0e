package dev.podwalk.examples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.podwalk.Change;
import dev.podwalk.Follow;
import dev.podwalk.PodwalkException;
import dev.podwalk.Watch;
import dev.podwalk.examples.Pages.Html;
import dev.podwalk.solid.Login;
import dev.podwalk.solid.Logins;
import dev.podwalk.solid.OidcClient;
import dev.podwalk.solid.PendingLogin;
import dev.podwalk.solid.Pod;
import dev.podwalk.solid.Podwalk;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** The notes app's login and routes. One engine serves all its users. */
public final class NotesApp implements AutoCloseable {
  private static final URI HOME = URI.create("/");

  /** No SVG, which can hold scripts. */
  private static final Set<String> PHOTO_TYPES =
      Set.of("image/png", "image/jpeg", "image/gif", "image/webp");

  final String origin;
  private final String suggestedProvider;
  private final URI callback;
  private final OidcClient client;
  private final Podwalk engine;
  private final Logins logins;
  private final Sessions<String> pendingLogins = new Sessions<>("notes-login");
  private final Sessions<Notes> users = new Sessions<>("notes-session");
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final HttpServer server;

  /** Arguments: a port, and the URL of each Solid server that the app may use. */
  public static void main(String[] arguments) throws IOException {
    if (arguments.length < 2 || !arguments[0].matches("\\d{1,5}")) {
      System.err.println("Usage: NotesApp PORT SOLID-SERVER-URL...");
      System.exit(2);
    }
    List<String> servers = List.of(arguments).subList(1, arguments.length);
    System.out.println(
        "Open " + new NotesApp(Integer.parseInt(arguments[0]), servers).origin + "/");
  }

  NotesApp(int port, List<String> solidServers) throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), 0);
    origin = "http://localhost:" + server.getAddress().getPort();
    suggestedProvider = solidServers.get(0);
    callback = URI.create(origin + "/callback");
    client = OidcClient.named("Notes").publishedAt(URI.create(origin + "/id"));

    Podwalk.Builder builder =
        Podwalk.builder()
            .follow(Follow.NONE)
            .timeout(Duration.ofSeconds(30))
            .prefix("as", "https://www.w3.org/ns/activitystreams#");
    // Visitors type URLs, so the app goes only to these servers. A login may go to each of them.
    solidServers.forEach(url -> builder.onlyOrigin(url).trustOrigin(url));
    engine = builder.build();
    logins = builder.logins();

    server.createContext("/", this::handle);
    server.setExecutor(threads);
    server.start();
  }

  private void handle(HttpExchange exchange) throws IOException {
    var visit = new Visit(exchange);
    try {
      // A browser says which site a form was posted from.
      if (!exchange.getRequestMethod().equals("GET") && !visit.header("Origin").equals(origin)) {
        show(visit, 403, Pages.failure("This form is from another site. Use " + origin + "/"));
      } else {
        visit.readFields();
        route(visit);
      }
    } catch (PodwalkException | IllegalArgumentException | IllegalStateException e) {
      if (visit.isAnswered()) {
        // This breaks the connection, so that half a response does not pass for a whole one.
        throw e;
      }
      show(visit, 400, Pages.failure(String.valueOf(e.getMessage())));
    }
    exchange.close();
  }

  private void route(Visit visit) throws IOException {
    switch (visit.route()) {
      case "GET /notes.css" -> sendResource(visit, "notes.css", "text/css");
      case "GET /notes.js" -> sendResource(visit, "notes.js", "text/javascript");
      case "GET /id" -> visit.send(200, "application/ld+json", client.document(callback));
      case "POST /login" -> beginLogin(visit);
      case "GET /callback" -> finishLogin(visit);
      default -> {
        Optional<Notes> user = users.find(visit);
        if (user.isPresent()) {
          route(visit, user.get());
        } else {
          show(visit, visit.route().equals("GET /") ? 200 : 403, Pages.login(suggestedProvider));
        }
      }
    }
  }

  private void beginLogin(Visit visit) throws IOException {
    PendingLogin pending = logins.begin(visit.field("who").strip(), callback, client);
    pendingLogins.start(visit, pending.export());
    visit.redirect(pending.page());
  }

  /** Only the browser that began a login has the cookie that finishes it. */
  private void finishLogin(Visit visit) throws IOException {
    String pending =
        pendingLogins
            .find(visit)
            .orElseThrow(
                () ->
                    new IllegalStateException(
                        "No login is under way in this browser. Log in again."));
    Login login = logins.finish(pending, visit.uri());
    pendingLogins.end(visit);
    users.start(visit, new Notes(engine, login));
    visit.redirect(HOME);
  }

  private void route(Visit visit, Notes notes) throws IOException {
    URI note = visit.url("note");
    switch (visit.route()) {
      case "GET /" -> {
        String words = visit.field("words").strip();
        show(visit, 200, Pages.home(notes.login.webId(), words, notes.find(words), notes::readers));
      }
      case "GET /photo" -> sendPhoto(visit, notes);
      case "GET /shared" -> streamShared(visit, notes);
      case "POST /write" -> notes.write(visit.field("text"));
      case "POST /edit" -> notes.edit(note, visit.field("old"), visit.field("text"));
      case "POST /photo" ->
          notes.attach(note, visit.body(), photoType(visit.header("Content-Type")));
      case "POST /share" -> notes.share(note, visit.url("friend"));
      case "POST /unshare" -> notes.unshare(note, visit.url("friend"));
      case "POST /delete" -> notes.delete(note);
      case "POST /logout" -> {
        users.end(visit);
        notes.login.logOut();
      }
      default -> show(visit, 404, Pages.failure("There is no such page."));
    }
    if (!visit.isAnswered()) {
      visit.redirect(HOME);
    }
  }

  private static void sendPhoto(Visit visit, Notes notes) throws IOException {
    try (Pod.Content photo = notes.photo(visit.url("url"))) {
      photo.transferTo(visit.respond(200, photoType(photo.mediaType())));
    }
  }

  private static String photoType(String mediaType) {
    if (!PHOTO_TYPES.contains(mediaType)) {
      throw new IllegalArgumentException("A photo must be a PNG, JPEG, GIF or WebP file.");
    }
    return mediaType;
  }

  /** Sends server-sent events until a write fails, which is when the browser has left. */
  private static void streamShared(Visit visit, Notes notes) throws IOException {
    OutputStream events = visit.respond(200, "text/event-stream");
    try (Watch watch = notes.watchShared()) {
      while (!Thread.currentThread().isInterrupted()) {
        // Rows that are not settled may be from a note that is no longer shared.
        Optional<Change> next = watch.next(Duration.ofSeconds(5)).filter(Change::settled);
        sendEvent(
            events, next.map(change -> Pages.shared(notes.notesIn(change), change.outages())));
      }
    } catch (PodwalkException e) {
      sendEvent(events, Optional.of(Pages.alert(String.valueOf(e.getMessage()))));
    }
  }

  private static void sendEvent(OutputStream events, Optional<Html> html) throws IOException {
    String data =
        html.map(some -> some.source().lines().collect(joining("\ndata: ", "data: ", "")))
            .orElse(": no change");
    events.write((data + "\n\n").getBytes(UTF_8));
    events.flush();
  }

  private static void sendResource(Visit visit, String name, String type) throws IOException {
    try (InputStream resource = requireNonNull(NotesApp.class.getResourceAsStream(name))) {
      resource.transferTo(visit.respond(200, type));
    }
  }

  private static void show(Visit visit, int status, Html page) throws IOException {
    visit.send(status, "text/html", page.source());
  }

  @Override
  public void close() {
    server.stop(0);
    threads.shutdownNow();
    engine.close();
    logins.close();
  }
}
