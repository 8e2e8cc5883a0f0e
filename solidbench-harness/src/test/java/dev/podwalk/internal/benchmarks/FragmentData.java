package dev.podwalk.internal.benchmarks;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.jena.query.ResultSet;
import org.apache.jena.query.ResultSetFormatter;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.exec.QueryExec;
import org.eclipse.rdf4j.model.vocabulary.XSD;

/**
 * Writes a million skewed triples about invented films, nine queries, and Jena's answers to them.
 */
public final class FragmentData {
  private static final String NAMESPACE = "http://films.example/";
  private static final Map<String, String> QUERIES =
      Map.of(
          "star-1", "?f :studio :studio40 ; :award ?award ; :title ?title",
          "star-2", "?f :genre :genre20 ; :year 1990 ; :sequelOf ?first ; :studio ?studio",
          "star-3", "?p :bornIn :city3 ; :prize ?prize ; :spouse ?spouse ; :name ?name",
          "path-1", "?c :country :country30 . ?p :bornIn ?c . ?p :prize ?prize",
          "path-2", "?f :award :award5 . ?f :director ?p . ?p :spouse ?s . ?s :bornIn ?c",
          "path-3",
              "?s :label 'Studio 7' . ?f :studio ?s . ?f :sequelOf ?first . ?first :award ?award",
          "snowflake-1",
              "?f :award :award9 ; :director ?p ; :title ?title . ?p :prize ?prize ; :bornIn ?c . ?c :country ?country",
          "snowflake-2",
              "?f :studio :studio12 ; :actor ?a ; :award ?award . ?a :bornIn ?c ; :spouse ?s . ?c :label ?city",
          "snowflake-3",
              "?c :country :country12 ; :label ?city . ?p :bornIn ?c ; :prize ?prize . ?f :director ?p ; :sequelOf ?first");
  private static final int FILMS = 100_000;
  private static final int PEOPLE = 100_000;

  private final Random random = new Random(1);
  private final PrintWriter out;

  private FragmentData(PrintWriter out) {
    this.out = out;
  }

  public static void main(String[] arguments) throws IOException {
    Path folder = Files.createDirectories(Path.of(arguments[1]));
    try (var out = new PrintWriter(Files.newBufferedWriter(folder.resolve("data.nt")))) {
      new FragmentData(out).write();
    }
    DatasetGraph data = RDFParser.source(folder.resolve("data.nt")).toDatasetGraph();
    for (Map.Entry<String, String> query : QUERIES.entrySet()) {
      String text = "PREFIX : <" + NAMESPACE + ">\nSELECT * { " + query.getValue() + " }\n";
      Files.writeString(folder.resolve(query.getKey() + ".rq"), text);
      try (OutputStream answer = Files.newOutputStream(folder.resolve(query.getKey() + ".srj"))) {
        ResultSetFormatter.outputAsJSON(
            answer, ResultSet.adapt(QueryExec.dataset(data).query(text).select()));
      }
    }
  }

  private void write() {
    for (int film = 0; film < FILMS; film++) {
      String subject = "film" + film;
      literal(subject, "title", "\"Film " + film + "\"");
      literal(subject, "year", "\"" + (1950 + random.nextInt(70)) + "\"^^<" + XSD.INTEGER + ">");
      link(subject, "genre", "genre", 40, 1);
      link(subject, "studio", "studio", 300, 1);
      link(subject, "director", "person", PEOPLE, 1);
      IntStream.range(0, 3).forEach(role -> link(subject, "actor", "person", PEOPLE, 1));
      link(subject, "award", "award", 20, 0.03);
      link(subject, "sequelOf", "film", FILMS, 0.04);
    }
    for (int person = 0; person < PEOPLE; person++) {
      literal("person" + person, "name", "\"Person " + person + "\"");
      link("person" + person, "bornIn", "city", 2_000, 1);
      link("person" + person, "spouse", "person", PEOPLE, 0.05);
      link("person" + person, "prize", "award", 20, 0.02);
    }
    for (int city = 0; city < 2_000; city++) {
      literal("city" + city, "label", "\"City " + city + "\"");
      link("city" + city, "country", "country", 100, 1);
    }
    IntStream.range(0, 300)
        .forEach(studio -> literal("studio" + studio, "label", "\"Studio " + studio + "\""));
  }

  /** Low numbers are the popular ones. */
  private void link(String subject, String predicate, String kind, int count, double chance) {
    if (random.nextDouble() < chance) {
      literal(
          subject,
          predicate,
          "<" + NAMESPACE + kind + (int) (count * Math.pow(random.nextDouble(), 2)) + ">");
    }
  }

  private void literal(String subject, String predicate, String object) {
    out.println("<" + NAMESPACE + subject + "> <" + NAMESPACE + predicate + "> " + object + " .");
  }
}
