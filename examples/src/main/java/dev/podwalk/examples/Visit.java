package dev.podwalk.examples;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URI;
import java.net.URLDecoder;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** One request from a browser, and its response. */
final class Visit {
  private static final int LONGEST_FORM = 1 << 20;

  private final HttpExchange exchange;
  private final Map<String, String> fields = new HashMap<>();

  Visit(HttpExchange exchange) {
    this.exchange = exchange;
  }

  /** Such as {@code POST /share}. */
  String route() {
    return exchange.getRequestMethod() + " " + uri().getPath();
  }

  URI uri() {
    return exchange.getRequestURI();
  }

  InputStream body() {
    return exchange.getRequestBody();
  }

  String header(String name) {
    return Objects.requireNonNullElse(exchange.getRequestHeaders().getFirst(name), "");
  }

  /** Reads the fields of the URL's query, and of a posted form. */
  void readFields() throws IOException {
    String encoded = Objects.requireNonNullElse(uri().getRawQuery(), "");
    if (header("Content-Type").startsWith("application/x-www-form-urlencoded")) {
      encoded += "&" + new String(body().readNBytes(LONGEST_FORM), UTF_8);
      if (body().read() >= 0) {
        throw new IllegalArgumentException("The form is over 1 MB. Shorten the text.");
      }
    }
    for (String pair : encoded.split("&", -1)) {
      String[] parts = pair.split("=", 2);
      if (parts.length == 2) {
        fields.put(parts[0], URLDecoder.decode(parts[1], UTF_8).replace("\r\n", "\n"));
      }
    }
  }

  String field(String name) {
    return fields.getOrDefault(name, "");
  }

  URI url(String name) {
    return URI.create(field(name).strip());
  }

  Optional<String> cookie(String name) {
    return Arrays.stream(header("Cookie").split("; *"))
        .filter(cookie -> cookie.startsWith(name + "="))
        .map(cookie -> cookie.substring(name.length() + 1))
        .findFirst();
  }

  /** Lax, since the provider's redirect must bring the cookie back. Add Secure behind HTTPS. */
  void setCookie(String name, String value) {
    exchange
        .getResponseHeaders()
        .add("Set-Cookie", name + "=" + value + "; Path=/; HttpOnly; SameSite=Lax");
  }

  void redirect(URI to) throws IOException {
    exchange.getResponseHeaders().set("Location", to.toASCIIString());
    exchange.sendResponseHeaders(303, -1);
  }

  void send(int status, String type, String text) throws IOException {
    respond(status, type + "; charset=utf-8").write(text.getBytes(UTF_8));
  }

  boolean isAnswered() {
    return exchange.getResponseCode() > 0;
  }

  OutputStream respond(int status, String type) throws IOException {
    Headers headers = exchange.getResponseHeaders();
    headers.set("Content-Type", type);
    headers.set("Cache-Control", "no-store");
    headers.set("X-Content-Type-Options", "nosniff");
    headers.set("Content-Security-Policy", "default-src 'self'; frame-ancestors 'none'");
    exchange.sendResponseHeaders(status, 0);
    return exchange.getResponseBody();
  }
}
