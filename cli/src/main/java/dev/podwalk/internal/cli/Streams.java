package dev.podwalk.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.podwalk.internal.text.Flags;
import dev.podwalk.internal.text.Screen;
import dev.podwalk.internal.text.Terminal;
import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Where a command reads and writes. Text is UTF-8, whatever the locale.
 *
 * @param bytesOut standard output too, for what is not text
 * @param interactive whether standard error is a terminal, so that a progress line can be redrawn
 * @param screen null unless standard output is a terminal
 */
record Streams(
    InputStream in,
    Writer out,
    OutputStream bytesOut,
    PrintWriter err,
    boolean interactive,
    @Nullable Screen screen,
    BooleanSupplier isOutClosed,
    Map<String, String> environment) {
  /** For a command that writes only text. */
  Streams(
      InputStream in,
      Writer out,
      PrintWriter err,
      boolean interactive,
      @Nullable Screen screen,
      BooleanSupplier isOutClosed,
      Map<String, String> environment) {
    this(
        in,
        out,
        OutputStream.nullOutputStream(),
        err,
        interactive,
        screen,
        isOutClosed,
        environment);
  }

  static Streams ofProcess() {
    // System.out would swallow the error of a closed pipe. Only the launcher can tell a terminal.
    return new Streams(
        System.in,
        new BufferedWriter(
            new OutputStreamWriter(new FileOutputStream(FileDescriptor.out), UTF_8), 1 << 15),
        new FileOutputStream(FileDescriptor.out),
        new PrintWriter(
            new OutputStreamWriter(new FileOutputStream(FileDescriptor.err), UTF_8), true),
        Boolean.getBoolean("podwalk.terminal"),
        Optional.ofNullable(System.getProperty("podwalk.screen")).map(Screen::parse).orElse(null),
        OutputPipe::isClosed,
        System.getenv());
  }

  /** Writes a line to standard error, over any progress line. */
  void say(String line) {
    err.println((interactive ? "\r\u001b[K" : "") + Terminal.safe(Flags.named(line)));
  }

  void warn(String warning) {
    say("podwalk: warning: " + warning);
  }

  /** Reports long work in the cache, also where there is no terminal. */
  void progress(String line) {
    say("podwalk: " + line);
  }

  /** Redraws the progress line, if there is a terminal to show it. */
  void status(String line) {
    if (interactive) {
      // Wrapping is off while it is drawn, since only one line can be redrawn.
      err.print("\r\u001b[K\u001b[?7l" + Terminal.safe(line) + "\u001b[?7h");
      err.flush();
    }
  }

  void print(String text) throws IOException {
    out.write(text);
    out.flush();
  }

  /** The folder that a variable names. A relative path counts as none, as XDG says. */
  Optional<Path> folder(String variable) {
    return Optional.ofNullable(environment.get(variable)).map(Path::of).filter(Path::isAbsolute);
  }
}
