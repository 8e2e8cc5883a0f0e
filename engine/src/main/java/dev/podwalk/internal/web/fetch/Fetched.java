package dev.podwalk.internal.web.fetch;

import dev.podwalk.Document;
import dev.podwalk.internal.web.http.FetchException;
import dev.podwalk.internal.web.http.Head;
import dev.podwalk.internal.web.parse.Triples;
import java.util.List;
import java.util.Optional;
import org.eclipse.rdf4j.model.Statement;
import org.jspecify.annotations.Nullable;

/** What a URL gave. Immutable, since the cache shares it between queries. */
public sealed interface Fetched {
  Head head();

  /** The same content under other headers. */
  Fetched withHead(Head newHead);

  /** Roughly the heap that it takes. */
  default long weight() {
    return 1_000;
  }

  /**
   * A parsed document. The triples of a quad syntax keep their graph, which only fragments heed.
   *
   * @param size the bytes that were parsed
   * @param source those bytes, if they may have to be parsed under another spelling of the URL
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared by equality.
  record Rdf(
      Head head,
      List<Statement> triples,
      List<String> warnings,
      long weight,
      long size,
      byte @Nullable [] source)
      implements Fetched, Document {
    public Rdf(Head head, List<Statement> triples, List<String> warnings, long weight, long size) {
      this(head, triples, warnings, weight, size, null);
    }

    @Override
    public Fetched withHead(Head newHead) {
      return new Rdf(newHead, triples, warnings, weight, size, source);
    }

    /** The first warning which says that the triples may not be all that the document holds. */
    public Optional<String> loss() {
      return warnings.stream().filter(Triples::meansLoss).findFirst();
    }

    @Override
    public String url() {
      return head.url();
    }

    @Override
    public List<String> links(String relation) {
      return head.links(relation);
    }
  }

  /** A body that has not been parsed. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared by equality.
  record Raw(Head head, byte[] body) implements Fetched {
    @Override
    public Fetched withHead(Head newHead) {
      return new Raw(newHead, body);
    }

    @Override
    public long weight() {
      return 1_000L + body.length;
    }
  }

  /** A response whose body does not matter: a redirect, an error, or something that is not RDF. */
  record Other(Head head) implements Fetched {
    @Override
    public Fetched withHead(Head newHead) {
      return new Other(newHead);
    }

    /** Why there is no document, unless this is a redirect. */
    public FetchException problem() {
      return head.isSuccess()
          ? FetchException.skipped(head.url(), "not RDF")
          : FetchException.status(head.url(), head);
    }
  }
}
