package dev.podwalk.solid;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.util.JSONObjectUtils;
import dev.podwalk.testing.Installed;
import dev.podwalk.testing.Peer;
import dev.podwalk.testing.TestWeb;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.ConditionEvaluationResult;
import org.junit.jupiter.api.extension.ExecutionCondition;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;

/** The Community Solid Server with accounts and access control. */
public final class CommunityServer implements AutoCloseable {
  /** Gives all tests the same server, since it is slow to start. */
  static final class Resolver implements ParameterResolver, ExecutionCondition {
    @Override
    public ConditionEvaluationResult evaluateExecutionCondition(ExtensionContext context) {
      return Installed.condition("npm");
    }

    @Override
    public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
      return parameter.getParameter().getType() == CommunityServer.class;
    }

    @Override
    public Object resolveParameter(ParameterContext parameter, ExtensionContext context) {
      return context
          .getRoot()
          .getStore(ExtensionContext.Namespace.GLOBAL)
          .getOrComputeIfAbsent(CommunityServer.class);
    }
  }

  /** Client credentials for the WebID of one pod. */
  public record Account(String issuer, String id, String secret) {
    public Login login(Logins logins) {
      return logins.clientCredentials(issuer, id, secret);
    }

    Podwalk.Builder loggedIn() {
      return Podwalk.builder().onlyOrigin(issuer).login(issuer, id, secret);
    }
  }

  public final String root;
  private final List<String> options;
  private Peer peer;
  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  /** In memory, with Web Access Control. Anyone may read and write outside the pods. */
  public CommunityServer() throws Exception {
    this(List.of("--config=default"));
  }

  /** With files, and Access Control Policies in place of Web Access Control. */
  public static CommunityServer withAcp() throws Exception {
    return new CommunityServer(List.of("--config=file-acp"));
  }

  /** With Web Access Control, and its files in {@code folder}. */
  public static CommunityServer withFiles(Path folder) throws Exception {
    return new CommunityServer(List.of("--config=file", "--folder=" + folder));
  }

  private CommunityServer(List<String> options) throws Exception {
    this.options = options;
    root = "http://localhost:" + Peer.freePort() + "/";
    start();
  }

  /** Also after {@link #close}. The server then has neither pods nor accounts. */
  void start() throws Exception {
    int port = URI.create(root).getPort();
    peer =
        new Peer(
            port,
            Stream.concat(Stream.of("css", "" + port), options.stream()).toArray(String[]::new));
  }

  /** Makes the pod {@code root/name/}, whose WebID is {@code profile/card#me}. */
  public Account createPod(String name) throws Exception {
    String token = (String) call(root + ".account/account/", "", Map.of()).get("authorization");
    Map<String, Object> controls =
        JSONObjectUtils.getJSONObject(call(root + ".account/", token, null), "controls");
    Map<String, Object> account = JSONObjectUtils.getJSONObject(controls, "account");
    call(
        (String) JSONObjectUtils.getJSONObject(controls, "password").get("create"),
        token,
        Map.of("email", name + "@example.org", "password", "password"));
    Object webId = call((String) account.get("pod"), token, Map.of("name", name)).get("webId");
    Map<String, Object> credentials =
        call(
            (String) account.get("clientCredentials"),
            token,
            Map.of("name", "test", "webId", webId));
    return new Account(root, (String) credentials.get("id"), (String) credentials.get("secret"));
  }

  /**
   * Writes documents by URL, in the map's order. They are Turtle unless their name says otherwise.
   */
  void put(Account account, Map<String, String> documents) throws Exception {
    try (Logins logins = Podwalk.builder().logins()) {
      Login login = account.login(logins);
      for (Map.Entry<String, String> document : documents.entrySet()) {
        URI uri = URI.create(document.getKey());
        String type = LaidOutPod.mediaType(document.getKey());
        String prefixes = type.equals("text/turtle") ? TestWeb.PREFIXES : "";
        HttpRequest.Builder request =
            HttpRequest.newBuilder(uri)
                .header("Content-Type", type)
                .PUT(HttpRequest.BodyPublishers.ofString(prefixes + document.getValue()));
        login.headers("PUT", uri).forEach(request::header);
        send(request);
      }
    }
  }

  void delete(Account account, String url) throws Exception {
    try (Logins logins = Podwalk.builder().logins()) {
      Login login = account.login(logins);
      HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(url)).DELETE();
      login.headers("DELETE", URI.create(url)).forEach(request::header);
      send(request);
    }
  }

  private Map<String, Object> call(String url, String token, Map<String, Object> body)
      throws Exception {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(url)).header("Accept", "application/json");
    if (!token.isEmpty()) {
      request.header("Authorization", "CSS-Account-Token " + token);
    }
    if (body != null) {
      request
          .header("Content-Type", "application/json")
          .POST(HttpRequest.BodyPublishers.ofString(JSONObjectUtils.toJSONString(body)));
    }
    return JSONObjectUtils.parse(send(request));
  }

  private String send(HttpRequest.Builder request) throws Exception {
    HttpResponse<String> response =
        client.send(request.build(), HttpResponse.BodyHandlers.ofString());
    assertThat(response.statusCode())
        .as("%s: %s", response.uri(), response.body())
        .isBetween(200, 299);
    return response.body();
  }

  @Override
  public void close() {
    peer.close();
  }
}
