package dev.podwalk.internal.web.http;

import dev.podwalk.internal.base.url.Urls;
import java.net.http.HttpHeaders;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The status and headers of a response. */
public record Head(String url, int status, HttpHeaders headers, LoginStatus loginStatus) {

  private static final Pattern CHARSET =
      Pattern.compile("charset\\s*=\\s*\"?([\\w.:-]+)", Pattern.CASE_INSENSITIVE);

  public Head(String url, int status, HttpHeaders headers) {
    this(url, status, headers, LoginStatus.ANONYMOUS);
  }

  public boolean isSuccess() {
    return status / 100 == 2;
  }

  public @Nullable String header(String name) {
    return headers.firstValue(name).orElse(null);
  }

  /** The media type in lower case, without parameters; empty if there is none. */
  public String mediaType() {
    return withoutParameters(headers.firstValue("Content-Type").orElse(""));
  }

  /** A media type in lower case, without its parameters. */
  public static String withoutParameters(String type) {
    return (type.indexOf(';') < 0 ? type : type.substring(0, type.indexOf(';')))
        .strip()
        .toLowerCase(Locale.ROOT);
  }

  /** The announced length of the body as transferred; 0 if there is none. */
  public long length() {
    return headers
        .firstValue("Content-Length")
        .filter(
            text ->
                text.length() < 19 && !text.isEmpty() && text.chars().allMatch(Character::isDigit))
        .map(Long::parseLong)
        .orElse(0L);
  }

  public @Nullable String charset() {
    Matcher charset = CHARSET.matcher(headers.firstValue("Content-Type").orElse(""));
    return charset.find() ? charset.group(1) : null;
  }

  /** The document that a redirect names, or null if this is none. */
  public @Nullable String redirect() {
    boolean redirects =
        status == 301 || status == 302 || status == 303 || status == 307 || status == 308;
    String location = redirects ? header("Location") : null;
    return location != null ? Urls.document(Urls.resolve(url, location)) : null;
  }

  /** The targets of this URL's own links with a relation. */
  public List<String> links(String relation) {
    return typedLinks(relation).stream().map(WebLink::target).toList();
  }

  /** The same links, each with the media type that it announces. */
  public List<WebLink> typedLinks(String relation) {
    String wanted = relation.toLowerCase(Locale.ROOT);
    return headers.allValues("Link").stream()
        .flatMap(header -> WebLink.parse(header, url).stream())
        .filter(link -> link.relations().contains(wanted))
        .toList();
  }

  /** A header that holds a date, or null if it is missing or malformed. */
  public @Nullable Instant date(String name) {
    String text = header(name);
    return text == null ? null : HttpDates.parse(text);
  }

  /** How long after the response's own date another of its dates lies. */
  public @Nullable Duration until(String name) {
    Instant then = date(name);
    return then == null
        ? null
        : Duration.between(Objects.requireNonNullElseGet(date("Date"), Instant::now), then);
  }

  @Nullable Duration retryAfter() {
    String value = header("Retry-After");
    return value != null && value.strip().matches("\\d{1,9}")
        ? Duration.ofSeconds(Long.parseLong(value.strip()))
        : until("Retry-After");
  }
}
