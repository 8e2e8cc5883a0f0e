package dev.podwalk.internal.endpoint;

import dev.podwalk.Change;
import dev.podwalk.Follow;
import dev.podwalk.Planner;
import dev.podwalk.PodwalkException;
import dev.podwalk.QueryForm;
import dev.podwalk.Watch;
import dev.podwalk.internal.base.url.SeedLines;
import dev.podwalk.internal.results.Answer;
import dev.podwalk.internal.text.Flags;
import dev.podwalk.internal.text.Units;
import dev.podwalk.solid.Podwalk;
import dev.podwalk.solid.Query;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.ScheduledExecutorService;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.impl.BooleanLiteral;
import org.jspecify.annotations.Nullable;

/** Checks, runs or watches a query for the workbench, and streams all that happens. Not API. */
record WalkRoute(Podwalk engine, ScheduledExecutorService timer) {
  static boolean isLive(Parameters parameters) {
    return parameters.optional("live").isPresent();
  }

  void answer(Parameters parameters, Request request, Response response) throws IOException {
    Query query = configured(parameters);
    // Parsed before anything is sent, so that a bad query is a plain 400.
    query.form();
    if (parameters.optional("check").isPresent()) {
      return;
    }
    response.getHeaders().put(HttpHeader.CONTENT_TYPE, "application/x-ndjson");
    var lines = new WalkLines(SparqlRoute.bodyOf(response));
    query.listener(lines).linkExtractor((document, follow) -> lines.vocabularyOf(document));
    try {
      if (isLive(parameters)) {
        watch(query, lines, request);
      } else {
        run(query, lines, request);
      }
    } catch (UncheckedIOException e) {
      throw new IOException(e);
    }
    lines.flush();
  }

  private void run(Query query, WalkLines lines, Request request) {
    try (var answer = new Answer(query);
        var unused = new DisconnectDetector(request, timer, answer::close)) {
      try {
        lines.write("columns", answer.columns());
        while (answer.hasNext()) {
          lines.write("row", answer.next());
        }
      } catch (PodwalkException e) {
        lines.write("error", Flags.messageOf(e));
      }
      lines.write("end", answer.report());
    }
  }

  private void watch(Query query, WalkLines lines, Request request) throws IOException {
    List<String> columns = Answer.columnsOf(query);
    try (Watch watch = query.watch();
        var unused = new DisconnectDetector(request, timer, watch::close)) {
      lines.write("columns", columns);
      for (Change change : watch) {
        List<List<@Nullable Value>> rows =
            query.form() == QueryForm.ASK
                ? List.of(List.of(BooleanLiteral.valueOf(!change.rows().isEmpty())))
                : change.rows().stream()
                    .map(row -> columns.stream().map(row::getValue).toList())
                    .toList();
        lines.write("answer", rows, change.settled() ? change.report() : null, change.outages());
        lines.flush();
      }
    } catch (PodwalkException e) {
      lines.write("error", Flags.messageOf(e));
    }
  }

  private Query configured(Parameters parameters) {
    Query query = engine.query(parameters.query());
    parameters
        .optional("seeds")
        .ifPresent(seeds -> SeedLines.in(List.of(seeds.split("\\s+", -1))).forEach(query::seed));
    parameters
        .optional("follow")
        .ifPresent(mode -> query.follow(Follow.valueOf(mode.toUpperCase(Locale.ROOT))));
    parameters
        .optional("planner")
        .ifPresent(planner -> query.planner(Planner.valueOf(planner.toUpperCase(Locale.ROOT))));
    parameters
        .optional("latency")
        .ifPresent(millis -> query.latency(Units.duration(millis + "ms")));
    parameters.optional("rate").ifPresent(rate -> query.rateLimit(Units.perSecond(rate)));
    parameters.optional("budget").ifPresent(budget -> query.maxDocuments(Long.parseLong(budget)));
    return query;
  }
}
