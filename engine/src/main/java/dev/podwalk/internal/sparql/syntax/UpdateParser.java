package dev.podwalk.internal.sparql.syntax;

import static dev.podwalk.internal.sparql.syntax.Tokens.isVariable;
import static dev.podwalk.internal.sparql.syntax.Tokens.made;
import static org.eclipse.rdf4j.query.parser.sparql.ast.SyntaxTreeBuilderConstants.ADD;
import static org.eclipse.rdf4j.query.parser.sparql.ast.SyntaxTreeBuilderConstants.ALL;
import static org.eclipse.rdf4j.query.parser.sparql.ast.SyntaxTreeBuilderConstants.ASK;
import static org.eclipse.rdf4j.query.parser.sparql.ast.SyntaxTreeBuilderConstants.BLANK_NODE_LABEL;
import static org.eclipse.rdf4j.query.parser.sparql.ast.SyntaxTreeBuilderConstants.CLEAR;
import static org.eclipse.rdf4j.query.parser.sparql.ast.SyntaxTreeBuilderConstants.CONSTRUCT;
import static org.eclipse.rdf4j.query.parser.sparql.ast.SyntaxTreeBuilderConstants.COPY;
import static org.eclipse.rdf4j.query.parser.sparql.ast.SyntaxTreeBuilderConstants.CREATE;
import static org.eclipse.rdf4j.query.parser.sparql.ast.SyntaxTreeBuilderConstants.DATA;
import static org.eclipse.rdf4j.query.parser.sparql.ast.SyntaxTreeBuilderConstants.DEFAULT_GRAPH;
import static org.eclipse.rdf4j.query.parser.sparql.ast.SyntaxTreeBuilderConstants.DELETE;
import static org.eclipse.rdf4j.query.parser.sparql.ast.SyntaxTreeBuilderConstants.DESCRIBE;
import static org.eclipse.rdf4j.query.parser.sparql.ast.SyntaxTreeBuilderConstants.DOT;
import static org.eclipse.rdf4j.query.parser.sparql.ast.SyntaxTreeBuilderConstants.DROP;
import static org.eclipse.rdf4j.query.parser.sparql.ast.SyntaxTreeBuilderConstants.EOF;
import static org.eclipse.rdf4j.query.parser.sparql.ast.SyntaxTreeBuilderConstants.FROM;
import static org.eclipse.rdf4j.query.parser.sparql.ast.SyntaxTreeBuilderConstants.GRAPH;
import static org.eclipse.rdf4j.query.parser.sparql.ast.SyntaxTreeBuilderConstants.INSERT;
import static org.eclipse.rdf4j.query.parser.sparql.ast.SyntaxTreeBuilderConstants.INTO;
import static org.eclipse.rdf4j.query.parser.sparql.ast.SyntaxTreeBuilderConstants.LBRACE;
import static org.eclipse.rdf4j.query.parser.sparql.ast.SyntaxTreeBuilderConstants.LOAD;
import static org.eclipse.rdf4j.query.parser.sparql.ast.SyntaxTreeBuilderConstants.MOVE;
import static org.eclipse.rdf4j.query.parser.sparql.ast.SyntaxTreeBuilderConstants.NAMED;
import static org.eclipse.rdf4j.query.parser.sparql.ast.SyntaxTreeBuilderConstants.Q_IRI_REF;
import static org.eclipse.rdf4j.query.parser.sparql.ast.SyntaxTreeBuilderConstants.RBRACE;
import static org.eclipse.rdf4j.query.parser.sparql.ast.SyntaxTreeBuilderConstants.SELECT;
import static org.eclipse.rdf4j.query.parser.sparql.ast.SyntaxTreeBuilderConstants.SEMICOLON;
import static org.eclipse.rdf4j.query.parser.sparql.ast.SyntaxTreeBuilderConstants.SILENT;
import static org.eclipse.rdf4j.query.parser.sparql.ast.SyntaxTreeBuilderConstants.STAR;
import static org.eclipse.rdf4j.query.parser.sparql.ast.SyntaxTreeBuilderConstants.TO;
import static org.eclipse.rdf4j.query.parser.sparql.ast.SyntaxTreeBuilderConstants.USING;
import static org.eclipse.rdf4j.query.parser.sparql.ast.SyntaxTreeBuilderConstants.WHERE;
import static org.eclipse.rdf4j.query.parser.sparql.ast.SyntaxTreeBuilderConstants.WITH;

import dev.podwalk.internal.base.settings.SyntaxSettings;
import dev.podwalk.internal.sparql.algebra.Constant;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.ParsedQuery;
import dev.podwalk.internal.sparql.algebra.Term;
import dev.podwalk.internal.sparql.algebra.UpdateOperation;
import dev.podwalk.internal.sparql.algebra.UpdateOperation.Manage;
import dev.podwalk.internal.sparql.algebra.UpdateOperation.Modify;
import dev.podwalk.internal.sparql.algebra.UpdateOperation.Verb;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.query.parser.sparql.ast.Token;
import org.jspecify.annotations.Nullable;

/**
 * The way from text to {@link UpdateOperation}s. It cuts each operation into its templates and its
 * WHERE, and has {@link QueryParser} read those as queries.
 */
public final class UpdateParser {
  private static final Set<Integer> VERBS = Set.of(LOAD, CLEAR, DROP, CREATE, ADD, MOVE, COPY);
  private static final Set<Integer> UNBOUNDED = Set.of(ALL, NAMED, DEFAULT_GRAPH);
  private static final Set<Integer> QUERIES = Set.of(SELECT, ASK, CONSTRUCT, DESCRIBE);

  private final Tokens text;
  private final Given given;
  private final Set<String> labelsInData = new HashSet<>();
  private int position;
  private int blocks;

  private UpdateParser(Tokens text, Given given) {
    this.text = text;
    this.given = given;
  }

  public static List<UpdateOperation> parse(
      String text, @Nullable String base, Given given, SyntaxSettings settings) {
    return QueryParser.reading(
        text,
        settings,
        plain -> {
          var tokens = new Tokens(plain, base, settings, true);
          given.checkAreAmong(tokens.variableNames());
          return new UpdateParser(tokens, given).operations();
        });
  }

  private List<UpdateOperation> operations() {
    List<UpdateOperation> operations = new ArrayList<>();
    while (next().kind != EOF) {
      operations.add(operation());
      if (next().kind != EOF) {
        expect(SEMICOLON, "\";\" or the end");
      }
    }
    return operations;
  }

  private UpdateOperation operation() {
    Token first = next();
    if (VERBS.contains(first.kind)) {
      return manage(Verb.valueOf(take().image.toUpperCase(Locale.ROOT)));
    } else if (QUERIES.contains(first.kind)) {
      throw Tokens.error(first, "this is a query, not an update");
    }
    Token with = takes(WITH) ? expect(Q_IRI_REF, "an IRI") : null;
    boolean deletes = takes(DELETE);
    if (!deletes) {
      expect(INSERT, "INSERT or DELETE");
    }
    if (with == null && takes(DATA)) {
      List<Op.Pattern> data = data(group(), deletes);
      return new Modify(deletes ? data : List.of(), deletes ? List.of() : data, null, null);
    } else if (with == null && deletes && takes(WHERE)) {
      List<Token> pattern = group();
      return new Modify(template(pattern, null, true), List.of(), select(List.of(), pattern), null);
    }
    List<Op.Pattern> removed = deletes ? template(group(), with, true) : List.of();
    List<Op.Pattern> added = !deletes || takes(INSERT) ? template(group(), with, false) : List.of();
    String defaultGraph = with == null || next().kind == USING ? null : iri(with);
    return new Modify(removed, added, where(with), defaultGraph);
  }

  private Manage manage(Verb verb) {
    boolean silent = takes(SILENT);
    return switch (verb) {
      case CREATE, DROP, CLEAR -> new Manage(verb, silent, null, graph(true));
      case LOAD -> {
        String source = iri(expect(Q_IRI_REF, "an IRI"));
        yield new Manage(verb, silent, source, takes(INTO) ? graph(true) : null);
      }
      case ADD, COPY, MOVE -> {
        String source = graph(false);
        expect(TO, "TO");
        yield new Manage(verb, silent, source, graph(false));
      }
    };
  }

  private String graph(boolean needsKeyword) {
    if (UNBOUNDED.contains(next().kind)) {
      throw Tokens.error(
          next(),
          next().image.toUpperCase(Locale.ROOT)
              + " is not supported, since on the Web it has no bounds. Name a document with GRAPH <document>");
    } else if (!takes(GRAPH) && needsKeyword) {
      expect(GRAPH, "GRAPH");
    }
    return iri(expect(Q_IRI_REF, "an IRI"));
  }

  private ParsedQuery where(@Nullable Token with) {
    List<Token> dataset = new ArrayList<>();
    while (next().kind == USING) {
      dataset.add(made(FROM, "FROM", take()));
      if (next().kind == NAMED) {
        dataset.add(take());
      }
      dataset.add(expect(Q_IRI_REF, "an IRI"));
    }
    Token where = expect(WHERE, "WHERE");
    List<Token> pattern = group();
    if (with != null && dataset.isEmpty()) {
      pattern.addAll(0, List.of(made(LBRACE, "{", where), made(GRAPH, "GRAPH", where), copy(with)));
      pattern.add(made(RBRACE, "}", where));
    }
    return select(dataset, pattern);
  }

  private ParsedQuery select(List<Token> dataset, List<Token> pattern) {
    Token near = pattern.get(0);
    return query(
        List.of(
            List.of(made(SELECT, "SELECT", near), made(STAR, "*", near)),
            dataset,
            List.of(made(WHERE, "WHERE", near)),
            pattern),
        given);
  }

  private List<Op.Pattern> data(List<Token> group, boolean deletes) {
    for (Token token : group) {
      if (isVariable(token) && !given.values().containsKey(token.image.substring(1))) {
        throw Tokens.error(token, "DATA cannot hold the variable " + token.image + ". Add a WHERE");
      } else if (labelsInData.contains(token.image)) {
        throw Tokens.error(
            token,
            "an earlier operation has the blank node " + token.image + ". Use another label");
      }
    }
    group.stream()
        .filter(token -> token.kind == BLANK_NODE_LABEL)
        .forEach(label -> labelsInData.add(label.image));
    return template(group, null, deletes);
  }

  /** {@code with} is the graph of the triples that stand in no GRAPH, if they have one. */
  private List<Op.Pattern> template(List<Token> group, @Nullable Token with, boolean deletes) {
    List<Op.Pattern> quads = new ArrayList<>();
    List<Token> triples = new ArrayList<>();
    for (int i = 1; i < group.size() - 1; i++) {
      Token token = group.get(i);
      if (token.kind != GRAPH) {
        triples.add(token);
        continue;
      }
      quads.addAll(block(triples, with, deletes));
      triples.clear();
      Token name = group.get(i + 1);
      if (!(isVariable(name) || name.kind == Q_IRI_REF) || group.get(i + 2).kind != LBRACE) {
        throw Tokens.error(name, "GRAPH takes an IRI or a variable, and then triples in braces");
      }
      int end = endOfGroup(group, i + 2);
      quads.addAll(block(group.subList(i + 3, end), name, deletes));
      i = group.get(end + 1).kind == DOT ? end + 1 : end;
    }
    quads.addAll(block(triples, with, deletes));
    return quads;
  }

  private List<Op.Pattern> block(List<Token> triples, @Nullable Token graph, boolean deletes) {
    if (triples.isEmpty()) {
      return List.of();
    }
    Token near = triples.get(0);
    Token last = triples.get(triples.size() - 1);
    List<Op.Pattern> patterns =
        query(
                List.of(
                    List.of(made(CONSTRUCT, "CONSTRUCT", near), made(LBRACE, "{", near)),
                    triples,
                    List.of(made(RBRACE, "}", last), made(WHERE, "WHERE", last)),
                    List.of(made(LBRACE, "{", last), made(RBRACE, "}", last))),
                Given.of(given.values()))
            .template();
    if (deletes
        && patterns.stream()
            .flatMap(each -> each.terms().stream())
            .anyMatch(UpdateParser::isBlank)) {
      throw Tokens.error(near, "DELETE cannot hold a blank node. Match it with a variable");
    }
    blocks++;
    return patterns.stream()
        .map(
            triple ->
                new Op.Pattern(
                    uniqueToBlock(triple.subject()),
                    triple.predicate(),
                    uniqueToBlock(triple.object()),
                    graph == null ? null : term(graph)))
        .toList();
  }

  /** Each block numbers its unlabelled blank nodes anew, so its own number keeps them apart. */
  private Term uniqueToBlock(Term term) {
    return term instanceof Constant node
            && isBlank(node)
            && node.value().stringValue().startsWith("#")
        ? new Constant(
            SimpleValueFactory.getInstance().createBNode(node.value().stringValue() + "#" + blocks))
        : term;
  }

  private Term term(Token token) {
    return isVariable(token)
        ? new Names(given).term(token.image.substring(1))
        : new Constant(SimpleValueFactory.getInstance().createIRI(iri(token)));
  }

  private static String iri(Token token) {
    return token.image.substring(1, token.image.length() - 1);
  }

  /** RDF4J chains the tokens that it reads to each other, so each query gets copies. */
  private ParsedQuery query(List<List<Token>> parts, Given values) {
    Stream<Token> tokens = parts.stream().flatMap(List::stream).map(UpdateParser::copy);
    return QueryParser.parse(
        new Tokens(text, Stream.concat(tokens, Stream.of(made(EOF, "", next()))).toList()), values);
  }

  /** The tokens from a brace to the one that closes it. */
  private List<Token> group() {
    int start = position;
    expect(LBRACE, "\"{\"");
    position = endOfGroup(text.all(), start) + 1;
    return new ArrayList<>(text.all().subList(start, position));
  }

  private static int endOfGroup(List<Token> tokens, int start) {
    int depth = 0;
    for (int i = start; i < tokens.size(); i++) {
      int kind = tokens.get(i).kind;
      depth += kind == LBRACE ? 1 : kind == RBRACE ? -1 : 0;
      if (depth == 0) {
        return i;
      }
    }
    throw Tokens.error(tokens.get(start), "this brace is never closed");
  }

  private Token next() {
    return text.all().get(position);
  }

  private Token take() {
    return text.all().get(position++);
  }

  private boolean takes(int kind) {
    boolean isNext = next().kind == kind;
    position += isNext ? 1 : 0;
    return isNext;
  }

  private Token expect(int kind, String what) {
    if (next().kind != kind) {
      throw Tokens.error(next(), "expected " + what + ", found " + Tokens.quoted(next()));
    }
    return take();
  }

  private static boolean isBlank(Term term) {
    return term instanceof Constant constant && constant.value().isBNode();
  }

  private static Token copy(Token token) {
    return made(token.kind, token.image, token);
  }
}
