package dev.podwalk.internal.web.parse.turtle;

import dev.podwalk.internal.base.url.Urls;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.eclipse.rdf4j.model.BNode;
import org.eclipse.rdf4j.model.IRI;
import org.jspecify.annotations.Nullable;

/**
 * Reads IRIs, prefixed names and blank nodes. A method that returns null has skipped a bad token
 * and reported it. {@code isVocabulary} marks a predicate, class or datatype, which is worth
 * keeping in the {@link Vocabulary}.
 */
final class NameReader {
  /** Makes labels differ between processes, since the cache on disk keeps them. */
  private static final String PROCESS =
      "b" + Long.toUnsignedString(new SecureRandom().nextLong(), 36);

  private static final AtomicLong DOCUMENTS = new AtomicLong();

  /** A longer base or namespace is charged for at each use, since a few bytes then make many. */
  private static final int FREE_EXPANSION = 512;

  private static final boolean[] INTERRUPTS_IRI = new boolean[256];

  static {
    Arrays.fill(INTERRUPTS_IRI, 0, ' ' + 1, true);
    "<>\\".chars().forEach(c -> INTERRUPTS_IRI[c] = true);
  }

  private final Cursor in;
  private final StatementBuffer output;
  private final Dialect dialect;
  private final TermCache<IRI> iris;
  private final Map<String, String> namespaces = new HashMap<>();
  private final Map<String, BNode> labelled = new HashMap<>();
  private String base;
  private @Nullable String labelStart;
  private int blankNodes;

  NameReader(Cursor in, StatementBuffer output, String base, Dialect dialect) {
    this.in = in;
    this.output = output;
    this.base = base;
    this.dialect = dialect;
    this.iris = new TermCache<>(in.bytes, 4096);
    if (dialect == Dialect.N3) {
      namespaces.put("", Urls.resolve(base, "#"));
    }
  }

  /** Reads what follows the keyword of a prefix directive. */
  void declarePrefix() {
    in.next();
    int end = NameChars.prefixEnd(in, in.position);
    if (in.at(end) != ':') {
      throw in.fault("expected a prefix and a colon");
    }
    String prefix = in.text(in.position, end);
    in.position = end + 1;
    IRI namespace = declared();
    if (namespace == null) {
      namespaces.remove(prefix);
    } else {
      namespaces.put(prefix, namespace.stringValue());
    }
    iris.clear();
  }

  /** Reads what follows the keyword of a base directive. */
  void declareBase() {
    int start = in.position;
    IRI declared = declared();
    if (declared == null) {
      // Every relative IRI from here on would be a guess.
      throw output.failure(new Fault(start, "the base is a bad IRI"));
    }
    base = declared.stringValue();
    iris.clear();
  }

  private @Nullable IRI declared() {
    if (in.next() != '<') {
      throw in.fault("expected an IRI in angle brackets");
    }
    return bracketed(true);
  }

  /** An IRI in either spelling. */
  @Nullable IRI iri(boolean isVocabulary) {
    return in.peek() == '<' ? bracketed(isVocabulary) : prefixed(isVocabulary);
  }

  @Nullable IRI bracketed(boolean isVocabulary) {
    byte[] bytes = in.bytes;
    int start = in.position;
    int end = start + 1;
    while (end < bytes.length && !INTERRUPTS_IRI[bytes[end] & 0xFF]) {
      end++;
    }
    if (in.at(end) != '>') {
      return unusual(start);
    }
    in.position = end + 1;
    int hash = TermCache.hash(bytes, start, end);
    IRI iri = isVocabulary ? Vocabulary.get(hash, "", bytes, start, end) : null;
    iri = iri == null ? iris.get(hash, start, end) : iri;
    if (iri != null) {
      return iri;
    }
    String reference = in.text(start + 1, end);
    iri = resolve(reference, start);
    if (iri != null) {
      iris.put(hash, start, end, iri);
      if (isVocabulary && Urls.isAbsolute(reference)) {
        Vocabulary.put(hash, "", bytes, start, end, iri);
      }
    }
    return iri;
  }

  /** An IRI with escapes, or with characters that none may have. */
  private @Nullable IRI unusual(int start) {
    int end = FaultSkipper.iriEnd(in, start);
    if (in.at(end) != '>') {
      throw in.fault("an IRI is not closed");
    }
    in.position = end + 1;
    String reference = Escapes.decode(in.text(start + 1, end), true);
    if (reference == null || reference.chars().anyMatch(c -> c <= ' ' || c == '<' || c == '>')) {
      output.warn(start, "a bad IRI", "whose triple was left out");
      return null;
    }
    return resolve(reference, start);
  }

  private @Nullable IRI resolve(String reference, int start) {
    if (Urls.isAbsolute(reference)) {
      return StatementBuffer.VALUES.createIRI(reference);
    } else if (dialect.isLineBased()) {
      throw new Fault(start, "expected an absolute IRI");
    }
    chargeFor(base);
    String resolved = Urls.resolve(base, reference);
    if (!Urls.isAbsolute(resolved)) {
      output.loseTerm(start, "a relative IRI without a base");
      return null;
    }
    return StatementBuffer.VALUES.createIRI(resolved);
  }

  private @Nullable IRI prefixed(boolean isVocabulary) {
    int start = in.position;
    int colon = NameChars.prefixEnd(in, start);
    int end = in.at(colon) == ':' ? NameChars.localEnd(in, colon + 1) : start;
    if (end == start || runsOn(end)) {
      skipBadToken();
      return null;
    }
    in.position = end;
    int hash = TermCache.hash(in.bytes, start, end);
    IRI iri = iris.get(hash, start, end);
    if (iri != null) {
      return iri;
    }
    String namespace = namespaces.get(in.text(start, colon));
    if (namespace == null) {
      output.loseTerm(start, "a prefix that is not declared");
      return null;
    }
    iri = isVocabulary ? Vocabulary.get(hash, namespace, in.bytes, start, end) : null;
    if (iri == null) {
      chargeFor(namespace);
      iri =
          StatementBuffer.VALUES.createIRI(
              namespace.concat(in.text(colon + 1, end).replace("\\", "")));
      if (isVocabulary) {
        Vocabulary.put(hash, namespace, in.bytes, start, end, iri);
      }
    }
    iris.put(hash, start, end, iri);
    return iri;
  }

  /** Whether a name is followed at once by something that can start no token. */
  private boolean runsOn(int end) {
    int c = in.at(end);
    return c > ' '
        && (c >= 0x80 || c == '/' || c == '%' || c == '\\' || c == '&' || c == '*' || c == '$');
  }

  private void chargeFor(String expansion) {
    if (expansion.length() > FREE_EXPANSION) {
      output.charge(2L * expansion.length());
    }
  }

  @Nullable BNode labelledBlankNode() {
    int start = in.position + 2;
    int end = in.at(start - 1) == ':' ? NameChars.labelEnd(in, start) : start;
    if (end == start || runsOn(end)) {
      skipBadToken();
      return null;
    }
    in.position = end;
    return labelled.computeIfAbsent(in.text(start, end), label -> newBlankNode());
  }

  BNode newBlankNode() {
    if (labelStart == null) {
      labelStart = PROCESS + "d" + DOCUMENTS.incrementAndGet() + "n";
    }
    return StatementBuffer.VALUES.createBNode(labelStart + blankNodes++);
  }

  /** Skips a word that stands where a term should. Punctuation there is a fault. */
  void skipBadToken() {
    int start = in.position;
    int end = FaultSkipper.wordEnd(in, start);
    if (end == start || dialect.isLineBased()) {
      throw in.fault("expected a term");
    }
    in.position = end;
    output.loseTerm(start, "a bad term");
  }
}
