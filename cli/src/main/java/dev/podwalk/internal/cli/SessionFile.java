package dev.podwalk.internal.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** Where {@code podwalk login} keeps its session: in the user's configuration folder. */
final class SessionFile {
  private SessionFile() {}

  /** Empty if the environment names no such folder. */
  static Optional<Path> path(Streams streams) {
    return streams
        .folder("XDG_CONFIG_HOME")
        .or(() -> streams.folder("APPDATA"))
        .or(() -> streams.folder("HOME").map(home -> home.resolve(".config")))
        .map(configuration -> configuration.resolve("podwalk/session.json"));
  }

  static Optional<Path> existing(Streams streams) {
    return path(streams).filter(Files::exists);
  }
}
