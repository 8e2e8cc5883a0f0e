package dev.podwalk.solid.internal.login;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.podwalk.PodwalkException;
import dev.podwalk.internal.base.file.OwnerOnly;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A session in a file that only its owner can read, and that several processes can share. */
public final class LoginFile implements LoginStore {
  /** A file lock keeps out other processes, but not other threads. */
  private static final Map<Path, Object> MONITORS = new ConcurrentHashMap<>();

  /** What a logout leaves in the file, which is the app's to delete. */
  private static final String LOGGED_OUT = "{\"version\":1,\"loggedOut\":true}";

  private record Parsed(String text, SavedLogin login) {}

  private interface Work<T> {
    T run() throws IOException;
  }

  private final Path file;
  private volatile @Nullable Parsed last;

  public LoginFile(Path file) {
    this.file = file.toAbsolutePath().normalize();
  }

  @Override
  public SavedLogin read() {
    try {
      SavedLogin login = current();
      if (login == null) {
        throw new PodwalkException("there is no login in " + file + ". Log in again");
      }
      return login;
    } catch (IOException e) {
      throw unusable(e);
    }
  }

  /** Null after a logout. Each request asks for this, so a text is parsed only once. */
  private @Nullable SavedLogin current() throws IOException {
    String text;
    try {
      text = new String(Files.readAllBytes(file), UTF_8).strip();
    } catch (NoSuchFileException e) {
      return null;
    }
    if (text.equals(LOGGED_OUT)) {
      return null;
    }
    Parsed parsed = last;
    if (parsed == null || !parsed.text().equals(text)) {
      parsed = new Parsed(text, SavedLogin.parse(text, "the login in " + file));
      last = parsed;
    }
    return parsed.login();
  }

  @Override
  public boolean holds(SavedLogin session) {
    try {
      SavedLogin login = current();
      return login != null && login.isSameSessionAs(session);
    } catch (IOException | PodwalkException unreadable) {
      // A file that cannot be read does not mean that the user has logged out. If that lasts, the
      // next refresh reports it.
      return true;
    }
  }

  @Override
  public SavedLogin end(SavedLogin session) {
    return locked(
        () -> {
          SavedLogin login = current();
          if (login == null || !login.isSameSessionAs(session)) {
            return session;
          }
          replaceText(LOGGED_OUT);
          return login;
        });
  }

  @Override
  public SavedLogin update(UnaryOperator<SavedLogin> change) {
    return locked(
        () -> {
          SavedLogin current = read();
          SavedLogin next = change.apply(current);
          return next.equals(current) ? current : replace(next);
        });
  }

  public void write(SavedLogin login) {
    var unused = locked(() -> replace(login));
  }

  /** Waits for a refresh that is under way, which would else bring the file back. */
  public void delete() {
    var unused = locked(() -> Files.deleteIfExists(file));
  }

  private SavedLogin replace(SavedLogin login) throws IOException {
    replaceText(login.toJson());
    return login;
  }

  private void replaceText(String text) throws IOException {
    Path draft = sibling(".new");
    Files.deleteIfExists(draft);
    Files.createFile(draft, OwnerOnly.file(file));
    Files.writeString(draft, text + "\n", StandardOpenOption.WRITE, StandardOpenOption.SYNC);
    Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
  }

  /** The lock is on a file of its own, since the session's is replaced. */
  private <T> T locked(Work<T> work) {
    synchronized (MONITORS.computeIfAbsent(file, key -> new Object())) {
      try {
        Path folder = requireNonNull(file.getParent());
        if (!Files.isDirectory(folder)) {
          Files.createDirectories(folder, OwnerOnly.folder(folder));
        }
        try (FileChannel channel =
            FileChannel.open(
                sibling(".lock"),
                Set.of(StandardOpenOption.CREATE, StandardOpenOption.WRITE),
                OwnerOnly.file(file))) {
          var unused = channel.lock();
          return work.run();
        }
      } catch (IOException e) {
        throw unusable(e);
      }
    }
  }

  private Path sibling(String suffix) {
    return file.resolveSibling(file.getFileName() + suffix);
  }

  private PodwalkException unusable(IOException e) {
    return new PodwalkException(
        "the login in "
            + file
            + " cannot be used: "
            + (e instanceof AccessDeniedException ? "permission denied" : e.toString()),
        e);
  }
}
