package dev.podwalk.internal.bench;

import static java.util.Objects.requireNonNull;

import dev.podwalk.Event;
import dev.podwalk.Results;
import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.web.http.Web;
import dev.podwalk.internal.web.parse.Syntax;
import dev.podwalk.solid.Podwalk;
import dev.podwalk.solid.Query;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.rio.RDFFormat;
import org.eclipse.rdf4j.rio.RDFParser;
import org.eclipse.rdf4j.rio.Rio;
import org.eclipse.rdf4j.rio.helpers.AbstractRDFHandler;
import org.eclipse.rdf4j.rio.helpers.BasicParserSettings;

/**
 * A yardstick for a traversal: 16 threads that fetch and parse, with Java's client and Rio, the
 * documents which the engine asks for, knowing them beforehand and doing nothing with them.
 */
public final class BareFetchContender implements Contender {
  static final String NAME = "bare-fetch";
  private static final int THREADS = 16;

  private final Podwalk lookahead;
  private final HttpClient client = HttpClient.newBuilder().executor(Runnable::run).build();
  private final ExecutorService threads =
      Executors.newFixedThreadPool(THREADS, Web.daemons("podwalk-bare-fetch"));
  private final ThreadLocal<Map<RDFFormat, RDFParser>> parsers =
      ThreadLocal.withInitial(HashMap::new);
  private final Map<String, List<String>> urls = new HashMap<>();

  /** {@code lookahead} runs each query once, to learn its documents. */
  public BareFetchContender(Podwalk lookahead) {
    this.lookahead = lookahead;
  }

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public String definition() {
    return THREADS + " threads";
  }

  @Override
  public boolean answers() {
    return false;
  }

  @Override
  public void prepare(Workload query) {
    urls.computeIfAbsent(
        query.name(),
        name -> {
          List<String> found = new ArrayList<>();
          Query scouting =
              lookahead
                  .query(query.text())
                  .listener(
                      event -> {
                        if (event instanceof Event.DocumentRead read) {
                          found.add(read.url());
                        } else if (event instanceof Event.DocumentFailed failed) {
                          found.add(failed.url());
                        }
                      });
          try (Results<?> results = EngineContender.start(scouting)) {
            results.forEach(unused -> {});
          }
          return found;
        });
  }

  @Override
  public Ending run(Workload query, Consumer<Map<String, Value>> rows) throws InterruptedException {
    Queue<String> queue = new ConcurrentLinkedQueue<>(requireNonNull(urls.get(query.name())));
    int requests = queue.size();
    Callable<Long> loop =
        () -> {
          long bytes = 0;
          for (String url = queue.poll(); url != null; url = queue.poll()) {
            bytes += fetchAndParse(url);
          }
          return bytes;
        };
    try {
      long bytes = 0;
      for (Future<Long> thread :
          threads.invokeAll(Collections.nCopies(Math.min(THREADS, requests), loop))) {
        bytes += thread.get();
      }
      return new Ending("ok", "", requests, bytes, 0);
    } catch (ExecutionException e) {
      return Ending.of("error", String.valueOf(e.getCause()));
    }
  }

  private long fetchAndParse(String url) throws IOException, InterruptedException {
    // Over plain HTTP the client would ask for an upgrade with each request.
    HttpClient.Version version =
        url.startsWith("https:") ? HttpClient.Version.HTTP_2 : HttpClient.Version.HTTP_1_1;
    HttpResponse<byte[]> response =
        client.send(
            HttpRequest.newBuilder(Urls.toUri(url))
                .version(version)
                .header("Accept", Syntax.ACCEPT)
                .build(),
            HttpResponse.BodyHandlers.ofByteArray());
    Optional<RDFFormat> format =
        response.headers().firstValue("Content-Type").flatMap(Rio::getParserFormatForMIMEType);
    if (response.statusCode() == 200 && format.isPresent()) {
      parsers
          .get()
          .computeIfAbsent(
              format.get(),
              key ->
                  Rio.createParser(key)
                      .set(BasicParserSettings.VERIFY_URI_SYNTAX, false)
                      .setRDFHandler(new AbstractRDFHandler() {}))
          .parse(new ByteArrayInputStream(response.body()), url);
    }
    return response.body().length;
  }

  @Override
  public void close() {
    threads.shutdownNow();
    lookahead.close();
  }
}
