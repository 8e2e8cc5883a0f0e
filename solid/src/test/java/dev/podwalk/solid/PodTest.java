package dev.podwalk.solid;

import static dev.podwalk.solid.RealPodTest.bytesAt;
import static dev.podwalk.solid.RealPodTest.failingAfter;
import static dev.podwalk.solid.RealPodTest.noise;
import static dev.podwalk.solid.RealPodTest.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpExchange;
import dev.podwalk.Authenticator;
import dev.podwalk.testing.TestWeb;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.util.Values;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a pod does when its server is odd, slow or broken. */
class PodTest {
  private final TestWeb web = new TestWeb();
  private final TestWeb other = new TestWeb();
  private final Podwalk engine = builder().build();
  private final Pod pod = engine.pod();
  private final List<String> received = new CopyOnWriteArrayList<>();

  private Podwalk.Builder builder() {
    return Podwalk.builder().onlyOrigin(web.url("/")).onlyOrigin(other.url("/"));
  }

  static Authenticator user(String webId) {
    return new Authenticator() {
      @Override
      public String webId() {
        return webId;
      }

      @Override
      public Map<String, String> headers(String method, URI uri) {
        return Map.of("X-User", "ann");
      }
    };
  }

  @AfterEach
  void stop() {
    engine.close();
    web.close();
    other.close();
  }

  private URI at(String path) {
    return URI.create(web.url(path));
  }

  /** Has nothing to read, and notes each write whose body came whole. */
  private void takeWrite(HttpExchange exchange) throws IOException {
    String method = exchange.getRequestMethod();
    boolean isRead = method.equals("GET") || method.equals("HEAD");
    if (!isRead) {
      int size = exchange.getRequestBody().readAllBytes().length;
      received.add(
          method
              + " "
              + exchange.getRequestURI().getPath()
              + " "
              + size
              + " "
              + exchange.getRequestHeaders().getFirst("X-User"));
    }
    TestWeb.respond(exchange, isRead ? 404 : 201, "text/plain", "");
  }

  @ParameterizedTest
  @ValueSource(longs = {0, 1_000_000})
  void aDownloadThatBreaksThrowsAtEveryRead(long announcedLength) throws Exception {
    web.handle(
        "/film",
        exchange -> {
          exchange.sendResponseHeaders(200, announcedLength);
          exchange.getResponseBody().write(new byte[100_000]);
          exchange.getResponseBody().flush();
          throw new IOException("hanging up");
        });
    try (Pod.Content content = pod.get(at("/film"))) {
      assertThatThrownBy(content::readAllBytes)
          .isInstanceOf(IOException.class)
          .hasMessageContaining("broke off");
      assertThatThrownBy(content::read).isInstanceOf(IOException.class);
    }
    assertThat(web.requests()).hasSize(1);
  }

  @Test
  void closingADownloadEarlyFreesItsPlace() throws Exception {
    web.handle(
        "/film", exchange -> TestWeb.respond(exchange, 200, "video/mp4", new byte[3_000_000]));
    try (Podwalk narrow = builder().originConcurrency(1).build()) {
      narrow.pod().get(at("/film")).close();
      assertThat(bytesAt(narrow.pod(), at("/film"))).hasSize(3_000_000);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aStreamGoesUpWholeOrNotAtAll(boolean throughProxy) {
    web.otherwise(this::takeWrite);
    // The server also stands in for a proxy, through which Java's own client sends.
    try (Podwalk sender =
        builder()
            .proxyVariables(throughProxy ? Map.of("http_proxy", web.url("")) : Map.of())
            .build()) {
      assertThatThrownBy(() -> sender.pod().put(at("/broken"), failingAfter(600_000), "video/mp4"))
          .hasMessageContaining("the disk is gone");
      sender.pod().put(at("/whole"), new ByteArrayInputStream(noise(600_000)), "video/mp4");
    }
    assertThat(received).containsExactly("PUT /whole 600000 null");
  }

  @Test
  void anUploadThatTheServerDropsIsAnErrorAndSparesAnotherWritersFile() {
    web.handle(
        "/film",
        exchange -> {
          switch (exchange.getRequestMethod()) {
            case "PUT" -> throw new IOException("hanging up");
            case "GET" -> TestWeb.respond(exchange, 200, "video/mp4", "another's");
            default -> takeWrite(exchange);
          }
        });
    assertThatThrownBy(
            () -> pod.put(at("/film"), new ByteArrayInputStream(noise(30_000_000)), "video/mp4"))
        .hasMessageContainingAll("broke off", "may have kept");
    assertThat(received).isEmpty();
  }

  @Test
  void thePartThatAServerKeepsOfABrokenUploadIsDeletedAlsoIfItShowsLate() {
    var looks = new AtomicInteger();
    web.handle(
        "/film",
        exchange -> {
          if (exchange.getRequestMethod().equals("GET") && looks.incrementAndGet() > 1) {
            TestWeb.respond(exchange, 200, "video/mp4", Arrays.copyOf(noise(600_000), 9_000));
          } else {
            takeWrite(exchange);
          }
        });
    assertThatThrownBy(() -> pod.put(at("/film"), failingAfter(600_000), "video/mp4"))
        .hasMessageContaining("was deleted");
    assertThat(received).containsExactly("DELETE /film 0 null");
  }

  @Test
  void aFileThatGrowsWhileItIsSentIsNotStored(@TempDir Path folder) throws Exception {
    web.otherwise(this::takeWrite);
    Path file = Files.write(folder.resolve("log"), noise(300_000));
    Pod appending =
        pod.withUploadProgress(
            sent -> {
              try {
                Files.write(file, new byte[1], StandardOpenOption.APPEND);
              } catch (IOException e) {
                throw new UncheckedIOException(e);
              }
            });
    assertThatThrownBy(() -> appending.put(at("/log"), file, "text/plain"))
        .hasMessageContaining("size changed");
    assertThat(received).isEmpty();
  }

  @Test
  void theRequestTimeoutSparesAnUploadThatMakesProgress() {
    web.otherwise(this::takeWrite);
    try (Podwalk impatient = builder().requestTimeout(Duration.ofSeconds(1)).build()) {
      impatient
          .pod()
          .withUploadProgress(sent -> LockSupport.parkNanos(100_000_000))
          .put(at("/slow"), new ByteArrayInputStream(new byte[1_000_000]), "video/mp4");
    }
    assertThat(received).containsExactly("PUT /slow 1000000 null");
  }

  @Test
  void theRequestTimeoutEndsAnUploadThatStalls() {
    web.handle(
        "/film",
        exchange -> {
          if (!exchange.getRequestMethod().equals("PUT")) {
            takeWrite(exchange);
          }
        });
    try (Podwalk impatient = builder().requestTimeout(Duration.ofMillis(500)).build()) {
      assertThatThrownBy(
              () ->
                  impatient
                      .pod()
                      .put(
                          at("/film"), new ByteArrayInputStream(new byte[30_000_000]), "video/mp4"))
          .hasMessageContaining("timeout");
    }
  }

  @Test
  void aServerThatIgnoresConditionsGetsNoPutOfAFileThatItHas() {
    web.handle(
        "/taken",
        exchange -> {
          received.add(exchange.getRequestMethod());
          TestWeb.respond(exchange, 200, "text/plain", "old");
        });
    assertThatThrownBy(() -> pod.put(at("/taken"), text("new"), "text/plain"))
        .hasMessageContaining("exists already");
    assertThat(received).containsExactly("HEAD");
  }

  @Test
  void aListingHasTheMembersOfAllItsPages() {
    web.handle(
        "/box/",
        exchange -> {
          boolean isFirst = exchange.getRequestURI().getQuery() == null;
          exchange
              .getResponseHeaders()
              .add("Link", isFirst ? "<?page=2>; rel=next" : "</box/>; rel=next");
          TestWeb.respond(
              exchange,
              200,
              "text/turtle",
              TestWeb.PREFIXES
                  + "</box/> ldp:contains "
                  + (isFirst ? "<a>, </elsewhere> ." : "<b/> ."));
        });
    assertThat(pod.list(at("/box/")))
        .extracting(Pod.Member::url)
        .containsExactly(at("/box/a"), at("/box/b/"));
  }

  @Test
  void nothingIsDeletedIfAPartOfTheTreeCannotBeListed() {
    web.put("/box/", "<> ldp:contains <a>, <locked/> .").otherwise(this::takeWrite);
    assertThatThrownBy(() -> pod.deleteAll(at("/box/"))).hasMessageContaining("/box/locked/");
    assertThatThrownBy(() -> pod.deleteAll(at("/"))).hasMessageContaining("root of a storage");
    assertThatThrownBy(() -> pod.deleteAll(at("/box/../")))
        .isInstanceOf(IllegalArgumentException.class);
    assertThat(received).isEmpty();
  }

  @Test
  void aLinkToAnInboxTakesTheLoginNeitherElsewhereNorIntoTheOwnPod() {
    web.put("/ann/card", "<#me> pim:storage </ann/> .")
        .put("/bob/card", "<#me> ldp:inbox <inbox/> .")
        .put("/eve/card", "<#me> ldp:inbox </ann/notes/> .")
        .handle(
            "/cy/card",
            exchange -> {
              exchange
                  .getResponseHeaders()
                  .add(
                      "Link",
                      "<" + other.url("/in/") + ">; rel=\"http://www.w3.org/ns/ldp#inbox\"");
              TestWeb.respond(exchange, 200, "text/turtle", "");
            })
        .otherwise(this::takeWrite);
    other.otherwise(this::takeWrite);
    Pod ann = engine.pod(user(web.url("/ann/card#me")));
    List.of("bob", "eve", "cy").forEach(name -> ann.send(at("/" + name + "/card#me"), "{}"));
    assertThat(received)
        .containsExactly("POST /bob/inbox/ 2 ann", "POST /ann/notes/ 2 null", "POST /in/ 2 null");
    assertThatThrownBy(() -> ann.send(at("/ann/card#me"), "{}"))
        .hasMessageContaining("names no inbox");
    assertThatThrownBy(() -> ann.send(at("/bob/card#me"), "hello"))
        .hasMessageContaining("not JSON");
  }

  @Test
  void aPlaceInThePublicIndexIsFoundAndAnUnreadableIndexIsAnError() {
    web.put("/ann/card", "<#me> pim:storage </ann/> ; solid:publicTypeIndex <index> .")
        .put("/ann/index", "[] solid:forClass :Note ; solid:instanceContainer <memos/> .")
        .put("/ann/memos/", "")
        .otherwise(this::takeWrite);
    Pod ann = engine.pod(user(web.url("/ann/card#me")));
    IRI note = Values.iri("urn:x:Note");
    assertThat(ann.placeFor(note, "notes/")).isEqualTo(at("/ann/memos/"));
    assertThatThrownBy(() -> ann.placeFor(note, "../bob/"))
        .isInstanceOf(IllegalArgumentException.class);
    web.handle("/ann/index", exchange -> TestWeb.respond(exchange, 403, "text/plain", ""));
    assertThatThrownBy(() -> ann.placeFor(note, "notes/")).hasMessageContaining("403");
    assertThat(received).isEmpty();
  }
}
