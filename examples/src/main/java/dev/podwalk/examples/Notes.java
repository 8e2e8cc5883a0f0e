package dev.podwalk.examples;

import dev.podwalk.Change;
import dev.podwalk.Follow;
import dev.podwalk.Report;
import dev.podwalk.Results;
import dev.podwalk.Watch;
import dev.podwalk.solid.Access;
import dev.podwalk.solid.Login;
import dev.podwalk.solid.Pod;
import dev.podwalk.solid.Podwalk;
import dev.podwalk.solid.Query;
import dev.podwalk.solid.Update;
import java.io.InputStream;
import java.net.URI;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.util.Values;

/**
 * One user's notes. Each has a container of its own, with the document {@code note} and perhaps a
 * {@code photo}, so that both are shared and deleted together. Users' text is bound to variables,
 * and never pasted into a query.
 */
final class Notes {
  record Note(URI note, String text, Optional<URI> photo) {}

  private static final IRI NOTE = Values.iri("http://schema.org/NoteDigitalDocument");

  private static final String OWN =
      """
      SELECT ?note ?text ?photo {
        ?note a ?type ; schema:text ?text ; schema:dateCreated ?created
        OPTIONAL { ?note schema:image ?photo }
        FILTER (?words = "" || pw:matches(?text, ?words))
      } ORDER BY DESC(?created)
      """;

  /** Anyone can write to an inbox, so GRAPH takes a note's text only from its own document. */
  private static final String SHARED =
      """
      SELECT DISTINCT ?note ?text ?photo {
        ?inbox ldp:contains ?message .
        ?message as:object ?note .
        GRAPH ?note { ?note schema:text ?text OPTIONAL { ?note schema:image ?photo } }
      } ORDER BY ?note
      """;

  final Login login;
  private final Pod pod;
  private final URI me;
  private final URI place;
  private final URI inbox;

  Notes(Podwalk engine, Login login) {
    this.login = login;
    this.pod = engine.pod(login);
    this.me = URI.create(login.webId());
    this.place = pod.placeFor(NOTE, "notes/");
    this.inbox = pod.inbox();
  }

  /** Returns the notes that have all the words, newest first. */
  List<Note> find(String words) {
    Query query =
        pod.query(OWN)
            .seed(place.toString())
            .bind("type", NOTE)
            .bind("words", Values.literal(words));
    for (Pod.Member member : pod.list(place)) {
      if (member.isContainer()) {
        query.seed(member.url().resolve("note").toString());
      }
    }
    try (Results<Note> results = query.select(Note.class)) {
      List<Note> notes = results.stream().toList();
      requireWhole(results.report());
      return notes;
    }
  }

  void write(String text) {
    String insert =
        """
        INSERT { ?note a ?type ; schema:text ?text ; schema:dateCreated ?now }
        WHERE { BIND (NOW() AS ?now) }
        """;
    update(place.resolve(UUID.randomUUID() + "/note"), insert)
        .bind("type", NOTE)
        .bind("text", Values.literal(text))
        .run();
  }

  /** Fails if the text is no longer {@code old}, so that no edit on another device is lost. */
  void edit(URI note, String old, String text) {
    String replace =
        """
        DELETE { ?note schema:text ?old } INSERT { ?note schema:text ?text }
        WHERE { ?note schema:text ?old }
        """;
    update(note, replace)
        .bind("old", Values.literal(old))
        .bind("text", Values.literal(text))
        .mustMatch()
        .run();
  }

  void attach(URI note, InputStream image, String mediaType) {
    URI photo = containerOf(note).resolve("photo");
    pod.replace(photo, image, mediaType);
    update(note, "INSERT DATA { ?note schema:image ?photo }").bind("photo", iri(photo)).run();
  }

  Pod.Content photo(URI url) {
    return pod.get(url);
  }

  void share(URI note, URI friend) {
    pod.share(containerOf(note), friend, Access.READ);
    // A URI has no quotes or backslashes, so it is safe within JSON.
    pod.send(
        friend,
        """
        {"@context": {"@vocab": "https://www.w3.org/ns/activitystreams#"},
         "@id": "", "@type": "Offer", "actor": {"@id": "%s"}, "object": {"@id": "%s"}}
        """
            .formatted(me, note));
  }

  void unshare(URI note, URI friend) {
    pod.unshare(containerOf(note), friend);
  }

  List<URI> readers(Note note) {
    return pod.access(note.note().resolve(".")).keySet().stream()
        .filter(reader -> !reader.equals(me))
        .toList();
  }

  void delete(URI note) {
    pod.deleteAll(containerOf(note));
  }

  /** Follows the inbox's messages to notes in other pods, and keeps the answer true. */
  Watch watchShared() {
    return shared().watch();
  }

  List<Note> notesIn(Change change) {
    return change.rows().stream().map(shared().mapper(Note.class)).toList();
  }

  private Query shared() {
    return pod.query(SHARED).bind("inbox", iri(inbox)).follow(Follow.GUIDED);
  }

  private Update update(URI note, String sparql) {
    return pod.prepareUpdate(sparql).bind("note", iri(containerOf(note).resolve("note")));
  }

  /** A note's URL comes from a form, which must not reach the rest of the pod. */
  private URI containerOf(URI note) {
    URI container = note.resolve(".");
    if (!container.resolve("..").equals(place)) {
      throw new IllegalArgumentException(note + " is not one of your notes.");
    }
    return container;
  }

  /**
   * A query goes on without a document that it cannot read. A 404 is a container without a note.
   */
  private static void requireWhole(Report report) {
    if (!report.complete() || report.failed() > report.failures().getOrDefault("HTTP 404", 0L)) {
      throw new IllegalStateException(
          "Some notes could not be read. Try again. "
              + report.cutShort().orElse(report.failures().toString()));
    }
  }

  private static IRI iri(URI url) {
    return Values.iri(url.toString());
  }
}
