package dev.podwalk.testing;

import org.apache.jena.fuseki.main.FusekiServer;
import org.apache.jena.sparql.core.DatasetGraph;

/** A real SPARQL endpoint on loopback. */
public final class Fuseki implements AutoCloseable {
  private final FusekiServer server;

  public Fuseki(DatasetGraph data) {
    server = FusekiServer.create().loopback(true).port(0).add("/data", data, false).build().start();
  }

  public String url() {
    return "http://localhost:" + server.getHttpPort() + "/data/sparql";
  }

  @Override
  public void close() {
    server.stop();
  }
}
