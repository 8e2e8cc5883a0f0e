package dev.podwalk.solid.internal.write;

import dev.podwalk.internal.base.terms.TripleTerms;
import java.util.Optional;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Statement;
import org.jspecify.annotations.Nullable;

/**
 * Decides how a document with triple terms or base directions may be written.
 *
 * <p>A server that does not know RDF 1.2 may store it at a PUT all the same, and then fail whenever
 * it has to parse the document: at the patch of another app, or to decide on access. So reading
 * back does not show that such a PUT was harmless.
 */
final class Rdf12Rules {
  private static final String OIDC_ISSUER = "http://www.w3.org/ns/solid/terms#oidcIssuer";
  private static final String TERMS = "triple terms or directions (RDF 1.2)";

  private final Draft draft;
  private final ServerTraits server;
  private final boolean wasHeld;
  private final boolean willBeHeld;

  Rdf12Rules(Draft draft, ServerTraits server) {
    this.draft = draft;
    this.server = server;
    this.wasHeld = occursIn(draft.stated().stream());
    this.willBeHeld = occursIn(draft.triples());
  }

  static boolean occursIn(Stream<Statement> triples) {
    return triples.anyMatch(triple -> TripleTerms.needsRdf12(triple.getObject()));
  }

  /**
   * Whether the document has such terms before or after the change, which must then be read back.
   */
  boolean apply() {
    return wasHeld || willBeHeld;
  }

  /**
   * Whether to try a PUT first. At a patch the server would write the document's triple terms anew,
   * perhaps with the meaning that RDF-star gave them.
   */
  boolean preferPut() {
    return wasHeld;
  }

  /** Why no request may be sent; null if one may. */
  @Nullable String obstacle() {
    return draft.problem() != null && occursIn(draft.changes())
        ? "it cannot be read, so there is no way to check that its server keeps " + TERMS
        : null;
  }

  @Nullable String obstacleToPatch() {
    return apply() && server.isKnownToLackRdf12() ? "its server cannot patch " + TERMS : null;
  }

  @Nullable String obstacleToPut(boolean insist) {
    if (!willBeHeld) {
      return null;
    } else if (server.storesJsonLd()) {
      return obstacleToJsonLd();
    } else if (wasHeld) {
      return null;
    } else if (isReadByServer()) {
      return "the server reads it for access, login or metadata, and may fail at "
          + TERMS
          + ". Put those in another document with GRAPH <document> { ... }";
    }
    return !draft.isAbsent() && mayEndPatches() && !insist
        ? "other apps could then no longer patch it. Put the "
            + TERMS
            + " in a new document with GRAPH <document> { ... }, or use insist(true)"
        : null;
  }

  private @Nullable String obstacleToJsonLd() {
    if (draft.triples().anyMatch(triple -> triple.getObject().isTriple())) {
      return "its server stores JSON-LD, which has no triple terms";
    }
    // A document that was read with directions is one that the server does not convert.
    return wasHeld ? null : "its server leaves directions out of the Turtle that it gives";
  }

  private boolean isReadByServer() {
    return draft.url.matches(".*\\.(acl|acr|meta)")
        || draft
            .triples()
            .anyMatch(triple -> triple.getPredicate().stringValue().equals(OIDC_ISSUER));
  }

  private boolean mayEndPatches() {
    return server.isKnownToLackRdf12() || server.offersPatches();
  }

  /** What the user should know after a PUT. */
  Optional<String> warning() {
    return willBeHeld && !wasHeld && server.isKnownToLackRdf12() && !server.storesJsonLd()
        ? Optional.of(
            draft.url
                + " now holds "
                + TERMS
                + ", which its server stores but cannot parse. Other apps cannot patch it, or get it in another syntax")
        : Optional.empty();
  }
}
