package dev.podwalk.internal.results;

import dev.podwalk.internal.sparql.syntax.CommonPrefixes;

/** Makes an IRI fit a column, by taking away what tells least. */
final class ShortIris {
  private ShortIris() {}

  static String fit(String iri, int width) {
    if (TableWriter.width(iri) <= width) {
      return iri;
    }
    String shorter =
        CommonPrefixes.ALL.entrySet().stream()
            .filter(prefix -> iri.startsWith(prefix.getValue()))
            .map(prefix -> prefix.getKey() + iri.substring(prefix.getValue().length()))
            .findFirst()
            .orElseGet(() -> iri.replaceFirst("^https?://", ""));
    if (TableWriter.width(shorter) <= width) {
      return shorter;
    }
    // Most WebIDs end in /profile/card#me, so that part is cut before the name of the pod is.
    shorter = shorter.replaceFirst("/profile/card#", "/…#");
    int excess = TableWriter.width(shorter) - width;
    return excess <= 0
        ? shorter
        : "…" + shorter.substring(shorter.offsetByCodePoints(0, excess + 1));
  }
}
