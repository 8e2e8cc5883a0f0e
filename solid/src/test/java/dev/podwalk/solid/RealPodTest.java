package dev.podwalk.solid;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.podwalk.Authenticator;
import dev.podwalk.RequestException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.locks.LockSupport;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.util.Values;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Files and places on real servers. */
@ExtendWith(CommunityServer.Resolver.class)
class RealPodTest {
  private static final IRI NOTE = Values.iri("https://schema.org/NoteDigitalDocument");

  static InputStream text(String text) {
    return new ByteArrayInputStream(text.getBytes(UTF_8));
  }

  static byte[] noise(int size) {
    var bytes = new byte[size];
    new Random(size).nextBytes(bytes);
    return bytes;
  }

  static InputStream failingAfter(int size) {
    return new SequenceInputStream(
        new ByteArrayInputStream(noise(size)),
        new InputStream() {
          @Override
          public int read() throws IOException {
            return read(new byte[1], 0, 1);
          }

          @Override
          public int read(byte[] target, int offset, int length) throws IOException {
            LockSupport.parkNanos(100_000_000);
            throw new IOException("the disk is gone");
          }
        });
  }

  static byte[] bytesAt(Pod pod, URI url) throws IOException {
    try (Pod.Content content = pod.get(url)) {
      return content.readAllBytes();
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"CSS_FILE", "NSS", "JSS"})
  void filesGoUpAndDownAndAreNotOverwrittenUnasked(RealServer server, @TempDir Path folder)
      throws Exception {
    // JavaScriptSolidServer takes a container at the top for a pod, and keeps a file of its own
    // there.
    URI top = URI.create(server.newContainer() + "files/");
    // JavaScriptSolidServer writes a listing that is not valid Turtle if a name has a space.
    URI photo = top.resolve(server == RealServer.JSS ? "2024/wren.png" : "2024/wren%20one.png");
    byte[] bytes = noise(600_000);
    try (Podwalk engine = Podwalk.builder().onlyOrigin(server.root()).build()) {
      Pod pod = engine.pod();
      pod.put(photo, Files.write(folder.resolve("wren"), bytes), "image/png");
      assertThatThrownBy(() -> pod.put(photo, text("other"), "image/png"))
          .isInstanceOfSatisfying(
              RequestException.class, e -> assertThat(e.status()).hasValue(412));
      assertThat(bytesAt(pod, photo)).isEqualTo(bytes);

      pod.replace(photo, new ByteArrayInputStream(noise(500_000)), "image/png");
      assertThat(bytesAt(pod, photo)).isEqualTo(noise(500_000));
      URI posted = pod.post(top, "a.txt", text("café"), "text/plain");
      assertThat(bytesAt(pod, posted)).asString(UTF_8).isEqualTo("café");
      assertThat(pod.list(top))
          .extracting(Pod.Member::url)
          .containsExactly(top.resolve("2024/"), posted);
      assertThat(pod.list(top.resolve("2024/")))
          .singleElement()
          .satisfies(
              member -> {
                assertThat(member.url()).isEqualTo(photo);
                // JavaScriptSolidServer's listings have neither sizes nor dates.
                if (server != RealServer.JSS) {
                  assertThat(member.size()).hasValue(500_000);
                  assertThat(member.modified()).isPresent();
                }
              });

      assertThatThrownBy(() -> pod.delete(top)).hasMessageContaining("is not empty");
      pod.deleteAll(top);
      assertThatThrownBy(() -> pod.list(top)).hasMessageContaining("404");
    }
  }

  /** The other servers can exit at a broken upload, and later tests share them. */
  @Test
  void aBrokenUploadLeavesNoPartOfTheFile() throws Exception {
    RealServer server = RealServer.JSS;
    URI file = URI.create(server.newContainer() + "film.mp4");
    try (Podwalk engine = Podwalk.builder().onlyOrigin(server.root()).build()) {
      assertThatThrownBy(() -> engine.pod().put(file, failingAfter(600_000), "video/mp4"))
          .hasMessageContainingAll("broke off", "the disk is gone", "so send it again");
      assertThatThrownBy(() -> engine.pod().get(file)).hasMessageContaining("404");
    }
  }

  @Test
  void devicesThatRaceGetOnePrivatelyRegisteredPlace(CommunityServer server) throws Exception {
    CommunityServer.Account account = server.createPod("racer");
    var start = new CyclicBarrier(3);
    ExecutorService devices = Executors.newCachedThreadPool();
    List<Future<URI>> answers = new ArrayList<>();
    for (String path : List.of("notes/", "memos/", "jottings/")) {
      answers.add(
          devices.submit(
              () -> {
                try (Podwalk engine = account.loggedIn().build()) {
                  assertThat(engine.pod().storage()).hasToString(server.root + "racer/");
                  start.await();
                  return engine.pod().placeFor(NOTE, path);
                }
              }));
    }
    devices.shutdown();
    URI place = answers.get(0).get();
    assertThat(List.of(answers.get(1).get(), answers.get(2).get())).containsOnly(place);

    try (Podwalk engine = account.loggedIn().build();
        Podwalk stranger = Podwalk.builder().onlyOrigin(server.root).build()) {
      Pod pod = engine.pod();
      URI index = pod.storage().resolve("settings/privateTypeIndex.ttl");
      assertThat(pod.list(pod.storage()).stream().filter(Pod.Member::isContainer))
          .extracting(Pod.Member::url)
          .containsExactlyInAnyOrder(
              place, pod.storage().resolve("profile/"), pod.storage().resolve("settings/"));
      assertThat(new String(bytesAt(pod, index), UTF_8))
          .containsOnlyOnce(place.getPath().substring("/racer/".length()));
      assertThatThrownBy(() -> stranger.pod().get(index)).hasMessageContaining("401");
      assertThat(pod.placeFor(Values.iri("urn:x:Task"), "tasks"))
          .isEqualTo(pod.storage().resolve("tasks/"));
      assertThatThrownBy(() -> pod.deleteAll(pod.storage()))
          .hasMessageContaining("root of a storage");
    }
  }

  @Test
  void anInboxIsMadeOnceAndOthersMayOnlyAppendToIt(CommunityServer server) throws Exception {
    try (Podwalk engine = server.createPod("addressee").loggedIn().build();
        Podwalk stranger = Podwalk.builder().onlyOrigin(server.root).build()) {
      Pod pod = engine.pod();
      URI inbox = pod.inbox();
      assertThat(pod.inbox()).isEqualTo(inbox);
      stranger
          .pod()
          .send(
              pod.storage().resolve("profile/card#me"),
              "{\"@id\": \"\", \"urn:x:says\": \"hello\"}");
      assertThat(bytesAt(pod, pod.list(inbox).get(0).url())).asString(UTF_8).contains("hello");
      assertThatThrownBy(() -> stranger.pod().list(inbox)).hasMessageContaining("401");
    }
  }

  /** A user of a server on which all is open, with a profile that names the storage. */
  private static Authenticator openUser(Podwalk engine, String storage, String more) {
    engine
        .pod()
        .put(
            URI.create(storage + "card.ttl"),
            text("<#me> <http://www.w3.org/ns/pim/space#storage> <" + storage + "> " + more + " ."),
            "text/turtle");
    return PodTest.user(storage + "card.ttl#me");
  }

  @ParameterizedTest
  @EnumSource(names = {"CSS_FILE", "NSS"})
  void nothingIsRegisteredWhereThePublicCanReadIt(RealServer server) throws Exception {
    String storage = server.newContainer();
    try (Podwalk engine = Podwalk.builder().onlyOrigin(server.root()).build()) {
      Pod pod = engine.pod(openUser(engine, storage, ""));
      assertThatThrownBy(() -> pod.placeFor(NOTE, "diary/"))
          .hasMessageContaining("anyone can read");
      assertThat(bytesAt(pod, URI.create(storage + "settings/privateTypeIndex.ttl")))
          .asString(UTF_8)
          .doesNotContain("diary");
    }
  }
}
