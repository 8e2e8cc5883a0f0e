package dev.podwalk.internal.web.fetch;

import dev.podwalk.PodwalkException;
import dev.podwalk.internal.base.settings.DocumentSettings;
import dev.podwalk.internal.base.text.Excerpt;
import dev.podwalk.internal.web.http.FetchException;
import dev.podwalk.internal.web.http.Head;
import dev.podwalk.internal.web.http.WebLink;
import dev.podwalk.internal.web.parse.DocumentParser;
import dev.podwalk.internal.web.parse.Html;
import dev.podwalk.internal.web.parse.JsonLd;
import dev.podwalk.internal.web.parse.Parsing;
import dev.podwalk.internal.web.parse.Syntax;
import dev.podwalk.internal.web.parse.Triples;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;

/**
 * Makes a document of a response's body, or a failure that says what is wrong with it. Thread-safe.
 */
final class ResponseParser {
  private final DocumentSettings settings;
  private final Contexts contexts;

  ResponseParser(DocumentSettings settings, Contexts contexts) {
    this.settings = settings;
    this.contexts = contexts;
  }

  Fetched parse(Fetched.Raw raw, DocumentMemory documentMemory) {
    documentMemory.parseStarted(raw);
    Head head = raw.head();
    try {
      var parsing =
          new Parsing(
              head.url(),
              settings.maxNesting(),
              url -> contexts.load(url, head.url()),
              documentMemory::charge);
      return read(raw, parsing);
    } catch (FetchException | PodwalkException | CancellationException e) {
      throw e;
    } catch (Parsing.TooDeep e) {
      throw FetchException.failed(head.url(), "too deep", String.valueOf(e.getMessage()));
    } catch (RuntimeException e) {
      // Parsers throw more than their own exception at input that they did not foresee.
      String fault = Objects.requireNonNullElse(e.getMessage(), "the parser gave up");
      throw FetchException.failed(
          head.url(), "bad syntax", "is not valid RDF: " + Excerpt.of(fault, 300));
    } catch (StackOverflowError e) {
      throw FetchException.failed(head.url(), "too deep", "nests too deep to be parsed");
    }
  }

  private static Fetched read(Fetched.Raw raw, Parsing parsing) {
    Head head = raw.head();
    List<String> linked = Contexts.linkedFrom(head);
    Triples triples;
    if (linked.size() > 1) {
      throw FetchException.failed(
          head.url(), JsonLd.CONTEXT_FAILURE, "names more than one context in its Link headers");
    } else if (linked.size() == 1) {
      triples = JsonLd.read(raw.body(), head.charset(), linked.get(0), parsing);
    } else if (Syntax.isPage(head.mediaType(), raw.body())) {
      Html page = Html.read(raw.body(), head.mediaType(), head.charset(), parsing);
      if (!page.hasTriples()) {
        WebLink link = Alternates.best(page.alternates(), head.url());
        if (link != null || Alternates.best(head.typedLinks("alternate"), head.url()) != null) {
          return new Fetched.Other(link == null ? head : Alternates.withLink(head, link));
        }
      }
      triples = page.triples();
    } else {
      triples = DocumentParser.parse(raw.body(), head.mediaType(), head.charset(), parsing);
    }
    boolean keepsSource = OtherSpelling.isLikely(head.url());
    return triples == null
        ? new Fetched.Other(head)
        : new Fetched.Rdf(
            head,
            triples.statements(),
            List.copyOf(triples.warnings()),
            1_000 + triples.weight() + (keepsSource ? raw.body().length : 0),
            raw.body().length,
            keepsSource ? raw.body() : null);
  }
}
