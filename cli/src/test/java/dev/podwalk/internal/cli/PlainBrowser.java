package dev.podwalk.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.util.JSONObjectUtils;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;

/**
 * Visits one server's pages by plain HTTP: it keeps cookies, follows redirects and runs no script.
 */
final class PlainBrowser {
  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final Map<String, String> cookies = new HashMap<>();

  HttpResponse<String> get(String url) throws Exception {
    return send(HttpRequest.newBuilder(URI.create(url)), "text/html");
  }

  HttpResponse<String> submit(String url, String form) throws Exception {
    return send(post(url, "application/x-www-form-urlencoded", form), "text/html");
  }

  Map<String, Object> getJson(String url) throws Exception {
    return JSONObjectUtils.parse(
        send(HttpRequest.newBuilder(URI.create(url)), "application/json").body());
  }

  Map<String, Object> postJson(String url, Map<String, Object> json) throws Exception {
    return JSONObjectUtils.parse(
        send(post(url, "application/json", JSONObjectUtils.toJSONString(json)), "application/json")
            .body());
  }

  private static HttpRequest.Builder post(String url, String type, String body) {
    return HttpRequest.newBuilder(URI.create(url))
        .header("Content-Type", type)
        .POST(HttpRequest.BodyPublishers.ofString(body));
  }

  private HttpResponse<String> send(HttpRequest.Builder request, String accept) throws Exception {
    if (!cookies.isEmpty()) {
      request.header("Cookie", String.join("; ", cookies.values()));
    }
    HttpResponse<String> response =
        client.send(
            request.header("Accept", accept).timeout(Duration.ofMinutes(1)).build(),
            HttpResponse.BodyHandlers.ofString());
    for (String cookie : response.headers().allValues("Set-Cookie")) {
      cookies.put(cookie.split("=", 2)[0], cookie.split(";", 2)[0]);
    }
    cookies.values().removeIf(cookie -> cookie.indexOf('=') == cookie.length() - 1);
    assertThat(response.statusCode()).as("%s: %s", response.uri(), response.body()).isLessThan(400);
    return response.statusCode() < 300
        ? response
        : get(
            response
                .uri()
                .resolve(response.headers().firstValue("Location").orElseThrow())
                .toString());
  }
}
