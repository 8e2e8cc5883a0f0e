package dev.podwalk.solid.internal.write;

import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.web.fetch.Fetched;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/** Writes a draft's change as an N3 Patch or as a SPARQL Update, and knows when neither is safe. */
final class Patches {
  private final Draft draft;
  private final ServerTraits server;
  private final LiteralSpelling spelling;
  private final List<Statement> endangered;

  Patches(Draft draft, ServerTraits server) {
    this.draft = draft;
    this.server = server;
    this.spelling = new LiteralSpelling(draft);
    this.endangered =
        server.rewritesLiterals() && !draft.url.endsWith("/") ? spelling.endangered() : List.of();
  }

  /** Why no patch can make the change without harm; null if one can. */
  @Nullable String obstacle() {
    if (touchesStoredBlankNode()) {
      return "a patch cannot name its blank nodes";
    } else if (server.storesJsonLd()
        && !(draft.deleted.isEmpty() && draft.read instanceof Fetched.Rdf)) {
      return "its server loses parts of a patch";
    }
    Optional<String> harmed = Optional.empty();
    if (server.isCommunityServer()) {
      harmed = terms().filter(this::isMisreadWhenRelative).map(iri -> "<" + iri + ">").findFirst();
    } else if (server.rewritesLiterals()) {
      harmed =
          Stream.concat(
                  terms()
                      .filter(
                          term ->
                              LiteralSpelling.breaksDocument(term) || hasColonBesideDocument(term)),
                  endangered.stream()
                      .filter(triple -> !canSave(triple) && LiteralSpelling.losesValue(triple))
                      .map(Statement::getObject))
              .map(Value::toString)
              .findFirst();
    }
    return harmed.map(term -> "at a patch its server would corrupt " + term).orElse(null);
  }

  private Stream<Value> terms() {
    return draft.triples().flatMap(TripleText::terms);
  }

  private boolean touchesStoredBlankNode() {
    Set<Value> touched = draft.changes().flatMap(Quad::blankNodesOf).collect(Collectors.toSet());
    return !touched.isEmpty()
        && draft.stated().stream().flatMap(Quad::blankNodesOf).anyMatch(touched::contains);
  }

  /**
   * Whether an IRI has a colon in its relative form. After a patch, the Community Solid Server
   * would store it as {@code <09:30.ttl>}, which it cannot parse.
   */
  private boolean isMisreadWhenRelative(Value term) {
    if (!term.isIRI()) {
      return false;
    }
    String reference = Abbreviations.relative(server.head().url(), term.stringValue());
    return reference.startsWith("./") && reference.matches("\\./[^/]*:.*");
  }

  /**
   * Whether node-solid-server would store an IRI in a relative form with a colon, which others
   * misread. It does that also to the document's own IRIs.
   */
  private boolean hasColonBesideDocument(Value term) {
    String folder = Urls.resolve(draft.url, "./");
    return term.isIRI()
        && term.stringValue().startsWith(folder)
        && term.stringValue().substring(folder.length()).matches("[^/#?]*:.*");
  }

  private boolean canSave(Statement triple) {
    return !triple.getSubject().isBNode() && server.mayAllowReplacing();
  }

  String n3(TripleText text) {
    return "@prefix solid: <http://www.w3.org/ns/solid/terms#> .\n_:patch a solid:InsertDeletePatch"
        + block(" ;\nsolid:deletes", deletes(text))
        + block(" ;\nsolid:inserts", inserts(text))
        + " .\n";
  }

  String sparql(TripleText text) {
    return Stream.of(block("DELETE DATA", deletes(text)), block("INSERT DATA", inserts(text)))
        .filter(operation -> !operation.isEmpty())
        .collect(Collectors.joining(" ;\n", "", "\n"));
  }

  private String deletes(TripleText text) {
    return text.lines(withSaved(draft.deleted), spelling::deletesBare);
  }

  private String inserts(TripleText text) {
    return text.lines(withSaved(draft.inserted), LiteralSpelling::insertsBare);
  }

  private Stream<Statement> withSaved(Set<Statement> triples) {
    return Stream.concat(triples.stream(), endangered.stream().filter(this::canSave));
  }

  private static String block(String keyword, String lines) {
    return lines.isEmpty() ? "" : keyword + " {\n" + lines + "}";
  }
}
