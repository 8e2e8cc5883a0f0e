package dev.podwalk.solid;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Makes documents with odd names and awkward literals, and updates of them. Each triple is about a
 * thing in its own document, so an update means the same with and without GRAPH.
 */
final class RandomUpdates {
  /** One update, as Podwalk gets it, and with every graph named for the reference. */
  record Text(String given, String withGraphs) {}

  static final String PREFIXES =
      "PREFIX : <http://example.org/terms#> PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>\n";

  private static final List<String> NAMES =
      List.of("plain.ttl", "café", "th%C3%A9.ttl", "09:30.ttl", "a%20b", "a@b,c+d", "v1.2(x).ttl");
  private static final List<String> ORDINARY =
      List.of("\"milk\"", "\"tea\"", "1", "42", "\"lait\"@fr");
  private static final List<String> AWKWARD =
      List.of(
          "\"say \\\"hi\\\" and 'bye'\"",
          "\"ends in a quote\\\"\"",
          "\"two\\nlines\\r\\n\\tand a tab\"",
          "\"back\\\\slash\\\\n\\\\\"",
          "\"a } . ; # <b> ?c\"",
          "\"\"",
          "\"naïve 日本語\"",
          "\"😀 𝒳\"",
          "\"colour\"@en-GB",
          "123456789012345678901234567890",
          "007",
          "-5",
          "1.50",
          "0.1234567890123456789012345",
          "1.0e0",
          "\"1E400\"^^xsd:double",
          "\"NaN\"^^xsd:double",
          "true",
          "false",
          "\"1\"^^xsd:boolean",
          "\"0\"^^xsd:boolean",
          "\"2024-02-29T09:30:00.000+01:00\"^^xsd:dateTime",
          "\"x\"^^:custom");

  /** The last one does not exist at first. */
  final List<String> documents;

  private final Random random;

  /** Triples without blank nodes that some document has had, for DELETE DATA to aim at. */
  private final List<String> written = new ArrayList<>();

  RandomUpdates(long seed, String container) {
    random = new Random(1_000_003L * seed);
    List<String> names = new ArrayList<>(NAMES);
    Collections.shuffle(names, random);
    documents = names.stream().limit(3).map(name -> container + name).toList();
  }

  /** Half of the documents have relative IRIs. */
  String turtle(String document) {
    String triples = some(5, () -> triple(document));
    return "@prefix : <http://example.org/terms#> . @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .\n"
        + (random.nextBoolean() ? triples : triples.replace("<" + document + "#", "<#"));
  }

  Text update() {
    List<String> given = new ArrayList<>();
    List<String> withGraphs = new ArrayList<>();
    for (int left = 1 + random.nextInt(2); left > 0; left--) {
      String document = oneOf(documents);
      String operation = operation(document);
      String named = operation.replace("«", "GRAPH <" + document + "> { ").replace("»", " }");
      withGraphs.add(named);
      given.add(random.nextBoolean() ? named : operation.replaceAll("[«»]", ""));
    }
    return new Text(
        PREFIXES + String.join(" ;\n", given), PREFIXES + String.join(" ;\n", withGraphs));
  }

  /** Guillemets stand around what belongs to the document. */
  private String operation(String document) {
    String property = thing(document) + " " + predicate();
    String match = "«" + property + " ?o»";
    return switch (random.nextInt(8)) {
      case 0 -> "DELETE DATA { «" + some(2, () -> known(document)) + "» }";
      case 1 -> "DELETE WHERE { " + match + " }";
      case 2 ->
          "DELETE { %s } INSERT { «%s %s» } WHERE { OPTIONAL { %s } }"
              .formatted(match, property, literal(), match);
      case 3 ->
          "DELETE { %s } INSERT { «%s :moved ?o» } WHERE { %s }"
              .formatted(match, thing(document), match);
      case 4 -> "INSERT { «%s :copy [ :of ?o ]» } WHERE { %s }".formatted(thing(document), match);
      case 5 ->
          "DELETE { «?node :p ?o» } INSERT { «?node :p %s» } WHERE { «%s ?node . ?node :p ?o» FILTER isBlank(?node) }"
              .formatted(literal(), property);
      default -> "INSERT DATA { «" + some(3, () -> triple(document)) + "» }";
    };
  }

  private String triple(String document) {
    String start = thing(document) + " " + predicate() + " ";
    int kind = random.nextInt(10);
    if (kind < 2) {
      return start + "[ :p " + literal() + " ] .";
    } else if (kind == 2) {
      return start + "( " + some(3, this::literal) + " ) .";
    }
    String triple = start + (kind == 3 ? thing(oneOf(documents)) : literal()) + " .";
    written.add(triple);
    return triple;
  }

  private String known(String document) {
    List<String> own =
        written.stream().filter(each -> each.startsWith("<" + document + "#")).toList();
    return own.isEmpty() ? thing(document) + " :p 1 ." : oneOf(own);
  }

  private String thing(String document) {
    return "<" + document + oneOf(List.of("#it>", "#it>", "#other>"));
  }

  private String predicate() {
    return oneOf(List.of(":p", ":q"));
  }

  private String literal() {
    return oneOf(random.nextBoolean() ? ORDINARY : AWKWARD);
  }

  private String oneOf(List<String> options) {
    return options.get(random.nextInt(options.size()));
  }

  private String some(int most, Supplier<String> part) {
    return Stream.generate(part).limit(1L + random.nextInt(most)).collect(Collectors.joining(" "));
  }
}
