package dev.podwalk.internal.diagnosis;

import dev.podwalk.internal.base.text.Typos;
import dev.podwalk.internal.base.url.Urls;
import org.eclipse.rdf4j.model.Value;

/** How likely it is that a user wrote one term and meant another: 0 if equal, FAR if unlike. */
final class Similarity {
  static final int FAR = 1_000;

  private static final int OTHER_FORM = 1;
  private static final int MISSPELT = 2;
  private static final int RELATED = 5;

  /** Words that differ over a longer stretch are not compared letter by letter. */
  private static final int LONGEST_DIFFERENCE = 16;

  private Similarity() {}

  /** {@code isVocabulary} is whether the terms stand for a property or a class. */
  static int of(Value written, Value found, boolean isVocabulary) {
    String first = written.stringValue();
    String second = found.stringValue();
    if (written.equals(found)) {
      return 0;
    } else if (found.isBNode() || found.isTriple()) {
      return FAR;
    } else if (first.strip().equalsIgnoreCase(second.strip())) {
      return first.equals(second) ? OTHER_FORM : MISSPELT;
    } else if (written.isIRI() && found.isIRI()) {
      return ofIris(bare(first), bare(second), isVocabulary);
    }
    return written.isLiteral() && found.isLiteral() ? ofWords(first, second) : FAR;
  }

  private static int ofIris(String written, String found, boolean isVocabulary) {
    if (written.equalsIgnoreCase(found)) {
      return OTHER_FORM;
    } else if (isVocabulary) {
      String name = localName(written);
      String other = localName(found);
      int namespaces =
          ofWords(
              written.substring(0, written.length() - name.length()),
              found.substring(0, found.length() - other.length()));
      return name.equals(other)
          ? Math.min(RELATED, namespaces)
          : namespaces == 0 ? ofWords(name, other) : FAR;
    } else if (bare(Urls.document(written)).equals(bare(Urls.document(found)))) {
      return written.contains("#") == found.contains("#")
          ? Math.min(RELATED, ofWords(written, found))
          : MISSPELT;
    }
    return ofWords(written, found);
  }

  /** Without what people leave out or add: the scheme, {@code www.} and a last slash or hash. */
  private static String bare(String iri) {
    int start = iri.startsWith("https://") ? 8 : iri.startsWith("http://") ? 7 : 0;
    start += iri.startsWith("www.", start) ? 4 : 0;
    int end = iri.length() - (iri.endsWith("/") || iri.endsWith("#") ? 1 : 0);
    return iri.substring(start, Math.max(start, end));
  }

  private static String localName(String iri) {
    return iri.substring(Math.max(iri.lastIndexOf('#'), iri.lastIndexOf('/')) + 1);
  }

  /** Allows one typo, or two in a long word, but none in digits: post1 is not a typo for post2. */
  static int ofWords(String written, String found) {
    int shorter = Math.min(written.length(), found.length());
    int allowed = Typos.allowedIn(shorter);
    if (Math.abs(written.length() - found.length()) > allowed) {
      return FAR;
    }
    int start = 0;
    while (start < shorter && written.charAt(start) == found.charAt(start)) {
      start++;
    }
    int tail = 0;
    while (tail < shorter - start
        && written.charAt(written.length() - 1 - tail) == found.charAt(found.length() - 1 - tail)) {
      tail++;
    }
    if (shorter - start - tail > LONGEST_DIFFERENCE) {
      return FAR;
    }
    String first = written.substring(start, written.length() - tail);
    String second = found.substring(start, found.length() - tail);
    if (first.isEmpty() && second.isEmpty()) {
      return 0;
    } else if ((first + second).chars().anyMatch(Character::isDigit)) {
      return FAR;
    }
    for (int slips = 1; slips <= allowed; slips++) {
      if (Typos.areAtMost(slips, first, second)) {
        return MISSPELT + slips - 1;
      }
    }
    return FAR;
  }
}
