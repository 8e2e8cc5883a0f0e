package dev.podwalk.internal.cli;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.gen.ECKeyGenerator;
import dev.podwalk.solid.internal.login.LoginFile;
import dev.podwalk.solid.internal.login.SavedLogin;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;

/**
 * Does once what commands usually do, so that the launcher can put the classes that this loads into
 * Java's class-data archive. It works in the given empty folder and on loopback only.
 */
public final class TrainingRun {
  private static final String TURTLE =
      """
      @prefix foaf: <http://xmlns.com/foaf/0.1/> .
      @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
      <#ann> a foaf:Person ; foaf:name "Ann"@en ; foaf:age 40 ; foaf:knows <#bob>, [ foaf:name "Cy" ] .
      <#bob> foaf:name "Bob" ; foaf:age 9.5 ; foaf:birthday "2020-01-01T00:00:00Z"^^xsd:dateTime .
      """;

  private static final Map<String, String> OTHER_DOCUMENTS =
      Map.of(
          "a.nt", "<urn:a> <urn:b> \"c\" .",
          "a.jsonld", "{\"@context\": {\"b\": \"urn:b\"}, \"@id\": \"urn:a\", \"b\": \"c\"}",
          "a.rdf",
              "<RDF xmlns='http://www.w3.org/1999/02/22-rdf-syntax-ns#'><Bag><li>c</li></Bag></RDF>");

  /** An origin that no document links to, so that no link is fetched. */
  private static final String NO_SERVER = "--only-origin=http://localhost:1";

  private static final String ALL = "SELECT * { ?s ?p ?o }";
  private static final String GRAPH = "CONSTRUCT WHERE { ?s ?p ?o }";

  private static final List<String> QUERIES =
      List.of(
          "ASK { ?s foaf:knows+ [ a ?type ] }",
          "SELECT DISTINCT ?n { ?s foaf:knows/foaf:name ?n OPTIONAL { ?s foaf:age ?a FILTER(?a > 9) } } ORDER BY DESC(?n) LIMIT 5",
          "SELECT ?p (COUNT(*) AS ?n) (SUM(?o) AS ?sum) (MAX(?o) AS ?max) { ?s ?p ?o } GROUP BY ?p HAVING (COUNT(*) > 0) ORDER BY ?n",
          "SELECT * { { ?s foaf:name ?n } UNION { ?s foaf:nick ?n } BIND(LCASE(STR(?n)) AS ?l) FILTER(REGEX(?l, 'b') || CONTAINS(?l, 'a') && LANG(?n) = 'en') }",
          "SELECT * { VALUES ?p { foaf:name } GRAPH ?g { ?s ?p ?o } MINUS { ?s foaf:age 1 } FILTER NOT EXISTS { ?o ?p ?s } }",
          "SELECT * { ?s foaf:birthday ?d FILTER(?d < NOW() && YEAR(?d) + 1 > 2000) }",
          "DESCRIBE ?s { ?s a foaf:Person }");

  private TrainingRun() {}

  public static void main(String[] arguments)
      throws IOException, GeneralSecurityException, JOSEException {
    Path folder = Path.of(arguments[0]);
    String card = Files.writeString(folder.resolve("card.ttl"), TURTLE).toString();
    String stats = folder.resolve("stats.json").toString();
    String cache = folder.resolve("cache").toString();

    Preloader.start();
    run("--version");
    for (String query : QUERIES) {
      query(card, "-q", query);
    }
    String queryFile = Files.writeString(folder.resolve("all.rq"), ALL).toString();
    for (String format : List.of("table", "json", "xml", "csv", "tsv")) {
      query(card, "-f", queryFile, "-t", format);
    }
    for (String format : List.of("turtle", "ntriples", "jsonld")) {
      query(card, GRAPH, "-t", format);
    }
    for (Map.Entry<String, String> document : OTHER_DOCUMENTS.entrySet()) {
      Path file = Files.writeString(folder.resolve(document.getKey()), document.getValue());
      query(file.toString(), ALL);
    }
    query(card, ALL, "--follow", "none", "--timeout", "60s", "--stats", stats);
    query(card, ALL, "--offline", "--cache-dir", cache);
    run("explain", card, "-q", QUERIES.get(1), NO_SERVER);
    run("demo", "--pods", "3", "--follow", "guided", "--cache-dir", cache);
    query(card, ALL, "--cache-dir", cache);
    run(withSession(folder), "query", card, ALL, NO_SERVER, "--offline", "--cache-dir", cache);
    run("cache", "info", "--cache-dir", cache);
    run("query", "--help");
    beginTlsHandshake();
    System.exit(Main.DONE);
  }

  private static void query(String... arguments) {
    run(Stream.concat(Stream.of("query", NO_SERVER), Stream.of(arguments)).toArray(String[]::new));
  }

  /** Without the environment, so that the user's login, cache and proxies are left alone. */
  private static void run(String... arguments) {
    run(Map.of(), arguments);
  }

  private static void run(Map<String, String> environment, String... arguments) {
    Streams process = Streams.ofProcess();
    Main.run(
        new Streams(
            process.in(),
            process.out(),
            process.err(),
            false,
            null,
            process.isOutClosed(),
            environment),
        arguments);
  }

  /** Saves a made-up login, and returns the environment in which commands find it. */
  private static Map<String, String> withSession(Path folder) throws IOException, JOSEException {
    String session =
        """
        {"version": 1, "issuer": "https://id.invalid/", "clientId": "none", "key": %s,
         "webId": "https://id.invalid/card#me", "accessToken": "none", "bound": true,
         "renewAt": "2100-01-01T00:00:00Z"}
        """
            .formatted(new ECKeyGenerator(Curve.P_256).generate().toJSONString());
    new LoginFile(folder.resolve("podwalk/session.json"))
        .write(SavedLogin.parse(session, "the sample"));
    return Map.of("XDG_CONFIG_HOME", folder.toAbsolutePath().toString());
  }

  /** Reads the trusted certificates and writes a client's first message, to no server. */
  private static void beginTlsHandshake() throws IOException, GeneralSecurityException {
    SSLEngine client = SSLContext.getDefault().createSSLEngine("localhost", 443);
    client.setUseClientMode(true);
    client.wrap(
        ByteBuffer.allocate(0), ByteBuffer.allocate(client.getSession().getPacketBufferSize()));
  }
}
