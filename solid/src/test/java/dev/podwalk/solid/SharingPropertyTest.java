package dev.podwalk.solid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.podwalk.testing.Peer;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Shares and withdraws at random, and after each step asks the server what everybody can do. */
class SharingPropertyTest {
  private static final List<String> RESOURCES =
      List.of("box/", "box/a.ttl", "box/sub/", "box/sub/b.ttl");
  private static final int STEPS = Integer.getInteger("podwalk.steps", 8);
  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  /**
   * By resource and agent: what was given there, and what has come down from the containers above.
   */
  private final Map<List<Object>, Set<Access>> given = new HashMap<>();

  private final Map<List<Object>, Set<Access>> inherited = new HashMap<>();
  private final List<String> history = new ArrayList<>();

  private record People(Login owner, List<Login> friends) {
    static People of(CommunityServer server, Logins logins) throws Exception {
      return new People(
          server.createPod("owner").login(logins),
          List.of(server.createPod("ann").login(logins), server.createPod("bo").login(logins)));
    }
  }

  @Test
  void underWebAccessControlAndOnNodeSolidServer(@TempDir Path files) throws Exception {
    int port = Peer.freePort();
    String nss = "http://localhost:" + port + "/";
    try (var server = new CommunityServer();
        Logins logins = Podwalk.builder().onlyOrigin(server.root).logins();
        Podwalk engine =
            Podwalk.builder().onlyOrigin(server.root).onlyOrigin(nss).trustOrigin(nss).build()) {
      People people = People.of(server, logins);
      shareAtRandom(engine, people, server.root + "owner/", false, 1);
      keepsRulesThatItDoesNotUnderstand(engine, people, server.root + "owner/");

      Files.createDirectories(files.resolve("pod"));
      Files.writeString(
          files.resolve("pod/.acl"),
          """
          @prefix acl: <http://www.w3.org/ns/auth/acl#> .
          <#owner> a acl:Authorization ; acl:agent <%s> ; acl:accessTo <./> ; acl:default <./> ; acl:mode acl:Read, acl:Write, acl:Control .
          """
              .formatted(people.owner().webId()));
      try (var unused = new Peer(port, "nss-wac", files.toString(), "" + port)) {
        shareAtRandom(engine, people, nss + "pod/", false, 2);
      }
    }
  }

  @Test
  void underAccessControlPolicies() throws Exception {
    try (var server = CommunityServer.withAcp();
        Logins logins = Podwalk.builder().onlyOrigin(server.root).logins();
        Podwalk engine = Podwalk.builder().onlyOrigin(server.root).build()) {
      shareAtRandom(engine, People.of(server, logins), server.root + "owner/", true, 3);
    }
  }

  private void keepsRulesThatItDoesNotUnderstand(Podwalk engine, People people, String root)
      throws Exception {
    Login owner = people.owner();
    send(owner, "PUT", root + "odd/a.ttl", "text/turtle", "");
    send(
        owner,
        "PUT",
        root + "odd/.acl",
        "text/turtle",
        """
        @prefix acl: <http://www.w3.org/ns/auth/acl#> .
        <#owner> a acl:Authorization ; acl:agent <%s> ; acl:accessTo <./> ; acl:default <./> ; acl:mode acl:Read, acl:Write, acl:Control .
        [] a acl:Authorization ; acl:agentGroup <../team#all> ; acl:default <./> ; acl:mode acl:Read ; <urn:x:only> [ <urn:x:on> "Mondays" ] .
        """
            .formatted(owner.webId()));
    engine.pod(owner).share(URI.create(root + "odd/a.ttl"), Pod.EVERYONE, Access.APPEND);
    assertThat(send(owner, "GET", root + "odd/a.ttl.acl", null, null).body())
        .contains("team#all", "Mondays");
  }

  private void shareAtRandom(Podwalk engine, People people, String root, boolean isAcp, long seed)
      throws Exception {
    given.clear();
    inherited.clear();
    history.clear();
    for (String document : List.of("box/a.ttl", "box/sub/b.ttl")) {
      assertThat(send(people.owner(), "PUT", root + document, "text/turtle", "").statusCode())
          .isBetween(200, 299);
    }
    Pod pod = engine.pod(people.owner());
    List<URI> agents =
        Stream.concat(
                people.friends().stream().map(friend -> URI.create(friend.webId())),
                Stream.of(Pod.EVERYONE))
            .toList();
    var random = new Random(seed);
    for (int step = 0; step < STEPS; step++) {
      String resource = RESOURCES.get(random.nextInt(RESOURCES.size()));
      URI url = URI.create(root + resource);
      List<URI> holders =
          agents.stream().filter(each -> !modesOf(resource, each).isEmpty()).toList();
      boolean withdraws = !holders.isEmpty() && random.nextInt(3) > 0;
      URI agent =
          withdraws
              ? holders.get(random.nextInt(holders.size()))
              : agents.get(random.nextInt(agents.size()));
      Access access = List.of(Access.READ, Access.APPEND, Access.WRITE).get(random.nextInt(3));
      List<Object> key = List.of(resource, agent);
      history.add((withdraws ? "withdraw " : access + " ") + key);
      if (!withdraws) {
        pod.share(url, agent, access);
        given.put(
            key,
            access == Access.WRITE
                ? Set.of(Access.READ, Access.APPEND, Access.WRITE)
                : Set.of(access));
        passOn(resource, agent);
      } else if (isAcp && !inherited.getOrDefault(key, Set.of()).isEmpty()) {
        assertThatThrownBy(() -> pod.unshare(url, agent)).hasMessageContaining("Withdraw it there");
      } else {
        pod.unshare(url, agent);
        given.remove(key);
        inherited.remove(key);
        passOn(resource, agent);
      }
      Map<URI, Set<Access>> listed = pod.access(url);
      agents.forEach(
          each ->
              assertThat(listed.getOrDefault(each, Set.of()))
                  .as("%s", history)
                  .isEqualTo(modesOf(resource, each)));
      assertThat(listed.get(URI.create(people.owner().webId()))).contains(Access.CONTROL);
      askTheServer(people, root);
    }
    assertThatThrownBy(
            () -> pod.unshare(URI.create(root + "box/"), URI.create(people.owner().webId())))
        .hasMessageContaining("Control");
  }

  private void passOn(String container, URI agent) {
    for (String member : RESOURCES) {
      if (member.startsWith(container) && !member.equals(container)) {
        inherited.put(List.of(member, agent), modesOf(member.replaceFirst("[^/]+/?$", ""), agent));
      }
    }
  }

  private Set<Access> modesOf(String resource, URI agent) {
    Set<Access> modes = new HashSet<>(given.getOrDefault(List.of(resource, agent), Set.of()));
    modes.addAll(inherited.getOrDefault(List.of(resource, agent), Set.of()));
    return modes;
  }

  private void askTheServer(People people, String root) throws Exception {
    for (String resource : RESOURCES) {
      expect(people.owner(), root + resource, Set.of(Access.READ, Access.APPEND, Access.WRITE));
      expect(null, root + resource, modesOf(resource, Pod.EVERYONE));
      for (Login friend : people.friends()) {
        Set<Access> modes = modesOf(resource, URI.create(friend.webId()));
        modes.addAll(modesOf(resource, Pod.EVERYONE));
        expect(friend, root + resource, modes);
      }
    }
  }

  private void expect(Login who, String url, Set<Access> modes) throws Exception {
    Map<Access, HttpResponse<String>> answers =
        new HashMap<>(Map.of(Access.READ, send(who, "GET", url, null, null)));
    if (!url.endsWith("/")) {
      answers.put(
          Access.APPEND,
          send(
              who,
              "PATCH",
              url,
              "text/n3",
              "@prefix s: <http://www.w3.org/ns/solid/terms#> . _:p a s:InsertDeletePatch ; s:inserts { <#it> <urn:x:p> 1 . } ."));
      answers.put(Access.WRITE, send(who, "PUT", url, "text/turtle", "<#it> <urn:x:p> 2 ."));
    }
    answers.forEach(
        (access, answer) ->
            assertThat(answer.statusCode())
                .as(
                    "%s by %s of %s after %s",
                    access, who == null ? "a stranger" : who.webId(), url, history)
                .matches(
                    status ->
                        modes.contains(access)
                            ? status / 100 == 2
                            : status == 401 || status == 403));
  }

  private static HttpResponse<String> send(
      Login who, String method, String url, String type, String body) throws Exception {
    var request =
        HttpRequest.newBuilder(URI.create(url))
            .header("Accept", "text/turtle")
            .method(
                method,
                body == null
                    ? HttpRequest.BodyPublishers.noBody()
                    : HttpRequest.BodyPublishers.ofString(body));
    if (type != null) {
      request.header("Content-Type", type);
    }
    if (who != null) {
      who.headers(method, URI.create(url)).forEach(request::header);
    }
    return CLIENT.send(request.build(), HttpResponse.BodyHandlers.ofString());
  }
}
