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
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** What {@code login}, {@code whoami} and {@code logout} share: how to reach the provider. */
abstract class SessionCommand implements Callable<Integer> {
  final Streams streams;

  @Option(
      names = "--only-origin",
      paramLabel = "URL",
      description = "Ask nowhere else, beside the provider. Repeatable.")
  List<String> onlyOrigins = new ArrayList<>();

  @Option(
      names = "--allow-private",
      description = "Let a public profile or provider lead to private addresses.")
  boolean allowPrivate;

  private SessionCommand(Streams streams) {
    this.streams = streams;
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

  @Command(
      description = "Logs in with a browser. Later commands use the session.",
      footer = {
        "",
        "Examples:",
        "  podwalk login https://login.example/",
        "  podwalk login --no-browser https://you.example/profile/card#me"
      })
  static final class LogIn extends SessionCommand {
    @Parameters(paramLabel = "ISSUER-OR-WEBID", description = "Your identity provider or WebID.")
    String where = "";

    @Option(names = "--no-browser", description = "Only print the URL to open.")
    boolean noBrowser;

    LogIn(Streams streams) {
      super(streams);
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

  @Command(
      description = "Prints the WebID of the session, if that still works.",
      footer = {"", "Examples:", "  podwalk whoami"})
  static final class WhoAmI extends SessionCommand {
    WhoAmI(Streams streams) {
      super(streams);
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

  @Command(
      description = "Ends the session: here, in running commands, and at its provider.",
      footer = {"", "Examples:", "  podwalk logout"})
  static final class LogOut extends SessionCommand {
    LogOut(Streams streams) {
      super(streams);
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
