package dev.podwalk.internal.sparql.syntax;

import dev.podwalk.internal.base.settings.SyntaxSettings;
import dev.podwalk.internal.sparql.algebra.Constant;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.Term;
import dev.podwalk.internal.sparql.algebra.UpdateOperation;
import dev.podwalk.internal.sparql.algebra.UpdateOperation.Manage;
import dev.podwalk.internal.sparql.algebra.UpdateOperation.Modify;
import dev.podwalk.internal.sparql.algebra.UpdateOperation.Verb;
import dev.podwalk.internal.sparql.syntax.Token.Kind;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The way from text to {@link UpdateOperation}s. Each WHERE is a query of its own. */
public final class UpdateParser {
  private static final String ONLY_TRIPLES =
      "Only triples and GRAPH can stand here. Conditions go in DELETE { ... } WHERE { ... }";

  /** For the templates of all operations, whose blank nodes without a label must differ. */
  private final Context context;

  private final Tokens tokens;
  private final Given given;
  private final Set<String> labelsInData = new HashSet<>();

  private UpdateParser(Context context, Given given) {
    this.context = context;
    this.tokens = context.tokens();
    this.given = given;
  }

  public static List<UpdateOperation> parse(
      String text, @Nullable String base, Given given, SyntaxSettings settings) {
    return ParserRun.run(
        text,
        settings,
        tokens -> {
          Context context = Context.atStart(tokens, base, given, settings);
          List<UpdateOperation> operations = new UpdateParser(context, given).operations();
          given.checkAreAmong(tokens.variableNames(0, tokens.size()));
          return operations;
        });
  }

  static boolean beginsOperation(Token token) {
    return isVerb(token) || token.isOneOf("INSERT", "DELETE", "WITH");
  }

  private static boolean isVerb(Token token) {
    return token.isOneOf("LOAD", "CLEAR", "DROP", "CREATE", "ADD", "MOVE", "COPY");
  }

  private List<UpdateOperation> operations() {
    List<UpdateOperation> operations = new ArrayList<>();
    context.terms().prologue();
    while (tokens.next().kind() != Kind.END) {
      operations.add(operation());
      if (tokens.takes(";")) {
        context.terms().prologue();
      } else if (tokens.next().kind() != Kind.END) {
        throw tokens.unexpected(
            "\";\" or the end",
            beginsOperation(tokens.next())
                ? "A semicolon may be missing before it"
                : tokens.next().is("WHERE") ? "With a WHERE, leave out DATA" : "");
      }
    }
    return operations;
  }

  private UpdateOperation operation() {
    if (isVerb(tokens.next())) {
      return manage(Verb.valueOf(tokens.take().value()));
    } else if (tokens.next().isOneOf("SELECT", "ASK", "CONSTRUCT", "DESCRIBE")) {
      throw tokens.error(tokens.next(), "this is a query, not an update");
    }
    Constant with = tokens.takes("WITH") ? new Constant(context.terms().iri()) : null;
    boolean deletes = tokens.takes("DELETE");
    if (!deletes && !tokens.takes("INSERT")) {
      throw tokens.unexpected("INSERT or DELETE");
    }
    var query = new QueryParser(context.forNewQuery(given));
    if (with == null && tokens.takes("DATA")) {
      List<Op.Pattern> data = data(deletes);
      return new Modify(deletes ? data : List.of(), deletes ? List.of() : data, null, null);
    } else if (with == null && deletes && tokens.takes("WHERE")) {
      List<Op.Pattern> removed = tokens.reread(tokens.position(), () -> deletions(null));
      return new Modify(removed, List.of(), query.whereOfUpdate(null), null);
    }
    List<Op.Pattern> removed = deletes ? deletions(with) : List.of();
    List<Op.Pattern> added = !deletes || tokens.takes("INSERT") ? quads(with) : List.of();
    Constant graph = query.dataset("USING") ? null : with;
    if (!tokens.takes("WHERE")) {
      throw tokens.unexpected(
          "WHERE",
          tokens.next().is("DELETE")
              ? "DELETE comes before INSERT"
              : "Triples without a WHERE take INSERT DATA or DELETE DATA");
    }
    return new Modify(
        removed,
        added,
        query.whereOfUpdate(graph),
        graph == null ? null : graph.value().stringValue());
  }

  private Manage manage(Verb verb) {
    boolean silent = tokens.takes("SILENT");
    return switch (verb) {
      case CREATE, DROP, CLEAR -> new Manage(verb, silent, null, graph(true));
      case LOAD -> {
        String source = context.terms().iri().stringValue();
        yield new Manage(verb, silent, source, tokens.takes("INTO") ? graph(true) : null);
      }
      case ADD, COPY, MOVE -> {
        String source = graph(false);
        tokens.expect("TO");
        yield new Manage(verb, silent, source, graph(false));
      }
    };
  }

  private String graph(boolean needsKeyword) {
    if (tokens.next().isOneOf("ALL", "NAMED", "DEFAULT")) {
      throw tokens.error(
          tokens.next(),
          tokens.next().value()
              + " is not supported, since on the Web it has no bounds. Name a document with GRAPH <document>");
    } else if (!tokens.takes("GRAPH") && needsKeyword) {
      throw tokens.unexpected("GRAPH");
    }
    return context.terms().iri().stringValue();
  }

  private List<Op.Pattern> data(boolean deletes) {
    int start = tokens.position();
    List<Op.Pattern> quads = deletes ? deletions(null) : quads(null);
    Set<String> labels = new HashSet<>();
    for (int at = start; at < tokens.position(); at++) {
      Token token = tokens.at(at);
      if (token.isVariable() && !given.values().containsKey(token.value())) {
        throw tokens.error(
            token,
            "DATA cannot hold the variable "
                + tokens.excerpt(token)
                + ". Leave out DATA, and add a WHERE");
      } else if (token.kind() == Kind.BLANK_NODE) {
        labels.add(token.value());
        if (labelsInData.contains(token.value())) {
          throw tokens.error(
              token,
              "an earlier operation has the blank node "
                  + tokens.excerpt(token)
                  + ". Use another label");
        }
      }
    }
    labelsInData.addAll(labels);
    return quads;
  }

  private List<Op.Pattern> deletions(@Nullable Term with) {
    Token start = tokens.afterNext();
    List<Op.Pattern> quads = quads(with);
    if (quads.stream().flatMap(quad -> quad.terms().stream()).anyMatch(Template::hasBlankNode)) {
      throw tokens.error(
          start,
          "DELETE cannot hold a blank node, nor a reifier without a name. Match it with a variable in DELETE WHERE, as in ?s ?p ?o ~ ?r {| ... |}");
    }
    return quads;
  }

  /** {@code with} is the graph of the triples that stand in no GRAPH, if they have one. */
  private List<Op.Pattern> quads(@Nullable Term with) {
    tokens.expect("{");
    List<Op.Pattern> quads = new ArrayList<>(Template.triples(inGraph(with)));
    while (tokens.takes("GRAPH")) {
      if (!(tokens.next().isVariable() || tokens.next().isIri()) || !tokens.afterNext().is("{")) {
        throw tokens.unexpected(
            "a graph", "GRAPH takes an IRI or a variable, and then triples in braces");
      }
      quads.addAll(Template.inBraces(inGraph(context.variableOrIri()), ONLY_TRIPLES));
      tokens.takes(".");
      quads.addAll(Template.triples(inGraph(with)));
    }
    if (!tokens.takes("}")) {
      throw tokens.unexpected("a triple, GRAPH or \"}\"", ONLY_TRIPLES);
    }
    return quads;
  }

  private Context inGraph(@Nullable Term graph) {
    return context.with(context.names(), graph);
  }
}
