package dev.podwalk.internal.endpoint;

import dev.podwalk.InvalidQueryException;
import dev.podwalk.LoginException;
import dev.podwalk.PodwalkException;
import dev.podwalk.internal.serve.HttpServer;
import dev.podwalk.internal.text.Flags;
import dev.podwalk.internal.text.Terminal;
import dev.podwalk.internal.web.http.Web;
import dev.podwalk.solid.Podwalk;
import java.io.IOException;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.function.Supplier;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;

/** Routes requests, and keeps out those that a page in the user's browser could forge. */
public final class Endpoint extends Handler.Abstract {
  private static final Set<String> LOCAL_NAMES = Set.of("localhost", "127.0.0.1", "[::1]");

  /**
   * How the endpoint is set up.
   *
   * @param hosts the names, beside loopback's, by which it may be called
   * @param corsOrigins the origins whose pages may call it; {@code *} for all
   * @param examples queries by title, for the workbench
   * @param hasIndex whether there is a source index, which the Pareto planner needs
   * @param user gives the WebID that queries are run as, if any; it may have to log in
   */
  public record Setup(
      Set<String> hosts,
      Set<String> corsOrigins,
      int maxQueries,
      int maxWatches,
      int maxQueryLength,
      Map<String, String> examples,
      boolean hasIndex,
      Supplier<Optional<String>> user) {}

  private final Setup setup;
  private final RequestSlots queryPlaces;

  /** Apart from those of queries, since a watch keeps its place for as long as a page is open. */
  private final RequestSlots watchPlaces;

  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(Web.daemons("podwalk-disconnects"));
  private final SparqlRoute sparql;
  private final WalkRoute walk;
  private final Assets assets;

  public Endpoint(Podwalk engine, Setup setup) {
    this.setup = setup;
    this.queryPlaces =
        new RequestSlots(
            setup.maxQueries(),
            setup.maxQueries() + " queries are running already. Try again, or raise --max-queries");
    this.watchPlaces =
        new RequestSlots(
            setup.maxWatches(),
            setup.maxWatches() + " watches are open already. Close one, or raise --max-watches");
    this.sparql = new SparqlRoute(engine, timer);
    this.walk = new WalkRoute(engine, timer);
    this.assets = new Assets(setup);
  }

  @Override
  public boolean handle(Request request, Response response, Callback done) {
    response.getHeaders().put("X-Content-Type-Options", "nosniff");
    try {
      route(request, response, done);
    } catch (IOException e) {
      done.failed(e);
    } catch (Refusal | PodwalkException | IllegalArgumentException e) {
      if (response.isCommitted()) {
        done.failed(e);
      } else {
        int status = statusOf(e);
        if (status == 401) {
          // HTTP requires a challenge. This is none that a browser knows, so it asks for no
          // password.
          response.getHeaders().put(HttpHeader.WWW_AUTHENTICATE, "Podwalk-Login");
        }
        HttpServer.sendText(request, response, done, status, Terminal.safe(Flags.messageOf(e)));
      }
    }
    return true;
  }

  private static int statusOf(RuntimeException failure) {
    if (failure instanceof Refusal refusal) {
      return refusal.status;
    } else if (failure instanceof LoginException login && login.status().orElse(401) < 500) {
      return 401;
    }
    return failure instanceof InvalidQueryException || failure instanceof IllegalArgumentException
        ? 400
        : 500;
  }

  private void route(Request request, Response response, Callback done) throws IOException {
    String path = request.getHttpURI().getPath();
    String method = request.getMethod();
    boolean runsQueries = path.equals("/sparql") || path.equals("/walk");
    checkCaller(request, response, runsQueries);
    if (!Set.of("GET", "HEAD", "POST").contains(method)
        || (method.equals("POST") && !runsQueries)) {
      response
          .getHeaders()
          .put(HttpHeader.ALLOW, runsQueries ? "GET, HEAD, POST, OPTIONS" : "GET, HEAD");
      HttpServer.sendText(
          request, response, done, method.equals("OPTIONS") ? 200 : 405, "Use GET or POST.");
    } else if (!runsQueries) {
      assets.send(path, request, response, done);
    } else {
      var parameters = new Parameters(request, setup.maxQueryLength());
      if (parameters.isEmpty() && !method.equals("POST") && path.equals("/sparql")) {
        SparqlRoute.describeService(request, response, done);
      } else {
        answer(path, parameters, request, response);
        // The response ends only after its place is freed, so that the client can take it again.
        done.succeeded();
      }
    }
  }

  private void answer(String path, Parameters parameters, Request request, Response response)
      throws IOException {
    boolean watches =
        path.equals("/sparql") ? EventStream.isAskedFor(request) : WalkRoute.isLive(parameters);
    RequestSlots places = watches ? watchPlaces : queryPlaces;
    places.take(response);
    try {
      if (path.equals("/sparql")) {
        sparql.answer(parameters, request, response);
      } else {
        walk.answer(parameters, request, response);
      }
    } finally {
      places.free();
    }
  }

  /**
   * Refuses unknown host names and pages of other origins. They could otherwise use the endpoint's
   * login, and reach private addresses through it.
   */
  private void checkCaller(Request request, Response response, boolean runsQueries) {
    String host = Request.getServerName(request).toLowerCase(Locale.ROOT);
    if (!LOCAL_NAMES.contains(host) && !setup.hosts().contains(host)) {
      throw new Refusal(
          403, "this endpoint is not called " + host + ". Start it with --allow-host " + host);
    }
    String origin = request.getHeaders().get(HttpHeader.ORIGIN);
    if (origin != null
        && (setup.corsOrigins().contains(origin) || setup.corsOrigins().contains("*"))) {
      response
          .getHeaders()
          .put("Access-Control-Allow-Origin", origin)
          .put("Access-Control-Allow-Headers", "Accept, Content-Type")
          .put("Access-Control-Allow-Methods", "GET, POST")
          .add(HttpHeader.VARY, "Origin");
      return;
    }
    String site = Objects.requireNonNullElse(request.getHeaders().get("Sec-Fetch-Site"), "none");
    boolean foreign =
        origin == null
            ? runsQueries && site.endsWith("-site")
            : !origin
                .replaceFirst("^https?://", "")
                .equalsIgnoreCase(request.getHeaders().get(HttpHeader.HOST));
    if (foreign) {
      throw new Refusal(
          403, "pages of other origins may not call this endpoint. Start it with --cors ORIGIN");
    }
  }

  @Override
  protected void doStop() throws Exception {
    timer.shutdownNow();
    super.doStop();
  }
}
