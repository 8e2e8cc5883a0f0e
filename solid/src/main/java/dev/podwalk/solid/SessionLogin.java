package dev.podwalk.solid;

import dev.podwalk.internal.web.fetch.DiskCache;
import dev.podwalk.internal.web.http.Revocable;
import dev.podwalk.internal.web.http.Signer;
import dev.podwalk.solid.internal.login.LoginFile;
import dev.podwalk.solid.internal.login.OidcSession;
import java.net.URI;
import java.net.http.HttpHeaders;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A session as a {@link Login}. The other interfaces are for the engine, and not API. */
final class SessionLogin implements Login, Signer.Factory, DiskCache.Login, Revocable {
  private final OidcSession session;

  SessionLogin(OidcSession session) {
    this.session = session;
  }

  @Override
  public String webId() {
    return session.webId();
  }

  @Override
  public Map<String, String> headers(String method, URI uri) {
    return session.headers(method, uri);
  }

  @Override
  public boolean challenged(URI uri, HttpHeaders response) {
    return session.challenged(uri, response);
  }

  @Override
  public String issuer() {
    return session.issuer();
  }

  @Override
  public String export() {
    return session.saved().toJson();
  }

  @Override
  public void saveTo(Path file) {
    new LoginFile(file).write(session.saved());
  }

  @Override
  public void logOut() {
    session.logOut();
  }

  @Override
  public Signer signer(String method, URI uri) {
    return session.signer(method, uri);
  }

  @Override
  public String name() {
    return session.name();
  }

  @Override
  public @Nullable String knownWebId() {
    return session.knownWebId();
  }

  @Override
  public void checkLoggedIn() {
    session.checkLoggedIn();
  }
}
