package dev.podwalk.solid.internal.write;

import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.web.http.Head;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What a response tells of the writes that its server takes, and of the faults it is known for. */
record ServerTraits(Head head) {
  static final String N3_PATCH = "text/n3";
  static final String SPARQL_UPDATE = "application/sparql-update";

  private static final Pattern LOOPBACK =
      Pattern.compile("https?://((.*\\.)?localhost|127\\.[\\d.]+|\\[::1])(:\\d+)?");

  /** Whether the server has named this type of patch in {@code Accept-Patch}. */
  boolean offers(String patchType) {
    return listed("Accept-Patch").contains(patchType);
  }

  /** Whether this type of patch is worth trying: it is offered, or the server names none. */
  boolean mayTake(String patchType) {
    return offers(patchType) || listed("Accept-Patch").isEmpty();
  }

  /** Whether all servers spell the path alike, and so agree on what its relative IRIs mean. */
  boolean hasPlainUrl() {
    return head.url().matches("[^/]*//[^/]*[\\w./~-]*");
  }

  /** False if {@code WAC-Allow} says that the user may at most append. */
  boolean mayAllowReplacing() {
    Matcher modes = Pattern.compile("user\\s*=\\s*\"([^\"]*)\"").matcher(text("WAC-Allow"));
    // For an access list, some servers give the modes of the document that it governs. So "control"
    // counts too.
    return !modes.find() || modes.group(1).contains("write") || modes.group(1).contains("control");
  }

  /** The Community Solid Server stores a PUT as it is, and applies an N3 Patch exactly. */
  boolean isCommunityServer() {
    return text("X-Powered-By").contains("Community Solid Server");
  }

  /**
   * The Community Solid Server keeps its data in memory unless it is set up otherwise, and then
   * cuts short a patched document that is not ASCII. Only a server on this machine is run so.
   */
  boolean mayTruncatePatchedText() {
    return isCommunityServer() && LOOPBACK.matcher(Urls.origin(head.url())).matches();
  }

  /**
   * At each patch, node-solid-server takes all numbers and booleans of a document through
   * JavaScript.
   */
  boolean rewritesLiterals() {
    return text("X-Powered-By").startsWith("solid-server")
        || offers(SPARQL_UPDATE + "-single-match");
  }

  /**
   * A server that prefers JSON-LD stores that. JavaScriptSolidServer does, and it keeps a PUT of
   * JSON-LD whole, whereas it loses parts of Turtle and of both types of patch.
   */
  boolean storesJsonLd() {
    return listed("Accept-Put").indexOf("application/ld+json") == 0;
  }

  /**
   * These servers read Turtle without RDF 1.2. They turn down a patch that has it or that is for a
   * document with it, or else they garble the new terms.
   */
  boolean isKnownToLackRdf12() {
    return isCommunityServer() || rewritesLiterals() || storesJsonLd();
  }

  /** Whether the server names a type of patch, and so parses the documents that it stores. */
  boolean offersPatches() {
    return !listed("Accept-Patch").isEmpty();
  }

  private List<String> listed(String header) {
    return Stream.of(text(header).split(",", -1))
        .map(Head::withoutParameters)
        .filter(type -> !type.isEmpty())
        .toList();
  }

  private String text(String header) {
    return String.join(",", head.headers().allValues(header));
  }
}
