package dev.podwalk.internal.cache;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Triple;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.jspecify.annotations.Nullable;

/**
 * Writes the triples of one document. A term is spelled out where it first occurs, and is a number
 * from then on. An IRI gives only what it adds to the start of a recent one, or of the URL.
 */
final class TripleWriter {
  static final int NO_TERM = 0;

  /** Shares its code with {@link #NO_TERM}, which only a graph can be. Its three parts follow. */
  static final int TRIPLE_TERM = 0;

  static final int PLAIN_IRI = 1;
  static final int VOCABULARY_IRI = 2;
  static final int UNUSUAL_IRI = 3;
  static final int BLANK_NODE = 4;
  static final int STRING = 5;
  static final int TAGGED = 6;
  static final int TYPED = 7;

  /** The number of the first term. Those below say what kind of new term follows. */
  static final int FIRST_TERM = 8;

  private static final int RECENT_IRIS = 16;

  private final ByteWriter out;
  private final Map<Value, Integer> numbers;
  private final List<byte[]> iris = new ArrayList<>();
  private int terms;

  private TripleWriter(ByteWriter out, String url, int triples) {
    this.out = out;
    this.numbers = new HashMap<>(3 * triples);
    iris.add(url.getBytes(UTF_8));
  }

  static void write(List<Statement> triples, String url, ByteWriter out) {
    var writer = new TripleWriter(out, url, triples.size());
    boolean quads = triples.stream().anyMatch(triple -> triple.getContext() != null);
    out.number(triples.size());
    out.number(quads ? 1 : 0);
    for (Statement triple : triples) {
      writer.term(triple.getSubject(), false);
      writer.term(triple.getPredicate(), true);
      writer.term(triple.getObject(), triple.getPredicate().equals(RDF.TYPE));
      if (quads) {
        writer.term(triple.getContext(), false);
      }
    }
  }

  private void term(@Nullable Value term, boolean isVocabulary) {
    if (term == null) {
      out.number(NO_TERM);
      return;
    } else if (term.isTriple()) {
      var triple = (Triple) term;
      out.number(TRIPLE_TERM);
      term(triple.getSubject(), false);
      term(triple.getPredicate(), true);
      term(triple.getObject(), false);
      return;
    }
    Integer known = numbers.get(term);
    if (known != null) {
      out.number(known);
      return;
    }
    if (term instanceof Literal literal) {
      literal(literal);
    } else if (term.isIRI()) {
      iri(term.stringValue(), isVocabulary);
    } else {
      out.number(BLANK_NODE);
    }
    int number = FIRST_TERM + terms++;
    // Literals are equal whatever the case of their tags, and each must keep its own.
    if (!(term instanceof Literal literal && literal.getLanguage().isPresent())) {
      numbers.put(term, number);
    }
  }

  private void literal(Literal literal) {
    Optional<String> language = literal.getLanguage();
    if (language.isPresent()) {
      out.number(TAGGED);
      out.text(language.get());
    } else if (literal.getDatatype().equals(XSD.STRING)) {
      out.number(STRING);
    } else {
      out.number(TYPED);
      term(literal.getDatatype(), true);
    }
    out.text(literal.getLabel());
  }

  private void iri(String text, boolean isVocabulary) {
    if (ByteWriter.hasSurrogate(text)) {
      out.number(UNUSUAL_IRI);
      out.text(text);
      return;
    }
    byte[] bytes = text.getBytes(UTF_8);
    int best = 0;
    int longest = shared(bytes, iris.get(0));
    for (int i = Math.max(1, iris.size() - RECENT_IRIS); i < iris.size(); i++) {
      int length = shared(bytes, iris.get(i));
      if (length > longest) {
        best = i;
        longest = length;
      }
    }
    out.number(isVocabulary ? VOCABULARY_IRI : PLAIN_IRI);
    out.number(best == 0 ? 0 : iris.size() - best);
    out.number(longest);
    out.bytes(bytes, longest);
    if (isVocabulary) {
      out.number(text.hashCode() & (TripleReader.VOCABULARY_SLOTS - 1));
    }
    iris.add(bytes);
  }

  private static int shared(byte[] first, byte[] second) {
    int mismatch = Arrays.mismatch(first, second);
    return mismatch < 0 ? first.length : mismatch;
  }
}
