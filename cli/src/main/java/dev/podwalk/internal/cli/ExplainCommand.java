package dev.podwalk.internal.cli;

import dev.podwalk.Event;
import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.text.Terminal;
import dev.podwalk.solid.Podwalk;
import dev.podwalk.solid.Query;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

final class ExplainCommand implements Command {
  private final Streams streams;
  private final Map<String, Event.LinkQueued> links = new HashMap<>();
  private final Map<String, String> outcomes = new HashMap<>();
  private final StringBuilder changes = new StringBuilder();
  private volatile String plan = "";

  private final QueryInput input = new QueryInput();
  private boolean analyze;
  private @Nullable String why;
  private final EngineFlags flags = EngineFlags.usingReplica();

  ExplainCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public void declare(CommandSyntax syntax) {
    syntax.description(
        "Prints a query's plan with estimates, from its seeds and their statistics.");
    syntax.footer(
        """
        Examples:
          podwalk explain -f posts.rq --analyze
          podwalk explain -f posts.rq --why https://pod.example/posts/1
        """);
    input.declare(syntax);
    syntax.flag(
        "--analyze", "Run the query, and add actual rows and each restart.", on -> analyze = on);
    syntax.option(
        "--why=URL",
        String.class,
        "Run the query, and show the links that led to this document.",
        value -> why = value);
    flags.declare(syntax);
  }

  @Override
  public Integer call() throws IOException {
    try (Podwalk engine = flags.builder(streams, false).build()) {
      Query query = input.prepare(engine, streams, flags.limits.querySize);
      if (!analyze && why == null) {
        streams.print(Terminal.safeLines(query.explain()));
        return Main.DONE;
      }
      int code =
          new Progress(streams, flags, input.stats)
              .run(
                  query.listener(this::note),
                  answer -> {
                    while (answer.hasNext()) {
                      answer.next();
                    }
                  });
      if (analyze) {
        streams.print(
            Terminal.safeLines(plan + "\n" + (changes.length() == 0 ? "No restarts." : changes)));
      }
      return why == null || printChain(Urls.identity(why)) ? code : Main.FAILED;
    }
  }

  private void note(Event event) {
    if (event instanceof Event.PlanReported report) {
      plan = report.text();
    } else if (event instanceof Event.PlanChanged change) {
      changes
          .append(change.restart() ? "Restart" : "Switch")
          .append(" at ")
          .append(change.elapsed().toMillis())
          .append(" ms: ")
          .append(change.reason())
          .append('\n');
    } else if (why != null) {
      if (event instanceof Event.LinkQueued link) {
        links.putIfAbsent(Urls.identity(link.url()), link);
      } else if (event instanceof Event.DocumentRead read) {
        outcomes.put(Urls.identity(read.url()), "read");
      } else if (event instanceof Event.DocumentFailed failed) {
        outcomes.put(Urls.identity(failed.url()), "failed: " + failed.cause());
      } else if (event instanceof Event.LinkSkipped skipped) {
        outcomes.put(Urls.identity(skipped.url()), "skipped: " + skipped.reason());
      }
    }
  }

  private boolean printChain(String url) throws IOException {
    if (!links.containsKey(url)) {
      streams.say(
          "podwalk: "
              + url
              + (outcomes.containsKey(url)
                  ? " was " + outcomes.get(url)
                  : " was not reached: no link that this query follows leads to it"));
      return false;
    }
    Deque<String> chain = new ArrayDeque<>();
    for (Event.LinkQueued link = links.remove(url);
        link != null;
        link = link.from() == null ? null : links.remove(Urls.identity(link.from()))) {
      chain.push(
          (link.from() == null ? link.rule() + ": " : "  by " + link.rule() + "\n") + link.url());
    }
    streams.print(
        Terminal.safeLines(
            String.join("\n", chain)
                + "  ("
                + outcomes.getOrDefault(url, "not fetched: not in demand, or the query ended first")
                + ")"));
    return true;
  }
}
