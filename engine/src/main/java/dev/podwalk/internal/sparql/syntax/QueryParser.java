package dev.podwalk.internal.sparql.syntax;

import dev.podwalk.QueryForm;
import dev.podwalk.internal.base.settings.SyntaxSettings;
import dev.podwalk.internal.sparql.algebra.GuardEmptyPaths;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.ParsedQuery;
import dev.podwalk.internal.sparql.algebra.PushFilters;
import dev.podwalk.internal.sparql.algebra.Term;
import dev.podwalk.internal.sparql.algebra.Variable;
import dev.podwalk.internal.sparql.algebra.Wording;
import dev.podwalk.internal.sparql.syntax.Token.Kind;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/** The way from text to a {@link ParsedQuery}. */
public final class QueryParser {
  private final Context context;
  private final Tokens tokens;
  private final VariableNames names;
  private final Set<String> from = new LinkedHashSet<>();
  private final Set<String> fromNamed = new LinkedHashSet<>();

  QueryParser(Context context) {
    this.context = context;
    this.tokens = context.tokens();
    this.names = context.names();
  }

  /** Parses a query, with the variables of {@code initialBindings} replaced by their values. */
  public static ParsedQuery parse(
      String text, @Nullable String base, Map<String, Value> initialBindings, int maxNesting) {
    return parse(
        text,
        base,
        Given.of(initialBindings),
        new SyntaxSettings(Integer.MAX_VALUE, maxNesting, Map.of()));
  }

  public static ParsedQuery parse(
      String text, @Nullable String base, Given given, SyntaxSettings settings) {
    return ParserRun.run(
        text,
        settings,
        tokens -> {
          ParsedQuery query =
              new QueryParser(Context.atStart(tokens, base, given, settings)).query();
          given.checkAreAmong(tokens.variableNames(0, tokens.size()));
          return query;
        });
  }

  /** The names of all variables in a query, without their {@code ?}. */
  public static Set<String> variablesIn(
      String text, @Nullable String base, SyntaxSettings settings) {
    return ParserRun.run(
        text,
        settings,
        tokens -> {
          if (tokens.at(tokens.size()).kind() == Kind.BAD) {
            // Parsing throws the first error of the text.
            new QueryParser(Context.atStart(tokens, base, Given.of(Map.of()), settings)).query();
          }
          return tokens.variableNames(0, tokens.size());
        });
  }

  private ParsedQuery query() {
    context.terms().prologue();
    var select = new SelectParser(context, false);
    if (tokens.next().is("SELECT")) {
      select.selectClause();
      Op root = rest(select);
      return finish(QueryForm.SELECT, root, root, select.variables(), List.of());
    } else if (tokens.takes("ASK")) {
      Op root = rest(select);
      return finish(QueryForm.ASK, root, new Op.Slice(root, 0, 1, null), List.of(), List.of());
    } else if (tokens.takes("CONSTRUCT")) {
      List<Op.Pattern> template = template();
      Op root = rest(select);
      return finish(QueryForm.CONSTRUCT, root, root, List.of(), template);
    } else if (tokens.takes("DESCRIBE")) {
      return describe(select);
    } else if (UpdateParser.beginsOperation(tokens.next())) {
      throw tokens.error(tokens.next(), "a query is read-only. For SPARQL Update, use update()");
    }
    throw tokens.unexpected("SELECT, ASK, CONSTRUCT or DESCRIBE");
  }

  /** Reads what follows the head of a query, to the end of the text. */
  private Op rest(SelectParser select) {
    dataset("FROM");
    return endOfQuery(select, select.where());
  }

  private Op endOfQuery(SelectParser select, Op where) {
    Op root = select.modifiers(where);
    tokens.expect(Kind.END, "the end of the query");
    return root;
  }

  /** Reads any number of FROM, or of USING. Gives whether there was one. */
  boolean dataset(String keyword) {
    boolean hasClause = tokens.next().is(keyword);
    while (tokens.takes(keyword)) {
      // FROM DEFAULT is not standard. It asks for what a query reads anyway.
      if (!keyword.equals("FROM") || !tokens.takes("DEFAULT")) {
        Set<String> graphs = tokens.takes("NAMED") ? fromNamed : from;
        graphs.add(context.terms().iri().stringValue());
      }
    }
    return hasClause;
  }

  /** Reads the WHERE of an update, as a SELECT of all its variables. */
  ParsedQuery whereOfUpdate(@Nullable Term graph) {
    var select = new SelectParser(context, false);
    Op root = select.whereOfUpdate(graph);
    return finish(QueryForm.SELECT, root, root, select.variables(), List.of());
  }

  /** In the short form, {@code CONSTRUCT WHERE}, the WHERE is read as the template too. */
  private List<Op.Pattern> template() {
    if (tokens.next().is("{")) {
      return Template.inBraces(context, "A template holds only triples");
    }
    dataset("FROM");
    if (!tokens.next().isOneOf("WHERE", "{")) {
      throw tokens.unexpected("\"{\" or WHERE");
    }
    return tokens.reread(
        tokens.position() + (tokens.next().is("WHERE") ? 1 : 0),
        () ->
            Template.inBraces(
                context, "CONSTRUCT WHERE takes only triples. Write the template out"));
  }

  private ParsedQuery describe(SelectParser select) {
    List<Term> targets = new ArrayList<>();
    if (!tokens.takes("*")) {
      do {
        targets.add(context.variableOrIri());
      } while (tokens.next().isVariable() || tokens.next().isIri());
    }
    dataset("FROM");
    Op solutions =
        endOfQuery(select, tokens.next().isOneOf("WHERE", "{") ? select.where() : Op.Join.UNIT);
    var description =
        DescribeQuery.of(solutions, targets.isEmpty() ? select.variables() : targets, context);
    return finish(
        QueryForm.DESCRIBE,
        solutions,
        description.root(),
        List.of(),
        List.of(description.triple()));
  }

  /** {@code written} is the part of {@code root} that the user wrote, whose patterns are links. */
  private ParsedQuery finish(
      QueryForm form, Op written, Op root, List<Variable> variables, List<Op.Pattern> template) {
    context.limits().chargeTree(root);
    List<Op.Pattern> linking = new ArrayList<>(written.patterns());
    linking.addAll(names.pathSteps());
    return new ParsedQuery(
        form,
        PushFilters.apply(GuardEmptyPaths.apply(root)),
        variables,
        template,
        linking,
        List.copyOf(from),
        List.copyOf(fromNamed),
        context.terms().base(),
        new Wording(context.terms().spellings(), names.paths()));
  }
}
