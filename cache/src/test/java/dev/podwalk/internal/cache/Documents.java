package dev.podwalk.internal.cache;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import dev.podwalk.internal.base.quads.Segment;
import dev.podwalk.internal.web.fetch.Fetched;
import dev.podwalk.internal.web.fetch.StoredResponse;
import dev.podwalk.internal.web.fetch.UserCache;
import dev.podwalk.internal.web.http.Head;
import dev.podwalk.internal.web.index.QuadIndex;
import dev.podwalk.internal.web.parse.DocumentParser;
import dev.podwalk.internal.web.parse.Parsing;
import dev.podwalk.internal.web.parse.Triples;
import java.io.IOException;
import java.net.http.HttpHeaders;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.jspecify.annotations.Nullable;

/** Documents for a cache, made without a server. */
final class Documents {
  static final String POD = "https://pod.example/";
  static final IRI NAME = SimpleValueFactory.getInstance().createIRI("urn:x:name");

  private Documents() {}

  static StoredResponse of(String url, String trig) {
    return of(url, trig, Instant.now());
  }

  static StoredResponse of(String url, String trig, Instant received) {
    byte[] body = ("@prefix : <urn:x:> . " + trig).getBytes(UTF_8);
    Triples triples =
        requireNonNull(
            DocumentParser.parse(
                body,
                "application/trig",
                null,
                new Parsing(
                    url, 100, context -> new Parsing.Context(context, new byte[0]), bytes -> {})));
    var head =
        new Head(
            url,
            200,
            HttpHeaders.of(
                Map.of("ETag", List.of("\"" + trig.hashCode() + "\"")), (name, value) -> true));
    return new StoredResponse(
        new Fetched.Rdf(
            head, triples.statements(), triples.warnings(), triples.weight(), body.length),
        received,
        received,
        StoredResponse.Credentials.NONE,
        100,
        false);
  }

  /** Document {@code n} of the pod, whose name is its number. */
  static StoredResponse numbered(int n) {
    return of(
        POD + n,
        "<#it> :name '" + n + "' ; :text '" + "words ".repeat(100) + "' .",
        Instant.ofEpochSecond(n));
  }

  static void crawl(UserCache userCache, int documents) {
    userCache.beginCrawl(POD);
    for (int n = 0; n < documents; n++) {
      userCache.put(UserCache.DOCUMENT, numbered(n));
    }
    assertThat(userCache.finishCrawl(List.of(POD))).isEmpty();
    userCache.optimize();
  }

  /** The documents that the index gives a name to. */
  static List<String> named(UserCache userCache, Object name) {
    return names(userCache.quads()).stream()
        .filter(line -> line.endsWith(" " + name))
        .map(line -> line.substring(0, line.indexOf(' ')))
        .toList();
  }

  /** A line with the document and the name, for each quad of {@link #NAME} that counts. */
  static List<String> names(QuadIndex quads) {
    List<String> lines = new ArrayList<>();
    Segment segment = quads.segment();
    if (segment != null) {
      for (Segment.Predicate predicate : segment.predicates()) {
        for (int at = predicate.start(); at < predicate.end(); at++) {
          int document = segment.bySubject().document().get(at);
          if (predicate.term() == segment.number(NAME) && !quads.replaced().get(document)) {
            lines.add(
                segment.document(document).url()
                    + " "
                    + segment.term(segment.bySubject().second().get(at)).stringValue());
          }
        }
      }
    }
    for (QuadIndex.Newer newer : quads.newer()) {
      newer.triples().stream()
          .filter(triple -> triple.getPredicate().equals(NAME))
          .forEach(
              triple -> lines.add(newer.document().url() + " " + triple.getObject().stringValue()));
    }
    return lines;
  }

  static List<Statement> triples(@Nullable StoredResponse stored) {
    return ((Fetched.Rdf) requireNonNull(stored).response()).triples();
  }

  static @Nullable StoredResponse get(UserCache userCache, String url) {
    return userCache.get(url, UserCache.DOCUMENT, bytes -> {});
  }

  /** The bytes of all files in a folder, as text to search. */
  static String contents(Path folder) throws IOException {
    var text = new StringBuilder();
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.toList()) {
        try {
          text.append(
              Files.isDirectory(file) ? contents(file) : Files.readString(file, ISO_8859_1));
        } catch (NoSuchFileException e) {
          // A merge has just deleted it, and what takes its place is not in this listing.
          return contents(folder);
        }
      }
    }
    return text.toString();
  }
}
