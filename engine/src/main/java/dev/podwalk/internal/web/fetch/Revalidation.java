package dev.podwalk.internal.web.fetch;

import dev.podwalk.internal.web.http.Head;
import dev.podwalk.internal.web.http.Request;
import dev.podwalk.internal.web.http.Validators;
import java.net.http.HttpHeaders;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.eclipse.rdf4j.model.Statement;
import org.jspecify.annotations.Nullable;

/** Asks whether a stored response still holds, and applies the answer, by RFC 9111 section 4.3. */
final class Revalidation {
  /** Headers about one transfer, or about the bytes that were parsed, which a 304 cannot change. */
  private static final Set<String> KEPT =
      Set.of(
          "connection",
          "keep-alive",
          "transfer-encoding",
          "content-length",
          "content-encoding",
          "content-range",
          "content-type");

  /** {@code unchanged} is whether a 304 has confirmed the stored body. */
  record Outcome(Fetched response, boolean unchanged) {}

  private Revalidation() {}

  static CompletableFuture<Outcome> ask(
      Request request,
      @Nullable Fetched known,
      Function<Request, CompletableFuture<Fetched>> network) {
    if (known == null) {
      return network.apply(request).thenApply(response -> new Outcome(response, false));
    }
    return network
        .apply(Validators.ifChanged(request, known.head()))
        .thenCompose(
            response -> {
              Head head = response.head();
              if (head.status() != 304) {
                return CompletableFuture.completedFuture(new Outcome(response, false));
              }
              return !Validators.tagsDiffer(head, known.head())
                  ? CompletableFuture.completedFuture(new Outcome(refreshed(known, head), true))
                  : ask(request, null, network);
            });
  }

  /** The stored response, with the headers that a 304 restates replaced and the others kept. */
  static Fetched refreshed(Fetched known, Head notModified) {
    Map<String, List<String>> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    headers.putAll(known.head().headers().map());
    // The age starts anew, also if the 304 does not state it.
    headers.remove("Age");
    headers.remove("Date");
    notModified
        .headers()
        .map()
        .forEach(
            (name, values) -> {
              if (!KEPT.contains(name.toLowerCase(Locale.ROOT))) {
                headers.put(
                    name,
                    name.equalsIgnoreCase("Link")
                        ? Alternates.restated(values, known.head())
                        : values);
              }
            });
    return known.withHead(
        new Head(
            known.head().url(),
            known.head().status(),
            HttpHeaders.of(headers, (name, value) -> true)));
  }

  /**
   * A document with other triples, no validators and the greatest age, so that it is read again.
   */
  static Fetched expired(Fetched.Rdf document, List<Statement> triples) {
    Map<String, List<String>> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    headers.putAll(document.head().headers().map());
    headers.remove("ETag");
    headers.remove("Last-Modified");
    headers.put("Age", List.of(String.valueOf(Integer.MAX_VALUE)));
    var head =
        new Head(
            document.url(),
            document.head().status(),
            HttpHeaders.of(headers, (name, value) -> true));
    return new Fetched.Rdf(head, triples, document.warnings(), document.weight(), document.size());
  }
}
