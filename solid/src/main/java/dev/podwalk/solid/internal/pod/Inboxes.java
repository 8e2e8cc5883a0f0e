package dev.podwalk.solid.internal.pod;

import com.nimbusds.jose.util.JSONObjectUtils;
import dev.podwalk.RequestException;
import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.web.fetch.Fetched;
import dev.podwalk.internal.web.http.FetchException;
import dev.podwalk.internal.web.http.Upload;
import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.text.ParseException;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Sends Linked Data Notifications. */
public final class Inboxes {
  private final PodSession session;

  public Inboxes(PodSession session) {
    this.session = session;
  }

  /** Posts to the inbox of a WebID or another resource, or to a container that names no inbox. */
  public void send(String recipient, String jsonLd) {
    checkIsJson(jsonLd);
    String document = Urls.document(recipient);
    Fetched response = session.read(document, null);
    Optional<String> named = inboxIn(response, recipient);
    // Others may append to an inbox, but usually not read it.
    if (named.isEmpty() && !recipient.endsWith("/")) {
      throw response.head().isSuccess()
          ? new RequestException(
              recipient + " names no inbox. Its owner must add one, as ldp:inbox", recipient, 0)
          : FetchException.status(document, response.head());
    }
    String inbox = Urls.document(named.orElse(recipient));
    String from = named.isEmpty() || mayLogInAt(inbox, recipient) ? null : response.head().url();
    Upload body = Uploads.of(new ByteArrayInputStream(jsonLd.getBytes(StandardCharsets.UTF_8)));
    var unused = new Uploads(session).post(inbox, from, "", body, "application/ld+json");
  }

  /** Finds or makes the user's inbox. The link comes last, so that a failure is made good later. */
  public String own(Consumer<String> update, Consumer<String> openToAppends) {
    var profile = new Profile(session, update);
    Optional<String> named =
        inboxIn(profile.webIdDocument(), profile.webId())
            .or(() -> profile.links(Profile.INBOX).stream().findFirst());
    if (named.isPresent()) {
      return named.get();
    }
    String inbox = session.storage() + "inbox/";
    new Uploads(session).ensureContainer(inbox);
    openToAppends.accept(inbox);
    // Senders look only in the WebID's own document.
    profile.insert(
        profile.webIdDocument().url(),
        Profile.iri(profile.webId()) + Profile.iri(Profile.INBOX) + Profile.iri(inbox));
    return inbox;
  }

  /** Someone else's link must not make the user write to another server, or to their own pod. */
  private boolean mayLogInAt(String inbox, String recipient) {
    return recipient.equals(session.webId())
        || (Urls.sameOrigin(inbox, recipient)
            && !Urls.mayClimb(inbox)
            && session.storages().stream()
                .map(Urls::identity)
                .noneMatch(
                    own ->
                        Urls.identity(inbox).startsWith(own)
                            && !Urls.identity(recipient).startsWith(own)));
  }

  static Optional<String> inboxIn(Fetched response, String subject) {
    Stream<String> stated =
        response instanceof Fetched.Rdf document
            ? document.triples().stream()
                .filter(
                    triple ->
                        triple.getPredicate().stringValue().equals(Profile.INBOX)
                            && triple.getObject().isIRI())
                .filter(
                    triple ->
                        Urls.identityWithFragment(triple.getSubject().stringValue())
                            .equals(Urls.identityWithFragment(subject)))
                .map(triple -> triple.getObject().stringValue())
            : Stream.empty();
    return Stream.concat(stated, response.head().links(Profile.INBOX).stream())
        .filter(Urls::isHttp)
        .findFirst();
  }

  private static void checkIsJson(String text) {
    try {
      JSONObjectUtils.parse("{\"notification\":" + text + "}");
    } catch (ParseException e) {
      throw new IllegalArgumentException("a notification must be JSON-LD, and this is not JSON", e);
    }
  }
}
