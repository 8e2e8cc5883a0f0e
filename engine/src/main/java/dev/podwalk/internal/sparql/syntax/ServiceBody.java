package dev.podwalk.internal.sparql.syntax;

import static java.util.stream.Collectors.joining;

import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.Variable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Triple;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.XSD;

/** Writes the text of a SERVICE's group, with every IRI in full and the given values written in. */
final class ServiceBody {
  /** The places where the grammar takes a variable, but not every value. */
  enum Place {
    /** The argument of BOUND. */
    BOUND,
    /** A column of a SELECT. */
    COLUMN,
    /** A key of GROUP BY or ORDER BY. */
    KEY,
    /** A predicate, a graph or an endpoint. */
    NAME
  }

  private static final Pattern LANGUAGE_TAG =
      Pattern.compile("[a-zA-Z]+(-[a-zA-Z0-9]+)*+(--ltr|--rtl)?");

  private final Context context;
  private final Tokens tokens;
  private final Map<Integer, Integer> searches;
  private final List<String> words = new ArrayList<>();

  /** {@code searches} are the conditions to leave out, as {@link ServiceSearches} finds them. */
  ServiceBody(Context context, Map<Integer, Integer> searches) {
    this.context = context;
    this.tokens = context.tokens();
    this.searches = searches;
  }

  String text(int start, int end) {
    int at = start;
    while (at < end) {
      at = write(at);
    }
    return String.join(" ", words);
  }

  /** Writes what begins at a position, and gives the position after it. */
  private int write(int at) {
    Token token = tokens.at(at);
    Integer endOfSearch = searches.get(at);
    Value given = token.isVariable() ? context.names().given(token.value()) : null;
    if (endOfSearch != null) {
      words.add("( true )");
      return endOfSearch;
    } else if (token.isOneOf("VALUES", "BINDINGS") && hasGivenColumn(at)) {
      return writeTable(at);
    } else if (given != null) {
      writeIn(at, given);
    } else if (token.isIri()) {
      words.add("<" + context.terms().expanded(token) + ">");
    } else {
      // A code point escape could mean something else to an endpoint of SPARQL 1.1.
      String written = tokens.written(token);
      boolean hasEscape = token.kind() == Token.Kind.STRING && written.contains("\\");
      words.add(hasEscape ? QuotedText.quoted(token.value()) : written);
    }
    return at + 1;
  }

  private void writeIn(int at, Value value) {
    Token variable = tokens.at(at);
    Place place = context.givenPlaces().get(at);
    if (place == Place.BOUND) {
      // Takes the place of "BOUND (", and the closing bracket follows.
      words.subList(words.size() - 2, words.size()).clear();
      words.add("( true");
    } else if (place == Place.COLUMN) {
      dropColumn(at);
    } else if (place == Place.KEY) {
      words.add("( " + written(variable, value) + " )");
    } else if (place == Place.NAME && !value.isIRI()) {
      throw tokens.error(
          variable,
          tokens.excerpt(variable)
              + " names a predicate, graph or endpoint inside SERVICE, so its value must be an IRI");
    } else {
      words.add(written(variable, value));
    }
  }

  /** Leaves out a column whose value is given. If all are, a dummy keeps the SELECT valid. */
  private void dropColumn(int at) {
    boolean noneBefore = words.get(words.size() - 1).matches("(?i)select|distinct|reduced");
    if (noneBefore && tokens.at(at + 1).isOneOf("WHERE", "{")) {
      String name = "unused" + at;
      while (tokens.text().contains(name)) {
        name += "_";
      }
      words.add("( 1 AS ?" + name + " )");
    }
  }

  private boolean hasGivenColumn(int keyword) {
    for (int at = keyword; !tokens.at(at).is("{"); at++) {
      if (tokens.at(at).isVariable() && context.names().given(tokens.at(at).value()) != null) {
        return true;
      }
    }
    return false;
  }

  /** Keeps the rows of a VALUES that agree with the given values, without their columns. */
  private int writeTable(int keyword) {
    Op.Table table = tokens.reread(keyword, () -> ValuesParser.table(context));
    words.add(
        table.variables().stream()
            .map(Variable::toString)
            .collect(joining(" ", "VALUES ( ", " ) {")));
    for (Map<Variable, Value> row : table.rows()) {
      words.add(
          table.variables().stream()
              .map(
                  column ->
                      row.containsKey(column)
                          ? written(tokens.at(keyword), row.get(column))
                          : "UNDEF")
              .collect(joining(" ", "( ", " )")));
    }
    words.add("}");
    int brace = keyword;
    while (!tokens.at(brace).is("}")) {
      brace++;
    }
    return brace + 1;
  }

  private String written(Token variable, Value value) {
    if (value.isIRI() && value.stringValue().chars().allMatch(Urls::canStandInIri)) {
      return "<" + value.stringValue() + ">";
    } else if (value instanceof Triple triple) {
      return Stream.of(triple.getSubject(), triple.getPredicate(), triple.getObject())
          .map(part -> written(variable, part))
          .collect(joining(" ", "<<( ", " )>>"));
    } else if (value instanceof Literal literal) {
      String label = QuotedText.quoted(literal.getLabel());
      String tag = literal.getLanguage().orElse(null);
      if (tag == null) {
        return literal.getDatatype().equals(XSD.STRING)
            ? label
            : label + "^^" + written(variable, literal.getDatatype());
      } else if (LANGUAGE_TAG.matcher(tag).matches()) {
        return label + "@" + tag;
      }
    }
    throw tokens.error(
        variable,
        "the value of "
            + tokens.excerpt(variable)
            + " cannot be sent to a SERVICE: SPARQL cannot write a blank node, or a malformed IRI or language tag");
  }
}
