package dev.podwalk.solid.internal.write;

import dev.podwalk.internal.base.url.Respelling;
import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.web.fetch.Fetched;
import dev.podwalk.internal.web.http.FetchException;
import dev.podwalk.internal.web.http.Head;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.util.Statements;
import org.jspecify.annotations.Nullable;

/** A document as it was read, and as the operations so far would leave it. */
final class Draft {
  final String url;

  /** Null if the URL gave no response. */
  @Nullable Fetched read;

  /** The bytes that were parsed; null for a stored copy, and if the response is no RDF document. */
  byte @Nullable [] source;

  /** Whether it came through the replica, and must be read from its server before it is written. */
  boolean isStoredCopy;

  long readAt = System.nanoTime();
  private final @Nullable FetchException failure;
  final Set<Statement> deleted = new LinkedHashSet<>();
  final Set<Statement> inserted = new LinkedHashSet<>();
  private @Nullable Set<Statement> stated;
  private boolean created;
  private boolean dropped;

  /** Whether a WHERE has seen it, so that the change may rest on any part of it. */
  volatile boolean wasQueried;

  Draft(
      String url,
      @Nullable Fetched read,
      byte @Nullable [] source,
      @Nullable FetchException failure) {
    this.source = source;
    this.url = url;
    this.read = read;
    this.failure = failure;
  }

  /** The draft of a document that is known only by its name, and was not requested. */
  static Draft unread(String url) {
    return new Draft(url, null, null, null);
  }

  /**
   * If the server has what the stored copy has, takes the server's headers and bytes for the write.
   * The triples stay, since the changes name their blank nodes.
   */
  void confirmBy(Draft current) {
    if (read instanceof Fetched.Rdf copy
        && current.read instanceof Fetched.Rdf now
        && Fingerprints.areSame(stated(), current.stated())) {
      read = new Fetched.Rdf(now.head(), copy.triples(), now.warnings(), now.weight(), now.size());
    } else if (read instanceof Fetched.Other
        && current.read instanceof Fetched.Other
        && status() == current.status()) {
      read = current.read;
    } else {
      return;
    }
    source = current.source;
    readAt = current.readAt;
    isStoredCopy = false;
  }

  int status() {
    return read == null ? 0 : read.head().status();
  }

  boolean isAbsent() {
    return status() == 404 || status() == 410;
  }

  boolean isChanged() {
    return !deleted.isEmpty() || !inserted.isEmpty() || isCreated() || isDropped();
  }

  /** Whether the document exists after the operations so far. */
  boolean exists() {
    return !inserted.isEmpty() || created || (!dropped && !isAbsent());
  }

  /** Whether the update makes a document that its server does not have. */
  boolean isCreated() {
    return isAbsent() && exists();
  }

  /** Whether the update removes a document that its server has. */
  boolean isDropped() {
    return !isAbsent() && !exists();
  }

  /** Has the document exist, even without triples. */
  void create() {
    created = true;
    dropped = false;
  }

  /** Removes the document with its triples. */
  void drop() {
    inserted.clear();
    deleted.addAll(stated());
    created = false;
    dropped = true;
  }

  @Nullable String redirect() {
    return read == null ? null : read.head().redirect();
  }

  /** The targets of the response's Link headers with a relation. */
  List<String> links(String relation) {
    return read == null ? List.of() : read.head().links(relation);
  }

  boolean hasInnerGraphs() {
    return read instanceof Fetched.Rdf document
        && document.triples().stream().anyMatch(triple -> triple.getContext() != null);
  }

  /** Why its triples are not known; null if they are. */
  @Nullable FetchException problem() {
    return read instanceof Fetched.Other other && !isAbsent() ? other.problem() : failure;
  }

  /** The triples as read, without their graphs. */
  Set<Statement> stated() {
    if (stated == null) {
      stated = new LinkedHashSet<>();
      asRead().forEach(stated::add);
    }
    return stated;
  }

  private Stream<Statement> asRead() {
    return read instanceof Fetched.Rdf document
        ? document.triples().stream().map(Statements::stripContext)
        : Stream.empty();
  }

  /** The triples after the operations so far. */
  Stream<Statement> triples() {
    return Stream.concat(asRead().filter(triple -> !deleted.contains(triple)), inserted.stream());
  }

  /** The triples to delete and to insert. */
  Stream<Statement> changes() {
    return Stream.concat(deleted.stream(), inserted.stream());
  }

  /** Returns whether the document had the triple. */
  boolean delete(Statement triple) {
    return inserted.remove(triple) || deleteStated(triple) || deleteRespelt(triple);
  }

  private boolean deleteStated(Statement triple) {
    return stated().contains(triple) && deleted.add(triple);
  }

  /** The triple may spell this document otherwise than the base of its relative IRIs does. */
  private boolean deleteRespelt(Statement triple) {
    return !stated().contains(triple)
        && Stream.of(triple.getSubject(), triple.getObject())
            .filter(term -> term.isIRI() && Urls.sameDocument(term.stringValue(), url))
            .map(term -> new Respelling(Urls.document(term.stringValue()), url).of(triple))
            .anyMatch(this::deleteStated);
  }

  void insert(Statement triple) {
    dropped = false;
    if (!deleted.remove(triple) && !stated().contains(triple)) {
      inserted.add(triple);
    }
  }

  /** What a later operation's WHERE is to see. */
  Fetched response() {
    if (read != null && isDropped()) {
      return new Fetched.Other(new Head(url, 404, read.head().headers()));
    } else if (read instanceof Fetched.Rdf document && isChanged()) {
      return new Fetched.Rdf(
          document.head(),
          triples().toList(),
          document.warnings(),
          document.weight(),
          document.size());
    } else if (read == null) {
      throw failure == null ? FetchException.skipped(url, "not read") : failure;
    }
    return isAbsent() && isChanged()
        ? new Fetched.Rdf(
            new Head(url, 200, read.head().headers()), triples().toList(), List.of(), 1_000, 0)
        : read;
  }
}
