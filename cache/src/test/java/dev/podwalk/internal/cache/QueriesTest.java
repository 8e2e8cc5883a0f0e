package dev.podwalk.internal.cache;

import static com.github.tomakehurst.wiremock.client.WireMock.status;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.github.tomakehurst.wiremock.client.ResponseDefinitionBuilder;
import dev.podwalk.Authenticator;
import dev.podwalk.internal.base.settings.SettingsBuilder;
import dev.podwalk.internal.run.Strategies;
import dev.podwalk.internal.web.fetch.DiskCache;
import dev.podwalk.internal.web.fetch.DocumentCache;
import dev.podwalk.internal.web.fetch.Fetched;
import dev.podwalk.internal.web.fetch.StoredResponse;
import dev.podwalk.internal.web.fetch.UserCache;
import dev.podwalk.internal.web.http.Web;
import dev.podwalk.internal.web.index.CrawledArea;
import dev.podwalk.testing.Mock;
import dev.podwalk.testing.Outcome;
import dev.podwalk.testing.TestEngine;
import java.io.IOException;
import java.net.InetAddress;
import java.net.URI;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each query has an engine of its own, so all that they share is on disk. */
class QueriesTest {
  private static final String ALL = "SELECT ?o { ?s :p ?o }";

  @AutoClose private final Mock mock = new Mock();
  private final Path folder;
  private final List<String> lookups = new CopyOnWriteArrayList<>();

  QueriesTest(@TempDir Path folder) {
    this.folder = folder;
  }

  private DocumentCache open() {
    return new DocumentCache(1 << 20, DiskCache.open(folder, DiskCache.DEFAULT_LIMIT));
  }

  private TestEngine engine(DocumentCache cache) {
    var web =
        new Web(
            null,
            host -> {
              lookups.add(host);
              return new InetAddress[] {InetAddress.getLoopbackAddress()};
            });
    return new TestEngine(web, cache, Strategies.STANDARD);
  }

  private Outcome run(SettingsBuilder settings) {
    try (TestEngine engine = engine(open())) {
      return engine.select(ALL, settings);
    }
  }

  private Outcome offline(SettingsBuilder settings) {
    SettingsBuilder copy = settings.copy();
    copy.offline = true;
    int requests = mock.server.getAllServeEvents().size();
    lookups.clear();
    Outcome outcome = run(copy);
    assertThat(mock.server.getAllServeEvents()).hasSize(requests);
    assertThat(lookups).isEmpty();
    return outcome;
  }

  private static ResponseDefinitionBuilder tagged(String turtle) {
    return Mock.turtle(turtle).withHeader("ETag", "\"" + turtle.hashCode() + "\"");
  }

  @Test
  void aLaterRunRevalidatesAndSeesAChange() {
    SettingsBuilder settings =
        TestEngine.from(mock.on("/a", tagged(":s :p 1 ."), status(304), tagged(":s :p 2 .")));
    assertThat(Stream.generate(() -> run(settings).rows().get(0)).limit(3))
        .containsExactly("o=1", "o=1", "o=2");
    assertThat(mock.requests("/a").get(1).getHeader("If-None-Match")).isNotNull();
    settings.maxStale = Duration.ofHours(1);
    assertThat(run(settings).rows()).containsExactly("o=2");
    assertThat(mock.requests("/a")).hasSize(3);
  }

  @Test
  void offlineHasRedirectsJsonLdAndWhatIsNoDocument() {
    String context =
        mock.on(
            "/context",
            Mock.typed(
                "application/ld+json", "{\"@context\":{\"p\":\"urn:x:p\"}}".getBytes(UTF_8)));
    mock.on(
        "/json",
        Mock.typed(
            "application/ld+json",
            ("{\"@context\":\"" + context + "\",\"p\":\"json\"}").getBytes(UTF_8)));
    mock.on("/moved", Mock.redirect("/json"));
    mock.on("/photo", Mock.typed("image/png", new byte[9]));
    mock.on("/gone", status(404));
    SettingsBuilder settings =
        TestEngine.from(mock.on("/a", tagged(":s :p </moved>, </photo>, </gone> .")));
    settings.onlyOrigins = Set.of();
    Outcome online = run(settings);
    Outcome offline = offline(settings);
    assertThat(offline.bag()).isEqualTo(online.bag()).contains("o='json'");
    assertThat(offline.report().failures()).isEqualTo(online.report().failures());
  }

  @ParameterizedTest
  @CsvSource({
    "max-age=0, true",
    "no-cache, false",
    "must-revalidate, false",
    "'max-age=600, must-revalidate', true",
    "no-store, false"
  })
  void offlineUsesAStaleDocumentUnlessItsServerForbadeThat(String control, boolean used) {
    SettingsBuilder settings = TestEngine.from(mock.on("/a", tagged(":s :p </b> .")));
    mock.on("/b", tagged(":s :p 1 .").withHeader("Cache-Control", control));
    run(settings);
    Outcome outcome = offline(settings);
    assertThat(outcome.rows()).hasSize(used ? 2 : 1);
    assertThat(outcome.report().failures())
        .isEqualTo(used ? Map.of() : Map.of("not in the cache", 1L));
  }

  @ParameterizedTest
  @CsvSource({"401, false", "403, false", "404, false", "410, false", "500, true"})
  void aRefusalRemovesTheDocument(int code, boolean kept) throws IOException {
    SettingsBuilder settings = TestEngine.from(mock.on("/a", tagged(":s :p </b> .")));
    settings.retries = 0;
    mock.on("/b", tagged(":s :p 'confidential' ."), status(code));
    run(settings);
    assertThat(run(settings).rows()).hasSize(1);
    assertThat(offline(settings).rows()).hasSize(kept ? 2 : 1);
    assertThat(Documents.contents(folder).contains("confidential")).isEqualTo(kept);
  }

  @Test
  void neitherCredentialsNorNoStoreResponsesReachTheDisk() throws IOException {
    mock.on("/b", Mock.turtle(":s :p 'secret' .").withHeader("Cache-Control", "no-store"));
    SettingsBuilder settings =
        TestEngine.from(
            mock.on(
                "/a",
                tagged(":s :p 'ordinary', </b> .")
                    .withHeader("Set-Cookie", "id=secret")
                    .withHeader("DPoP-Nonce", "secret")));
    logIn(settings, new User(mock.url("/me"), "me"));
    assertThat(run(settings).rows()).hasSize(3);
    assertThat(Documents.contents(folder)).contains("ordinary").doesNotContain("secret");
  }

  @Test
  void offlineALoginFindsItsOwnDocumentsWithoutLoggingIn() {
    SettingsBuilder settings =
        TestEngine.from(mock.on("/a", tagged(":s :p 'mine' ."), tagged(":s :p 'public' .")));
    SettingsBuilder anonymous = settings.copy();
    logIn(settings, new User(mock.url("/me"), "me"));
    run(settings);
    run(anonymous);
    logIn(settings, new User(null, "me"));
    assertThat(offline(settings).rows()).containsExactly("o='mine'");
    assertThat(offline(anonymous).rows()).containsExactly("o='public'");
    logIn(settings, new User(null, "stranger"));
    assertThatThrownBy(() -> offline(settings)).hasMessageContaining("does not know the WebID");
  }

  @Test
  void aStoredDocumentObeysTheSizeLimit() {
    SettingsBuilder settings = TestEngine.from(mock.on("/a", tagged(":s :p </b> .")));
    mock.on("/b", tagged(":s :p '" + "x".repeat(5_000) + "' ."));
    run(settings);
    settings.maxStale = Duration.ofHours(1);
    settings.maxDocumentBytes = 4_000;
    assertThat(run(settings).report().failures()).containsOnlyKeys("too large");
    assertThat(offline(settings).report().failures()).containsOnlyKeys("too large");
  }

  @Test
  void offlineAPublicDocumentDoesNotLeadToAPrivateOne() {
    String outer = "https://public.example/a";
    String inner = "https://intranet.example/b";
    try (DiskCache cache = DiskCache.open(folder, DiskCache.DEFAULT_LIMIT)) {
      UserCache userCache = cache.userCache(null);
      userCache.put(
          UserCache.DOCUMENT,
          Documents.of(outer, ":s :p <" + inner + ">, <" + mock.url("/c") + "> ."));
      userCache.put(UserCache.DOCUMENT, Documents.of(mock.url("/c"), ":s :p 2 ."));
      StoredResponse stored = Documents.of(inner, ":s :p 1 .");
      userCache.put(
          UserCache.DOCUMENT,
          new StoredResponse(
              stored.response(),
              stored.requested(),
              stored.received(),
              stored.credentials(),
              100,
              true));
    }
    SettingsBuilder settings = TestEngine.from(outer);
    settings.onlyOrigins = Set.of();
    assertThat(offline(settings).rows()).hasSize(2);
    settings.allowPrivateAddresses = true;
    assertThat(offline(settings).rows()).hasSize(4);
  }

  @Test
  void invalidationReachesBothCaches() {
    String url =
        mock.on(
            "/a",
            tagged(":s :p 1 .").withHeader("Cache-Control", "max-age=600"),
            tagged(":s :p 2 ."));
    DocumentCache cache = open();
    try (TestEngine engine = engine(cache)) {
      engine.select(ALL, TestEngine.from(url));
      cache.invalidate(url);
      assertThat(engine.select(ALL, TestEngine.from(url)).rows()).containsExactly("o=2");
    }
  }

  @Test
  void aPageOfAFragmentServerStaysOutOfTheIndex() {
    run(
        TestEngine.from(
            mock.on("/a", tagged(":s :p </page> .")),
            mock.on("/page", tagged("<> <http://www.w3.org/ns/hydra/core#search> [] ."))));
    try (DiskCache cache = DiskCache.open(folder, DiskCache.DEFAULT_LIMIT)) {
      UserCache userCache = cache.userCache(null);
      assertThat(userCache.holds(mock.url("/page"))).isTrue();
      assertThat(userCache.quads().newer())
          .map(newer -> newer.document().url())
          .containsExactly(mock.url("/a"));
    }
  }

  private static void logIn(SettingsBuilder settings, User user) {
    settings.authenticator = user;
    settings.trustedOrigins = settings.onlyOrigins;
  }

  /** Without {@code known}, asking for the WebID fails. */
  private record User(@Nullable String known, String name)
      implements Authenticator, DiskCache.Login {
    @Override
    public @Nullable String knownWebId() {
      return null;
    }

    @Override
    public String webId() {
      return requireNonNull(known);
    }

    @Override
    public Map<String, String> headers(String method, URI uri) {
      return Map.of("Authorization", "Bearer secret");
    }
  }

  @Test
  void tripleTermsAndDirectionsComeBackFromDisk() {
    StoredResponse stored =
        Documents.of(
            Documents.POD,
            ":g { :s :p 'a'@ar--rtl, <<( :s :p <<( :s :q 'b'@en--ltr )>> )>> } :s :p 1 ~ :r .");
    try (DiskCache cache = DiskCache.open(folder, DiskCache.DEFAULT_LIMIT)) {
      cache.userCache(null).put(UserCache.DOCUMENT, stored);
    }
    try (DiskCache cache = DiskCache.open(folder, DiskCache.DEFAULT_LIMIT)) {
      assertThat(Documents.triples(Documents.get(cache.userCache(null), Documents.POD)))
          .hasSize(4)
          .isEqualTo(Documents.triples(stored));
    }
  }

  /** Leaves the folder as a release would that dropped all but {@code :s :p 1} of a document. */
  private void storeWithoutTripleTerms(String url) throws IOException, SQLException {
    StoredResponse plain = Documents.of(url, ":s :p 1 .");
    var lossy =
        new Fetched.Rdf(
            plain.response().head(),
            Documents.triples(plain),
            List.of("has triples with a triple term, which were left out"),
            1,
            1);
    try (DiskCache cache = DiskCache.open(folder, DiskCache.DEFAULT_LIMIT)) {
      cache
          .userCache(null)
          .put(
              UserCache.DOCUMENT,
              new StoredResponse(
                  lossy, plain.requested(), plain.received(), plain.credentials(), 100, false));
    }
    try (var sql = new Sql(new Folder(folder).file(1))) {
      Counters.set(sql, Counters.OUTDATED_MARKED, 0);
    }
  }

  @Test
  void aCopyWithoutItsTripleTermsIsReadInFullOnceItsServerAnswers()
      throws IOException, SQLException {
    String url = mock.on("/a", tagged(":s :p 1, <<( :s :p 2 )>> ."));
    storeWithoutTripleTerms(url);
    SettingsBuilder settings = TestEngine.from(url);
    settings.maxStale = Duration.ofHours(1);

    assertThat(offline(settings).rows()).containsExactly("o=1");
    assertThat(run(settings).rows()).hasSize(2);
    assertThat(run(settings).rows()).hasSize(2);
    assertThat(mock.requests("/a"))
        .singleElement()
        .matches(request -> !request.containsHeader("If-None-Match"));
  }

  @Test
  void aCopyWithoutItsTripleTermsStillServesWhileItsServerFails() throws IOException, SQLException {
    String url = mock.on("/a", status(500));
    storeWithoutTripleTerms(url);
    SettingsBuilder settings = TestEngine.from(url);
    settings.maxStale = Duration.ofHours(1);

    assertThat(run(settings).rows()).containsExactly("o=1");
    try (DiskCache cache = DiskCache.open(folder, DiskCache.DEFAULT_LIMIT)) {
      assertThat(cache.userCache(null).unindexed(new CrawledArea(Set.of(url))))
          .containsExactly(url);
    }
  }
}
