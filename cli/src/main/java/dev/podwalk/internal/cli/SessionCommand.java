package dev.podwalk.internal.cli;

import dev.podwalk.PodwalkException;
import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.text.Terminal;
import dev.podwalk.internal.web.fetch.DiskCache;
import dev.podwalk.solid.Login;
import dev.podwalk.solid.Logins;
import dev.podwalk.solid.Podwalk;
import dev.podwalk.solid.internal.login.LoginFile;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** What {@code login}, {@code whoami} and {@code logout} share: how to reach the provider. */
abstract class SessionCommand implements Command {
  final Streams streams;

  private final List<String> onlyOrigins = new ArrayList<>();
  private boolean allowPrivate;

  private SessionCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public void declare(CommandSyntax syntax) {
    syntax.repeatable(
        "--only-origin=URL",
        "Ask nowhere else, beside the provider. Repeatable.",
        onlyOrigins::add);
    syntax.flag(
        "--allow-private",
        "Let a public profile or provider lead to private addresses.",
        on -> allowPrivate = on);
  }

  abstract int run(Logins logins) throws IOException;

  @Override
  public Integer call() throws IOException {
    Podwalk.Builder builder = Podwalk.builder().allowPrivateAddresses(allowPrivate);
    onlyOrigins.forEach(builder::onlyOrigin);
    new NetworkFlags().applyTo(builder, streams.environment());
    try (Logins logins = builder.logins()) {
      return run(logins);
    }
  }

  static final class LogIn extends SessionCommand {
    String where = "";
    boolean noBrowser;

    LogIn(Streams streams) {
      super(streams);
    }

    @Override
    public void declare(CommandSyntax syntax) {
      syntax.description("Logs in with a browser. Later commands use the session.");
      syntax.footer(
          """
          Examples:
            podwalk login https://login.example/
            podwalk login --no-browser https://you.example/profile/card#me
          """);
      super.declare(syntax);
      syntax.argument(
          "ISSUER-OR-WEBID",
          String.class,
          "Your identity provider or WebID.",
          value -> where = value);
      syntax.flag("--no-browser", "Only print the URL to open.", on -> noBrowser = on);
    }

    @Override
    int run(Logins logins) {
      Path file =
          SessionFile.path(streams)
              .orElseThrow(
                  () ->
                      new IllegalArgumentException(
                          "there is no folder for the session. Set HOME or XDG_CONFIG_HOME"));
      Login login = logins.browser(where, this::show);
      login.saveTo(file);
      streams.say("Logged in as " + login.webId() + ". The session is in " + file);
      return Main.DONE;
    }

    private void show(URI page) {
      streams.say(
          !noBrowser && Desktop.browse(page.toString(), streams)
              ? "Log in with your browser. If it does not open, go to:"
              : "To log in, open this in a browser on this machine:");
      streams.say(page.toString());
    }
  }

  static final class WhoAmI extends SessionCommand {
    WhoAmI(Streams streams) {
      super(streams);
    }

    @Override
    public void declare(CommandSyntax syntax) {
      syntax.description("Prints the WebID of the session, if that still works.");
      syntax.footer(
          """
          Examples:
            podwalk whoami
          """);
      super.declare(syntax);
    }

    @Override
    int run(Logins logins) throws IOException {
      Login login =
          logins.open(
              SessionFile.existing(streams)
                  .orElseThrow(
                      () -> new PodwalkException("you are not logged in. Run podwalk login")));
      // This refreshes a token that has run out, and so fails if the session has ended.
      var unused = login.headers("GET", Urls.toUri(login.issuer()));
      streams.print(Terminal.safe(login.webId()) + "\n");
      streams.say("Logged in at " + login.issuer());
      return Main.DONE;
    }
  }

  static final class LogOut extends SessionCommand {
    LogOut(Streams streams) {
      super(streams);
    }

    @Override
    public void declare(CommandSyntax syntax) {
      syntax.description("Ends the session: here, in running commands, and at its provider.");
      syntax.footer(
          """
          Examples:
            podwalk logout
          """);
      super.declare(syntax);
    }

    @Override
    int run(Logins logins) {
      Optional<Path> file = SessionFile.existing(streams);
      if (file.isEmpty()) {
        streams.say("You were not logged in.");
        return Main.DONE;
      }
      try {
        logins.open(file.get()).logOut();
      } catch (PodwalkException e) {
        streams.warn("the provider keeps the session until it expires: " + e.getMessage());
      }
      new LoginFile(file.get()).delete();
      streams.say("Logged out.");
      Stream.concat(
              CacheFolder.named(null, streams).stream(), CacheFolder.withReplica(streams).stream())
          .filter(Files::isDirectory)
          .distinct()
          .forEach(this::tellOfCopies);
      return Main.DONE;
    }

    private void tellOfCopies(Path folder) {
      streams.say(
          (DiskCache.hasReplica(folder) ? "A replica" : "A cache")
              + " remains in "
              + folder
              + ", and may hold private documents. To remove them, run: podwalk cache clear --cache-dir "
              + quoted(folder));
    }

    private static String quoted(Path folder) {
      String path = folder.toString();
      return path.matches("[\\w/\\\\:.-]+") ? path : "'" + path.replace("'", "'\\''") + "'";
    }
  }
}
