package dev.podwalk.testing;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** Random documents and queries over one small vocabulary, so that most queries have rows. */
public final class RandomSparql {
  private static final int DOCUMENTS = 5;
  private static final List<String> LITERALS = List.of("1", "01", "1.0", "2", "'a'", "'a'@en");

  private static final List<String> DIRECTED = List.of("'a'@en--ltr", "'a'@en--rtl");

  private final Random random;
  private final String base;
  private final boolean usesGraphs;
  private boolean usesRdf12;
  private int fresh;

  /**
   * Without {@code usesGraphs} there is no GRAPH and no blank node, which fragments cannot carry.
   */
  public RandomSparql(long seed, String base, boolean usesGraphs) {
    this.random = new Random(seed);
    this.base = base;
    this.usesGraphs = usesGraphs;
  }

  /** Adds triple terms, reifiers, annotations and base directions, and the functions on them. */
  public RandomSparql withRdf12() {
    usesRdf12 = true;
    return this;
  }

  /** Turtle by path. Some triples stand in several documents. */
  public Map<String, String> documents() {
    Map<String, String> documents = new LinkedHashMap<>();
    List<String> earlier = new ArrayList<>();
    for (int document = 0; document < DOCUMENTS; document++) {
      var turtle = new StringBuilder();
      for (int count = 2 + random.nextInt(5); count > 0; count--) {
        String subject = chance(0.6) ? node(document) : usesGraphs && chance(0.3) ? "_:b" : node();
        String object = chance(0.65) ? node() : usesGraphs && chance(0.25) ? "_:b" : pick(LITERALS);
        earlier.add(
            !earlier.isEmpty() && chance(0.15)
                ? pick(earlier)
                : subject + " " + predicate() + " " + object + " .\n");
        turtle.append(earlier.get(earlier.size() - 1));
      }
      for (int count = usesRdf12 ? 1 + random.nextInt(3) : 0; count > 0; count--) {
        turtle.append(statementAboutStatement());
      }
      documents.put("/d" + document, turtle.toString());
    }
    return documents;
  }

  private String statementAboutStatement() {
    String said = predicate() + " " + node();
    return switch (random.nextInt(5)) {
      case 0 ->
          node() + " " + predicate() + " " + node() + " ~ " + node() + " {| " + said + " |} .\n";
      case 1 ->
          "<< "
              + groundParts()
              + (usesGraphs && chance(0.5) ? "" : " ~ " + node())
              + " >> "
              + said
              + " .\n";
      case 2 -> node() + " " + predicate() + " " + pick(DIRECTED) + " .\n";
      case 3 ->
          node()
              + " "
              + predicate()
              + " <<( "
              + (usesGraphs && chance(0.4) ? "_:b" : node())
              + " "
              + predicate()
              + " <<( "
              + groundParts()
              + " )>> )>> .\n";
      default -> node() + " " + predicate() + " <<( " + groundParts() + " )>> .\n";
    };
  }

  private String groundParts() {
    return node()
        + " "
        + predicate()
        + " "
        + (chance(0.7) ? node() : pick(chance(0.8) ? LITERALS : DIRECTED));
  }

  private String openParts(boolean nests) {
    String object =
        nests && chance(0.15)
            ? "<<( " + openParts(false) + " )>>"
            : chance(0.85) ? partVariable() : chance(0.5) ? "[]" : node();
    return (chance(0.8) ? partVariable() : node())
        + " "
        + (chance(0.3) ? "?p" : predicate())
        + " "
        + object;
  }

  /** Often one that nothing else has, so that more patterns have rows. */
  private String partVariable() {
    return chance(0.5) ? variable() : "?v" + fresh++;
  }

  private String patternWithTripleTerm() {
    String said = predicate() + " " + variable();
    return switch (random.nextInt(5)) {
      case 0 -> openParts(false) + " {| " + said + " |} .";
      case 1 ->
          "<< " + openParts(true) + (chance(0.5) ? "" : " ~ " + variable()) + " >> " + said + " .";
      case 2 ->
          variable()
              + " ?p "
              + (chance(0.5) ? "<<( " + groundParts() + " )>>" : pick(DIRECTED))
              + " .";
      default ->
          variable()
              + " "
              + (chance(0.5) ? "?v" + fresh++ : predicate())
              + " <<( "
              + openParts(true)
              + " )>> .";
    };
  }

  /** A step from one variable to another through a triple term. */
  private String stepThroughTripleTerm(String from, String to) {
    return switch (random.nextInt(4)) {
      case 0 -> from + " " + predicate() + " [] {| " + predicate() + " " + to + " |}";
      case 1 -> "<< " + from + " " + predicate() + " " + to + " >> " + predicate() + " []";
      case 2 -> from + " " + predicate() + " <<( " + to + " " + predicate() + " [] )>>";
      default -> from + " " + predicate() + " <<( [] " + predicate() + " " + to + " )>>";
    };
  }

  public String query() {
    return chance(0.3) ? select(2) : "SELECT * " + group(2, false);
  }

  /** A query that starts from an IRI, as most that guided traversal meets do. */
  public String anchoredQuery() {
    var text =
        new StringBuilder(
            "SELECT * { "
                + (chance(0.7)
                    ? node() + " " + path(1) + " ?a . "
                    : "?a " + predicate() + " " + node() + " . "));
    List<String> bound = new ArrayList<>(List.of("?a"));
    for (int count = random.nextInt(4); count > 0; count--) {
      String known = pick(bound);
      String next = "?v" + fresh++;
      String step =
          usesRdf12 && chance(0.5)
              ? stepThroughTripleTerm(known, next)
              : chance(0.75)
                  ? known + " " + path(1) + " " + next
                  : next + " " + predicate() + " " + known;
      int kind = random.nextInt(8);
      text.append(
          switch (kind) {
            case 0 -> "FILTER NOT EXISTS { " + step + " } ";
            case 1 -> "MINUS { " + step + " } ";
            case 2 -> "OPTIONAL { " + step + " } ";
            case 3 -> "{ " + step + " } UNION { " + known + " " + predicate() + " " + next + " } ";
            case 4 -> "{ SELECT DISTINCT " + known + " " + next + " { " + step + " } } ";
            case 5 -> "BIND(COALESCE(" + known + ", " + node() + ") AS " + next + ") ";
            default -> step + " . ";
          });
      if (kind > 2) {
        bound.add(next);
      }
    }
    return text + "}";
  }

  /**
   * Inside EXISTS the specification leaves MINUS, sub-selects and empty paths open, so there are
   * none.
   */
  private String group(int depth, boolean inExists) {
    var text = new StringBuilder("{ ");
    for (int count = 1 + random.nextInt(3); count > 0; count--) {
      text.append(depth == 0 || chance(0.4) ? triple(inExists) : element(depth - 1, inExists))
          .append(' ');
    }
    return text + "}";
  }

  private String element(int depth, boolean inExists) {
    return switch (random.nextInt(inExists ? 3 : 10)) {
      case 0 -> group(depth, inExists) + " UNION " + group(depth, inExists);
      case 1 -> "FILTER(" + condition(depth) + ")";
      case 2 -> inExists ? triple(true) : group(depth, false);
      case 3, 4 -> "OPTIONAL " + group(depth, false);
      case 5 -> "MINUS " + group(depth, false);
      case 6 ->
          "BIND("
              + value(depth)
              + " AS ?x"
              + fresh++
              + ") "
              + (chance(0.5)
                  ? "?x" + (fresh - 1) + " " + predicate() + " " + variable() + " ."
                  : "");
      case 7 ->
          "VALUES (?a ?c) { ("
              + node()
              + " "
              + pick(LITERALS)
              + ") ("
              + node()
              + " UNDEF) (UNDEF "
              + node()
              + ") }";
      case 8 ->
          usesGraphs
              ? "GRAPH "
                  + (chance(0.7) ? "?g" : "<" + base + "/d" + random.nextInt(DOCUMENTS + 1) + ">")
                  + " "
                  + group(depth, false)
              : triple(false);
      default -> "{ " + select(depth) + " }";
    };
  }

  private String select(int depth) {
    String key = variable();
    String other = key.equals("?a") ? "?b" : "?a";
    String body = group(depth, false);
    String total = "?n" + fresh++;
    return switch (random.nextInt(5)) {
      case 0 -> "SELECT DISTINCT " + key + " " + other + " " + body;
      case 1 ->
          "SELECT "
              + key
              + " ("
              + aggregate(other)
              + " AS "
              + total
              + ") "
              + body
              + " GROUP BY "
              + key
              + (chance(0.3) ? " HAVING (COUNT(*) > 1)" : "");
      case 2 -> "SELECT (" + aggregate(other) + " AS " + total + ") " + body;
      case 3 ->
          "SELECT "
              + key
              + " { "
              + body
              + " FILTER(isIRI("
              + key
              + ")) } ORDER BY DESC("
              + key
              + ") OFFSET "
              + random.nextInt(2)
              + " LIMIT "
              // Not 0: that ends at once, and its cancelled requests would count as the next
              // query's.
              + Math.max(1, random.nextInt(4));
      default -> "SELECT " + key + " " + body;
    };
  }

  private String aggregate(String of) {
    String hasNoText = "isBlank(" + of + ")" + (usesRdf12 ? " || isTRIPLE(" + of + ")" : "");
    String text = "COALESCE(STR(IF(" + hasNoText + ", '', " + of + ")), '')";
    return pick(
        List.of(
            "COUNT(*)",
            "COUNT(" + of + ")",
            "COUNT(DISTINCT " + of + ")",
            "SUM(STRLEN(" + text + "))",
            "MIN(" + text + ")",
            "MAX(" + text + ")",
            "STRLEN(GROUP_CONCAT(" + text + "))"));
  }

  private String condition(int depth) {
    if (usesRdf12 && chance(0.3)) {
      return pick(List.of(
              "isTRIPLE(%s)",
              "!isTRIPLE(%s)", "hasLANGDIR(%s)", "hasLANG(%s)", "isIRI(OBJECT(%s))"))
          .formatted(variable());
    }
    return switch (random.nextInt(9)) {
      case 0 -> "!BOUND(" + variable() + ")";
      case 1 -> variable() + " != " + variable();
      case 2 -> variable() + " = " + (chance(0.5) ? "1" : node());
      case 3 -> "isIRI(" + variable() + ") || " + variable() + " < 2";
      case 4 -> "!sameTerm(" + variable() + ", " + variable() + ") && !isBlank(" + variable() + ")";
      case 5 -> variable() + " NOT IN (1, " + node() + ")";
      case 6 -> "EXISTS " + group(depth, true);
      default -> "NOT EXISTS " + group(depth, true);
    };
  }

  private String value(int depth) {
    if (usesRdf12 && chance(0.6)) {
      return pick(List.of(
              "SUBJECT(%s)",
              "PREDICATE(%s)",
              "OBJECT(%s)",
              "LANGDIR(%s)",
              "LANG(%s)",
              "DATATYPE(%s)",
              "TRIPLE(" + node() + ", :p, %s)"))
          .formatted(variable());
    }
    return switch (random.nextInt(4)) {
      case 0 -> variable();
      case 1 -> "COALESCE(" + variable() + ", " + node() + ")";
      case 2 -> "IF(" + condition(depth) + ", " + variable() + ", 0)";
      default -> variable() + " + 1 > 2";
    };
  }

  private String triple(boolean inExists) {
    if (usesRdf12 && chance(0.35)) {
      return patternWithTripleTerm();
    }
    String subject = chance(0.85) ? variable() : chance(0.3) ? "[]" : node();
    String object = chance(0.8) ? variable() : chance(0.3) ? pick(LITERALS) : node();
    return subject
        + " "
        + (chance(0.07) ? "?p" : inExists || chance(0.75) ? predicate() : path(2))
        + " "
        + object
        + " .";
  }

  /** A repeated path stands alone, since Jena's empty paths from constants differ inside others. */
  private String path(int depth) {
    return chance(0.4)
        ? "(" + plainPath(depth - 1) + ")" + pick(List.of("*", "+", "?"))
        : plainPath(depth);
  }

  private String plainPath(int depth) {
    return switch (depth <= 0 ? 5 : random.nextInt(6)) {
      case 0 -> "(" + plainPath(depth - 1) + "/" + plainPath(depth - 1) + ")";
      case 1 -> "(" + plainPath(depth - 1) + "|" + plainPath(depth - 1) + ")";
      case 2 -> "^(" + plainPath(depth - 1) + ")";
      case 3 -> chance(0.5) ? "!" + predicate() : "!(" + predicate() + "|^" + predicate() + ")";
      default -> predicate();
    };
  }

  private String variable() {
    return pick(List.of("?a", "?a", "?b", "?b", "?c", "?d"));
  }

  private String predicate() {
    return pick(List.of(":p", ":p", ":q", ":r"));
  }

  private String node() {
    return node(random.nextInt(DOCUMENTS));
  }

  private String node(int document) {
    return "<" + base + "/d" + document + "#it>";
  }

  private boolean chance(double probability) {
    return random.nextDouble() < probability;
  }

  private String pick(List<String> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
