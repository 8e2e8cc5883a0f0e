package dev.podwalk.internal.cli;

import dev.podwalk.PodwalkException;
import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.solid.Pod;
import dev.podwalk.solid.Podwalk;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A command that works on whole resources, as the user who is logged in. */
abstract class PodCommand implements Command {
  final Streams streams;

  final LoginFlags login = new LoginFlags();
  private final List<String> onlyOrigins = new ArrayList<>();
  @Nullable Duration requestTimeout;

  PodCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public void declare(CommandSyntax syntax) {
    login.declare(syntax);
    syntax.repeatable("--only-origin=URL", "Reach no other server. Repeatable.", onlyOrigins::add);
    syntax.option(
        "--request-timeout=TIME",
        Duration.class,
        "Give up on a silent server (30s).",
        value -> requestTimeout = value);
  }

  abstract void run(Pod pod) throws IOException;

  /** The cache on disk that is to hear of the command's writes; null if it makes none. */
  @Nullable Path cacheDirectory() {
    return null;
  }

  @Override
  public final Integer call() throws IOException {
    Podwalk.Builder builder = Podwalk.builder().cacheProgress(streams::progress);
    new NetworkFlags().applyTo(builder, streams.environment());
    onlyOrigins.forEach(builder::onlyOrigin);
    EngineFlags.given(requestTimeout, builder::requestTimeout);
    EngineFlags.given(cacheDirectory(), builder::cacheDirectory);
    login.applyTo(builder, streams);
    try (Podwalk engine = builder.build()) {
      runUntilInterrupted(engine.pod());
    }
    return Main.DONE;
  }

  /** After Ctrl-C, an upload gets a moment to remove the part that its server has kept. */
  private void runUntilInterrupted(Pod pod) throws IOException {
    Thread worker = Thread.currentThread();
    var ended = new CompletableFuture<Boolean>();
    Runnable interrupt =
        () -> {
          worker.interrupt();
          ended.completeOnTimeout(false, 3, TimeUnit.SECONDS).join();
        };
    try (var unused = new ShutdownHook(interrupt)) {
      run(pod);
    } catch (PodwalkException e) {
      if (!worker.isInterrupted()) {
        throw e;
      }
      // The process ends with the hook, before Main could say what was left behind.
      streams.say("podwalk: " + e.getMessage());
    } finally {
      ended.complete(true);
    }
  }

  /** A URL as it is given, or a path within the user's storage. */
  final URI resolve(Pod pod, String urlOrPath) {
    if (Urls.isHttp(urlOrPath)) {
      return Urls.toUri(urlOrPath);
    } else if (urlOrPath.contains("://") || login.webId().isEmpty()) {
      throw new IllegalArgumentException(
          "give an http or https URL, or log in and give a path in your storage, not '"
              + urlOrPath
              + "'");
    }
    return Urls.toUri(pod.storage() + urlOrPath.replaceFirst("^\\.?/+", ""));
  }
}
