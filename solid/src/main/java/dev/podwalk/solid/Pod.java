package dev.podwalk.solid;

import dev.podwalk.Follow;
import dev.podwalk.PodwalkException;
import dev.podwalk.RequestException;
import dev.podwalk.internal.base.settings.SettingsBuilder;
import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.live.LiveQueries;
import dev.podwalk.internal.run.Engine;
import dev.podwalk.internal.web.http.FetchException;
import dev.podwalk.internal.web.http.Head;
import dev.podwalk.internal.web.http.Upload;
import dev.podwalk.solid.internal.pod.ClassContainers;
import dev.podwalk.solid.internal.pod.Inboxes;
import dev.podwalk.solid.internal.pod.Listing;
import dev.podwalk.solid.internal.pod.OpenFile;
import dev.podwalk.solid.internal.pod.PodSession;
import dev.podwalk.solid.internal.pod.Removal;
import dev.podwalk.solid.internal.pod.Uploads;
import dev.podwalk.solid.internal.share.Sharing;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Path;
import java.time.Instant;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongConsumer;
import org.eclipse.rdf4j.model.IRI;

/**
 * One user's files, containers and inbox, and those of others as far as the user may reach them. It
 * shares the engine's caches, limits and address rules, and the engine's queries and watches see
 * its writes at once. Thread-safe, and cheap to make.
 *
 * <pre>{@code
 * Pod pod = engine.pod(login);
 * URI notes = pod.placeFor(NOTE, "notes/");
 * pod.put(notes.resolve("wren.png"), Path.of("wren.png"), "image/png");
 * }</pre>
 *
 * <p>A request that fails throws a {@link RequestException}, which has the server's status.
 */
public final class Pod {
  /** A member of a container, with what its listing says of it. */
  public record Member(
      URI url,
      boolean isContainer,
      OptionalLong size,
      Optional<Instant> modified,
      Optional<String> mediaType) {}

  /**
   * The bytes of a resource, as they arrive. A transfer that breaks throws an {@link IOException},
   * and never just ends. It takes one of its origin's connections until it is read or closed.
   */
  public static final class Content extends InputStream {
    private final OpenFile file;

    private Content(OpenFile file) {
      this.file = file;
    }

    /** Returns the media type that the server states, with its parameters. */
    public String mediaType() {
      return Objects.requireNonNullElse(
          file.head().header("Content-Type"), "application/octet-stream");
    }

    /** Returns the number of bytes, if the server states it. */
    public OptionalLong size() {
      return file.size();
    }

    @Override
    public int read() throws IOException {
      var one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
    }

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
      return file.read(target, offset, length);
    }

    @Override
    public void close() {
      file.close();
    }
  }

  /** Stands for the public, whether logged in or not, in {@link #share} and {@link #access}. */
  public static final URI EVERYONE = URI.create("http://xmlns.com/foaf/0.1/Agent");

  private final Engine engine;
  private final LiveQueries watches;
  private final SettingsBuilder settings;

  private final LongConsumer uploadProgress;

  Pod(Engine engine, LiveQueries watches, SettingsBuilder settings) {
    this(engine, watches, settings, bytes -> {});
  }

  private Pod(
      Engine engine, LiveQueries watches, SettingsBuilder settings, LongConsumer uploadProgress) {
    this.uploadProgress = uploadProgress;
    this.engine = engine;
    this.watches = watches;
    this.settings = settings;
  }

  /** Returns this pod with a listener, which a background thread tells how far each upload is. */
  public Pod withUploadProgress(LongConsumer bytesSent) {
    return new Pod(engine, watches, settings, Objects.requireNonNull(bytesSent));
  }

  /** Prepares a query as this user. */
  public Query query(String sparql) {
    return new Query(engine, watches, settings.copy(), sparql);
  }

  /** Prepares an update as this user. */
  public Update prepareUpdate(String sparql) {
    return new Update(engine, watches, settings.copy(), sparql);
  }

  /**
   * Gives a WebID, or {@link #EVERYONE}, access to a document, or to a container and its members,
   * in place of what they were given there before. Inherited rules stay, and so do all others.
   *
   * @throws IllegalArgumentException for {@link Access#CONTROL}
   */
  public void share(URI resource, URI webId, Access access) {
    Set<String> modes =
        switch (access) {
          case READ -> Set.of("Read");
          case APPEND -> Set.of("Append");
          case WRITE -> Set.of("Read", "Append", "Write");
          case CONTROL ->
              throw new IllegalArgumentException(
                  "Control is not shared, since its holder could lock the owner out");
        };
    sharing().give(sharedUrl(resource), Arguments.http("the WebID", webId.toString()), modes);
  }

  /**
   * Withdraws the access that a WebID, or {@link #EVERYONE}, has by name. What the public or a
   * group may do stays. It fails, and changes nothing, for somebody with Control, and under Access
   * Control Policies for access that comes from a container above.
   */
  public void unshare(URI resource, URI webId) {
    sharing().withdraw(sharedUrl(resource), Arguments.http("the WebID", webId.toString()));
  }

  /**
   * Returns what each WebID, group and {@link #EVERYONE} is given, here or by a container above.
   */
  public Map<URI, Set<Access>> access(URI resource) {
    Map<URI, Set<Access>> all = new LinkedHashMap<>();
    sharing()
        .list(sharedUrl(resource))
        .forEach(
            (agent, modes) -> {
              Set<Access> known = EnumSet.allOf(Access.class);
              known.removeIf(access -> modes.stream().noneMatch(access.name()::equalsIgnoreCase));
              all.put(URI.create(agent), known);
            });
    return all;
  }

  private Sharing sharing() {
    return new Sharing(engine, watches, settings.build());
  }

  /** Access is to a whole document, also if a thing in it is named. */
  private static String sharedUrl(URI resource) {
    return Urls.document(Arguments.http("the resource", resource.toString()));
  }

  /** Returns the storage that the user's profile names, or else the one that it lies in. */
  public URI storage() {
    return Urls.toUri(call(PodSession::storage));
  }

  /**
   * Returns the container that the user's type indexes name for a class. If there is none, it makes
   * one at a path within the storage, and registers it in the private type index, which is made too
   * if need be. It fails rather than register in a document that the public can read.
   */
  public URI placeFor(IRI type, String suggestedPath) {
    return Urls.toUri(
        call(
            session ->
                new ClassContainers(session, this::updateNamedDocuments, this::isPublic)
                    .placeFor(type.stringValue(), suggestedPath)));
  }

  /** Returns the members of a container, from all pages of its listing, sorted by URL. */
  public List<Member> list(URI container) {
    return call(session -> Listing.read(session, url(container))).members().entrySet().stream()
        .map(
            member ->
                new Member(
                    Urls.toUri(member.getKey()),
                    member.getKey().endsWith("/"),
                    Listing.size(member.getValue()),
                    Listing.modified(member.getValue()),
                    Listing.mediaType(member.getValue())))
        .toList();
  }

  /** Starts to download a resource. The result must be closed. */
  public Content get(URI resource) {
    var session = new PodSession(engine, watches, settings.build());
    try {
      return new Content(call(session, open -> OpenFile.open(open, url(resource))));
    } catch (RuntimeException e) {
      session.close();
      throw e;
    }
  }

  /** Stores a new file, and makes its containers. If the URL is taken, it fails with status 412. */
  public void put(URI resource, Path file, String mediaType) {
    put(resource, Uploads.of(file).reportingTo(uploadProgress), mediaType, false);
  }

  /** Does what {@link #put(URI, Path, String)} does with the rest of a stream, which stays open. */
  public void put(URI resource, InputStream content, String mediaType) {
    put(resource, Uploads.of(content).reportingTo(uploadProgress), mediaType, false);
  }

  /** Stores a file, in place of whatever is at its URL. */
  public void replace(URI resource, Path file, String mediaType) {
    put(resource, Uploads.of(file).reportingTo(uploadProgress), mediaType, true);
  }

  /** Stores the rest of a stream, which stays open, in place of whatever is at the URL. */
  public void replace(URI resource, InputStream content, String mediaType) {
    put(resource, Uploads.of(content).reportingTo(uploadProgress), mediaType, true);
  }

  private void put(URI resource, Upload content, String mediaType, boolean overwrites) {
    run(
        session -> {
          if (overwrites) {
            new Uploads(session).replace(url(resource), content, mediaType);
          } else {
            new Uploads(session).create(url(resource), content, mediaType);
          }
        });
  }

  /** Adds a file to a container, and returns its URL. The server may choose another name. */
  public URI post(URI container, String suggestedName, Path file, String mediaType) {
    return post(
        url(container), suggestedName, Uploads.of(file).reportingTo(uploadProgress), mediaType);
  }

  /** Adds the rest of a stream, which stays open, to a container, and returns its URL. */
  public URI post(URI container, String suggestedName, InputStream content, String mediaType) {
    return post(
        url(container), suggestedName, Uploads.of(content).reportingTo(uploadProgress), mediaType);
  }

  private URI post(String container, String name, Upload content, String mediaType) {
    return call(session -> new Uploads(session).post(container, null, name, content, mediaType))
        .map(Urls::toUri)
        .orElseThrow(
            () ->
                new RequestException(
                    container + " took the file, but did not say where it is. List the container",
                    container,
                    0));
  }

  /** Deletes a file, a document or an empty container. */
  public void delete(URI resource) {
    run(session -> new Removal(session).delete(url(resource)));
  }

  /**
   * Deletes a container with all that it holds, from the bottom up.
   *
   * @throws IllegalArgumentException if it is, or holds, the root of a storage
   */
  public void deleteAll(URI container) {
    run(session -> new Removal(session).deleteAll(url(container)));
  }

  /**
   * Sends a notification in JSON-LD to the inbox that a WebID or another resource names. A
   * container that names none is taken for the inbox itself.
   */
  public void send(URI recipient, String jsonLd) {
    run(
        session ->
            new Inboxes(session)
                .send(Arguments.http("the recipient", recipient.toString()), jsonLd));
  }

  /**
   * Returns the user's inbox. If the profile names none, it makes {@code inbox/} in the storage,
   * lets everyone append to it, and names it in the profile. An inbox that is named keeps its
   * access.
   */
  public URI inbox() {
    return Urls.toUri(
        call(
            session ->
                new Inboxes(session)
                    .own(
                        this::updateNamedDocuments,
                        inbox -> share(Urls.toUri(inbox), EVERYONE, Access.APPEND))));
  }

  private void updateNamedDocuments(String sparql) {
    SettingsBuilder own = settings.copy();
    own.seeds = List.of();
    new Update(engine, watches, own, sparql).follow(Follow.NONE).run();
  }

  private boolean isPublic(String url) {
    SettingsBuilder anonymous = settings.copy();
    anonymous.authenticator = null;
    try (var session = new PodSession(engine, watches, anonymous.build())) {
      Head head = session.head(url, null);
      if (!head.isSuccess() && !Set.of(401, 403, 404).contains(head.status())) {
        throw FetchException.status(url, head);
      }
      return head.isSuccess();
    }
  }

  private static String url(URI resource) {
    String url = Arguments.http("the resource", resource.toString());
    Arguments.check(
        resource.getRawFragment() == null,
        url
            + " has a fragment, so it names a thing within a document. Leave out the # and what follows");
    Arguments.check(
        !Urls.mayClimb(url), url + " has .. in its path. Give the URL that it stands for");
    return Urls.document(url);
  }

  private void run(Consumer<PodSession> work) {
    var unused =
        call(
            session -> {
              work.accept(session);
              return true;
            });
  }

  private <T> T call(Function<PodSession, T> work) {
    try (var session = new PodSession(engine, watches, settings.build())) {
      return call(session, work);
    }
  }

  private <T> T call(PodSession session, Function<PodSession, T> work) {
    return engine.call(
        () -> {
          try {
            session.logIn();
            return work.apply(session);
          } catch (FetchException e) {
            throw e.fatal(e.message());
          } catch (CancellationException e) {
            throw new PodwalkException(
                "the request was interrupted. A write may have been made in part", e);
          }
        });
  }
}
