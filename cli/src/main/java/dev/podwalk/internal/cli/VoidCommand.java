package dev.podwalk.internal.cli;

import dev.podwalk.Event;
import dev.podwalk.Report;
import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.voidgen.Description;
import dev.podwalk.internal.voidgen.FolderDescriber;
import dev.podwalk.internal.voidgen.LivePod;
import dev.podwalk.internal.voidgen.PodFolder;
import dev.podwalk.solid.Podwalk;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;

final class VoidCommand implements Command, FolderDescriber.Progress {
  private final Streams streams;
  private int problems;
  private int lastTenth;

  private String target = "";
  private String base = "http://localhost:3000/";
  private final EngineFlags flags = new EngineFlags();

  VoidCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public void declare(CommandSyntax syntax) {
    syntax.description(
        "Describes each pod of a folder in VoID, in its root's .meta, or a live pod on standard output.",
        "With --source-index, writes an index of the folder's documents instead.");
    syntax.footer(
        """
        Examples:
          podwalk void pods --base https://pods.example/
          podwalk void pods --base https://pods.example/ --source-index index.ttl
          podwalk void https://pod.example/ > description.nt
        """);
    syntax.argument(
        "DIR|URL",
        String.class,
        "A folder as 'podwalk serve' takes it, or a pod's root.",
        value -> target = value);
    syntax.option(
        "--base=URL",
        String.class,
        "Where the folder is served (http://localhost:3000/).",
        value -> base = value);
    flags.declare(syntax);
  }

  @Override
  public Integer call() throws IOException {
    Path index = flags.planning.sourceIndex;
    if (!Urls.isHttp(base)) {
      throw new IllegalArgumentException("--base must be an http or https URL, not " + base);
    } else if (Urls.isHttp(target) && index != null) {
      throw new IllegalArgumentException("a source index is made from a folder, not from a URL");
    } else if (Urls.isHttp(target)) {
      return describeLive(target.endsWith("/") ? target : target + "/");
    }
    var describer = new FolderDescriber(new PodFolder(Path.of(target)), base, this);
    String done =
        index == null
            ? "Described " + describer.describePods() + " pods"
            : "Indexed " + describer.writeIndex(index) + " documents in " + index;
    streams.say(done + (problems == 0 ? "" : "; " + problems + " files could not be read"));
    return problems == 0 ? Main.DONE : Main.FAILED;
  }

  private int describeLive(String url) throws IOException {
    var description = new Description(url);
    var read = new AtomicInteger();
    Podwalk.Builder builder =
        flags
            .builder(streams, false)
            .listener(
                event -> {
                  if (event instanceof Event.DocumentRead) {
                    streams.status(read.incrementAndGet() + " documents");
                  }
                });
    try (Podwalk engine = builder.build()) {
      Report report = LivePod.walk(engine, url, description);
      streams.print(description.text());
      streams.say(
          "Described "
              + url
              + Summaries.ofQuery(report).replaceFirst("^\\d+ rows?", "")
              + flags.login.remark());
      return report.complete() ? Main.DONE : Main.CUT_SHORT;
    }
  }

  @Override
  public void done(int count, int total, String unit) {
    int tenth = (int) (10L * count / total);
    if (streams.interactive() && (total < 2_000 || count % 100 == 0)) {
      streams.status(count + " of " + total + " " + unit);
    } else if (!streams.interactive() && tenth > lastTenth) {
      streams.say(count + " of " + total + " " + unit);
    }
    lastTenth = tenth;
  }

  @Override
  public void problem(String message) {
    problems++;
    streams.say("podwalk: " + message);
  }
}
