package dev.podwalk.solid.internal.write;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.web.fetch.Fetched;
import dev.podwalk.internal.web.http.Head;
import dev.podwalk.internal.web.http.Request;
import dev.podwalk.internal.web.http.Validators;
import dev.podwalk.internal.web.parse.Syntax;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.LDP;
import org.jspecify.annotations.Nullable;

/**
 * Lists the requests that would each make a draft's change atomically, best first. A server that
 * turns one down as a kind of request is offered the next. Conditions are added when one is sent.
 */
final class WriteRequests {
  private static final Set<String> REWRITABLE = Set.of("text/turtle", "application/n-triples");

  /** Podwalk may not, or cannot safely, make a change. */
  static final class Impossible extends Exception {
    private static final long serialVersionUID = 1;

    Impossible(String why) {
      super(why, null, false, false);
    }
  }

  private final Draft draft;
  private final ServerTraits server;
  private final String target;
  private final WriteOptions options;
  private final Rdf12Rules rdf12;
  private @Nullable String withheldPut;

  /** {@code head} is the draft's own, or that of a container which has just been made for it. */
  WriteRequests(Draft draft, Head head, WriteOptions options) {
    this.draft = draft;
    this.server = new ServerTraits(head);
    this.options = options;
    this.rdf12 = new Rdf12Rules(draft, server);
    // What is said of a container is kept in its description.
    List<String> descriptions =
        draft.url.endsWith("/") && head.isSuccess() && !draft.isDropped()
            ? head.links("describedby")
            : List.of();
    this.target = descriptions.isEmpty() ? draft.url : descriptions.get(0);
  }

  /** Where the requests go. */
  String target() {
    return target;
  }

  /** After {@link #list}: why no PUT follows patches that a server may turn down for RDF 1.2. */
  @Nullable String withheldPut() {
    return withheldPut;
  }

  List<Request> list() throws Impossible {
    if (draft.isDropped()) {
      return List.of(new Request("DELETE", target, null, Map.of(), "", false, false));
    }
    Optional<Value> unwritable = TripleText.firstUnwritable(draft.changes());
    String unchecked = rdf12.obstacle();
    if (unchecked != null) {
      throw new Impossible(unchecked);
    } else if (unwritable.isPresent()) {
      throw new Impossible("no RDF syntax can write the term " + unwritable.get());
    } else if (server.rewritesLiterals() && draft.url.matches(".*[^/]\\.meta")) {
      throw new Impossible(
          "its server takes the description of a file, but never gives it back. Say where the triples go with GRAPH <document> { ... }");
    } else if (draft.url.endsWith("/")
        && !server.head().isSuccess()
        && draft.isCreated()
        && rdf12.obstacleToPatch() == null) {
      return List.of(
          request("PUT", "text/turtle", "")
              .with("Link", "<" + LDP.BASIC_CONTAINER + ">; rel=\"type\""));
    }
    var patches = new Patches(draft, server);
    String againstPatch =
        draft.changes().findAny().isEmpty()
            ? "a patch cannot make an empty document"
            : Optional.ofNullable(rdf12.obstacleToPatch()).orElseGet(patches::obstacle);
    List<Request> requests =
        new ArrayList<>(againstPatch == null ? patchRequests(patches) : List.of());
    try {
      requests.add(prefersPut() ? 0 : requests.size(), put());
    } catch (Impossible againstPut) {
      if (requests.isEmpty()) {
        throw new Impossible(
            Objects.requireNonNullElse(againstPatch, "its server takes no patch that Podwalk knows")
                + ", and it cannot be written anew, since "
                + againstPut.getMessage());
      }
      withheldPut = rdf12.apply() ? againstPut.getMessage() : null;
    }
    return requests;
  }

  private List<Request> patchRequests(Patches patches) {
    List<Request> n3 = new ArrayList<>();
    List<Request> sparql = new ArrayList<>();
    for (TripleText text : spellingsOfIris()) {
      if (server.mayTake(ServerTraits.N3_PATCH) && !server.storesJsonLd()) {
        n3.add(request("PATCH", ServerTraits.N3_PATCH, patches.n3(text)));
      }
      // A SPARQL Update is sent in one spelling only. In the wrong one it would delete nothing, and
      // still succeed.
      if (server.mayTake(ServerTraits.SPARQL_UPDATE) && sparql.isEmpty()) {
        sparql.add(request("PATCH", ServerTraits.SPARQL_UPDATE, patches.sparql(text)));
      }
    }
    // The Solid Protocol lets a server refuse blank nodes in an N3 Patch.
    boolean sparqlFirst =
        insertsBlankNode()
            && server.offers(ServerTraits.SPARQL_UPDATE)
            && !server.rewritesLiterals();
    return Stream.concat((sparqlFirst ? sparql : n3).stream(), (sparqlFirst ? n3 : sparql).stream())
        .distinct()
        .toList();
  }

  /**
   * The ways to write IRIs in a patch. A server resolves a stored {@code <#it>} against its own
   * spelling of the URL, which may not be ours. Relative IRIs in the patch are resolved alike, and
   * so match.
   */
  private List<TripleText> spellingsOfIris() {
    TripleText absolute = TripleText.withAbsoluteIris();
    return server.hasPlainUrl() || !target.equals(draft.url)
        ? List.of(absolute)
        : List.of(
            new TripleText(iri -> "<" + Abbreviations.relative(server.head().url(), iri) + ">"),
            absolute);
  }

  private boolean insertsBlankNode() {
    return draft.inserted.stream().flatMap(Quad::blankNodesOf).findAny().isPresent();
  }

  /**
   * Whether to try a PUT before a patch. A patch is smaller and needs less access, but makes the
   * server parse and rewrite the whole document, which some do badly.
   */
  private boolean prefersPut() {
    // node-solid-server goes by the old rules for ten seconds after a patch, but not after a PUT.
    if (options.insist() && server.rewritesLiterals() && draft.url.endsWith(".acl")) {
      return true;
    }
    if (!server.mayAllowReplacing()
        || (!draft.isAbsent() && Validators.strongTag(server.head()) == null)) {
      return false;
    }
    // A server that drops the prefixes can make a document several times as large.
    boolean mayOutgrowLimit =
        draft.source != null && draft.source.length > options.maxDocumentBytes() / 8;
    return server.storesJsonLd()
        || rdf12.preferPut()
        || (server.rewritesLiterals() && draft.isAbsent())
        || (insertsBlankNode() && !server.offers(ServerTraits.SPARQL_UPDATE))
        || !server.hasPlainUrl()
        || mayOutgrowLimit
        || (server.mayTruncatePatchedText() && !isAscii());
  }

  private boolean isAscii() {
    return draft
        .triples()
        .flatMap(TripleText::terms)
        .allMatch(term -> term.stringValue().chars().allMatch(c -> c < 128));
  }

  private Request put() throws Impossible {
    String obstacle =
        Optional.ofNullable(rdf12.obstacleToPut(options.insist())).orElseGet(this::obstacleToPut);
    if (obstacle != null) {
      throw new Impossible(obstacle);
    }
    Request put = putInStoredSyntax();
    if (put.body().getBytes(UTF_8).length > options.maxDocumentBytes()) {
      throw new Impossible("it would be too large to read again. Raise maxDocumentSize()");
    }
    // Without this link, the Community Solid Server empties the document's description.
    List<String> descriptions = draft.isAbsent() ? List.of() : server.head().links("describedby");
    return descriptions.isEmpty()
        ? put
        : put.with("Link", "<" + Urls.toUri(descriptions.get(0)) + ">; rel=\"preserve\"");
  }

  private Request putInStoredSyntax() {
    Stream<Statement> triples = draft.triples().distinct();
    if (server.storesJsonLd()) {
      return request("PUT", "application/ld+json", JsonLdText.of(triples));
    } else if (!draft.isAbsent() && server.head().mediaType().equals("application/n-triples")) {
      return request(
          "PUT",
          "application/n-triples",
          TripleText.withAbsoluteIris().lines(triples, triple -> false));
    }
    String source = draft.source == null ? "" : new String(draft.source, UTF_8);
    return request(
        "PUT",
        "text/turtle",
        TurtleText.of(triples, new Abbreviations(server.head().url(), source)));
  }

  private @Nullable String obstacleToPut() {
    String type = server.head().mediaType();
    if (draft.url.endsWith("/")) {
      return "it is a container";
    } else if (draft.isAbsent()) {
      return null;
    } else if (!(draft.read instanceof Fetched.Rdf document)) {
      return "it could not be read";
    } else if (document.loss().isPresent()) {
      return "it " + document.loss().get();
    } else if (!(server.storesJsonLd() ? !Syntax.isPageType(type) : REWRITABLE.contains(type))
        || document.triples().stream().anyMatch(triple -> triple.getContext() != null)) {
      return "that would lose what its " + type + " holds beside triples";
    } else if (Validators.strongTag(server.head()) == null && !options.insist()) {
      return "its server gives no strong ETag, so a concurrent change could be lost. To write it all the same, use insist(true)";
    }
    return TripleText.firstUnwritable(draft.triples())
        .map(term -> "no RDF syntax can write the term " + term)
        .orElse(null);
  }

  /** Not even a PUT is sent twice: its second try would report a conflict with its first. */
  private Request request(String method, String type, String body) {
    return new Request(method, target, null, Map.of("Content-Type", type), body, false, false);
  }
}
