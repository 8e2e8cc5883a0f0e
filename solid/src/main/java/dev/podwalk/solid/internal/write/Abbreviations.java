package dev.podwalk.solid.internal.write;

import dev.podwalk.internal.base.url.Urls;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * The prefixes and relative IRIs that a Turtle document uses, so that a rewrite can keep them.
 *
 * <p>They are found by a search of the text. A false find in a comment or string does no harm,
 * since each short form is resolved here just as a reader of the rewrite will resolve it.
 */
final class Abbreviations {
  private static final String REFERENCE = "<([^\\x00- <>\"{}|^`\\\\]*)>";
  private static final Pattern PREFIX =
      Pattern.compile("(?i:prefix)\\s+((?:[A-Za-z](?:[\\w.-]*[\\w-])?)?):\\s*" + REFERENCE);
  private static final Pattern LOCAL_NAME = Pattern.compile("(?:\\w(?:[\\w.-]*[\\w-])?)?");

  private final String base;
  private final Map<String, String> declared = new LinkedHashMap<>();
  private final NavigableMap<String, String> prefixByNamespace = new TreeMap<>();
  private final Map<String, String> referenceByIri = new HashMap<>();

  Abbreviations(String base, String source) {
    this.base = base;
    for (Matcher prefix = PREFIX.matcher(source); prefix.find(); ) {
      if (declared.putIfAbsent(prefix.group(1), prefix.group(2)) == null) {
        prefixByNamespace.putIfAbsent(Urls.resolve(base, prefix.group(2)), prefix.group(1));
      }
    }
    for (Matcher reference = Pattern.compile(REFERENCE).matcher(source); reference.find(); ) {
      referenceByIri.putIfAbsent(Urls.resolve(base, reference.group(1)), reference.group(1));
    }
  }

  String declarations() {
    return declared.entrySet().stream()
        .map(prefix -> "@prefix " + prefix.getKey() + ": <" + prefix.getValue() + "> .\n")
        .collect(Collectors.joining());
  }

  /**
   * The token for an IRI: a prefixed name, its form in the source, or else a relative reference.
   */
  String token(String iri) {
    for (var prefix : prefixByNamespace.headMap(iri, true).descendingMap().entrySet()) {
      if (iri.startsWith(prefix.getKey())) {
        String local = iri.substring(prefix.getKey().length());
        if (LOCAL_NAME.matcher(local).matches()) {
          return prefix.getValue() + ":" + local;
        }
      }
    }
    String reference = referenceByIri.get(iri);
    return "<" + (reference == null ? relative(base, iri) : reference) + ">";
  }

  /** A reference to an IRI in the document or below its container; otherwise the IRI. */
  static String relative(String base, String iri) {
    if (iri.equals(base) || iri.startsWith(base + "#")) {
      return iri.substring(base.length());
    }
    String folder = Urls.resolve(base, "./");
    if (!iri.startsWith(folder)) {
      return iri;
    }
    String rest = iri.substring(folder.length());
    // A colon in the first segment would read as the end of a scheme.
    String reference = rest.matches("[^/:#?][^:]*") ? rest : "./" + rest;
    return Urls.resolve(base, reference).equals(iri) && !rest.contains("//") ? reference : iri;
  }
}
