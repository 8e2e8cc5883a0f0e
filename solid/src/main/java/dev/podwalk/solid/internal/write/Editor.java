package dev.podwalk.solid.internal.write;

import dev.podwalk.RequestException;
import dev.podwalk.internal.web.fetch.Fetched;
import dev.podwalk.internal.web.fetch.Fetcher;
import dev.podwalk.internal.web.http.FetchException;
import dev.podwalk.internal.web.http.Head;
import dev.podwalk.internal.web.http.Request;
import dev.podwalk.internal.web.http.Session;
import dev.podwalk.internal.web.parse.Syntax;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.eclipse.rdf4j.model.Statement;

/**
 * Lets code, in place of SPARQL, read documents and say what they are to hold. Nothing is sent yet.
 */
public final class Editor {
  private final Drafts drafts;
  private final Targets targets;
  private final Fetcher fetcher;

  Editor(Drafts drafts, Targets targets, Fetcher fetcher) {
    this.drafts = drafts;
    this.targets = targets;
    this.fetcher = fetcher;
  }

  /** The headers of a resource, whatever its status. */
  public Head head(String url) {
    try {
      return Session.await(
          fetcher
              .session()
              .send(
                  new Request(
                      "HEAD",
                      url,
                      null,
                      Map.of("Accept", Syntax.ACCEPT_RDF + ", */*;q=0.1"),
                      "",
                      false),
                  (head, body) -> head));
    } catch (FetchException e) {
      throw e.fatal(e.message());
    }
  }

  /** Starts to read documents side by side. */
  public void readAhead(List<String> urls) {
    drafts.readAhead(urls.stream(), targets);
  }

  /**
   * A document with the changes so far; empty if there is none.
   *
   * @throws dev.podwalk.RequestException if it cannot be read whole
   */
  public Optional<Fetched.Rdf> read(String url) {
    if (!targets.allow(url)) {
      throw new RequestException(url + " is needed, but " + Targets.whyNot(url), url, 0);
    }
    Draft draft = drafts.at(url, targets);
    FetchException problem = draft.problem();
    if (problem != null) {
      throw problem.fatal(problem.message());
    } else if (draft.response() instanceof Fetched.Rdf document) {
      document
          .loss()
          .ifPresent(
              loss -> {
                throw new RequestException(url + " " + loss, url, 0);
              });
      return Optional.of(document);
    }
    return Optional.empty();
  }

  /** Has a document hold exactly these triples, on condition that it is still as it was read. */
  public void replace(String url, Set<Statement> triples) {
    Draft draft = drafts.at(url, targets);
    draft.wasQueried = true;
    draft.triples().filter(triple -> !triples.contains(triple)).toList().forEach(draft::delete);
    triples.forEach(draft::insert);
  }
}
