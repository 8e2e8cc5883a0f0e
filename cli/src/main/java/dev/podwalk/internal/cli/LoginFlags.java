package dev.podwalk.internal.cli;

import dev.podwalk.internal.web.http.Revocable;
import dev.podwalk.internal.web.parse.Text;
import dev.podwalk.solid.Login;
import dev.podwalk.solid.Podwalk;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Who a command acts as: a client, the user of {@code podwalk login}, or nobody. */
final class LoginFlags {
  static final String SECRET_VARIABLE = "PODWALK_CLIENT_SECRET";

  boolean anonymous;
  boolean useLogin;
  @Nullable String idp;
  @Nullable String clientId;
  @Nullable Path secretFile;
  final List<String> trustedOrigins = new ArrayList<>();
  boolean trustAnyOrigin;

  /** Whether the session is used only with --use-login, as by endpoint, demo and bench. */
  boolean sessionIsOptIn;

  private @Nullable Login login;
  private boolean usesSession;

  void declare(CommandSyntax syntax) {
    syntax.flag("--anonymous", "Do not use the session of podwalk login.", on -> anonymous = on);
    syntax.flag(
        "--use-login",
        "Use the session of podwalk login, which by default this command does not.",
        on -> useLogin = on);
    syntax.option(
        "--idp=URL",
        String.class,
        "The identity provider to log in at; void for none.",
        value -> idp = value);
    syntax.option(
        "--client-id=ID",
        String.class,
        "Log in as this client, with the secret in " + SECRET_VARIABLE + ".",
        value -> clientId = value);
    syntax.option(
        "--client-secret-file=FILE",
        Path.class,
        "Read the secret from a file instead.",
        value -> secretFile = value);
    syntax.repeatable(
        "--trust-origin=URL",
        "Send credentials, and let updates write, there too. Repeatable.",
        trustedOrigins::add);
    syntax.flag(
        "--trust-any-origin",
        "Log in at any server that answers 401. This tells it your WebID.",
        on -> trustAnyOrigin = on);
  }

  void applyTo(Podwalk.Builder builder, Streams streams) throws IOException {
    trustedOrigins.forEach(builder::trustOrigin);
    builder.trustAnyOrigin(trustAnyOrigin);
    String issuer = "void".equals(idp) ? null : idp;
    boolean asClient = issuer != null || clientId != null;
    if (Stream.of(anonymous, useLogin, asClient).filter(given -> given).count() > 1) {
      throw new IllegalArgumentException(
          "give only one of --anonymous, --use-login, and --idp with --client-id");
    } else if (asClient) {
      if (issuer == null || clientId == null) {
        throw new IllegalArgumentException("logging in takes both --idp and --client-id");
      }
      String id = clientId;
      String secret = secret(streams);
      builder.login(logins -> remember(logins.clientCredentials(issuer, id, secret)));
    } else if (useLogin || !(anonymous || sessionIsOptIn || idp != null)) {
      Optional<Path> file = SessionFile.existing(streams);
      if (useLogin && file.isEmpty()) {
        throw new IllegalArgumentException("--use-login needs a session. Run podwalk login");
      }
      usesSession = file.isPresent();
      file.ifPresent(session -> builder.login(logins -> remember(logins.open(session))));
    }
  }

  private Login remember(Login made) {
    login = made;
    return made;
  }

  /** Empty if anonymous. With client credentials, it takes a login to learn the WebID. */
  Optional<String> webId() {
    return Optional.ofNullable(login).map(Login::webId);
  }

  /** As {@link #webId}, but throws if the user has logged out since. */
  Optional<String> currentWebId() {
    if (login instanceof Revocable session) {
      session.checkLoggedIn();
    }
    return webId();
  }

  /** Ends a summary with the WebID of the session, if one is used. Build the engine first. */
  String remark() {
    return usesSession ? webId().map(webId -> "; logged in as " + webId).orElse("") : "";
  }

  private String secret(Streams streams) throws IOException {
    String secret =
        secretFile == null
            ? streams.environment().getOrDefault(SECRET_VARIABLE, "")
            : Text.read(secretFile);
    if (secret.isBlank()) {
      throw new IllegalArgumentException(
          "the client secret is missing. Set "
              + SECRET_VARIABLE
              + ", or give --client-secret-file");
    }
    return secret.strip();
  }
}
