package dev.podwalk.internal.cache;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.ValueFactory;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.jspecify.annotations.Nullable;

/** Reads what {@link TripleWriter} wrote. Each reading has blank nodes of its own. */
final class TripleReader {
  static final int VOCABULARY_SLOTS = 1 << 12;

  @SuppressWarnings("ArrayRecordComponent") // Never compared by equality.
  private record Word(byte[] bytes, IRI iri) {}

  private static final ValueFactory VALUES = SimpleValueFactory.getInstance();

  /** Predicates, classes and datatypes that documents share. A race only loses an entry. */
  private static final @Nullable Word[] VOCABULARY = new Word[VOCABULARY_SLOTS];

  private final ByteReader in;
  private final List<Value> terms = new ArrayList<>(64);
  private final List<byte[]> iris = new ArrayList<>(64);

  private TripleReader(ByteReader in, String url) {
    this.in = in;
    iris.add(url.getBytes(UTF_8));
  }

  static List<Statement> read(String url, ByteReader in) {
    var reader = new TripleReader(in, url);
    int count = in.count();
    boolean quads = in.count() == 1;
    List<Statement> triples = new ArrayList<>(count);
    for (int i = 0; i < count; i++) {
      var subject = (Resource) reader.term(in.count());
      var predicate = (IRI) reader.term(in.count());
      Value object = reader.term(in.count());
      int graph = quads ? in.count() : TripleWriter.NO_TERM;
      triples.add(
          graph == TripleWriter.NO_TERM
              ? VALUES.createStatement(subject, predicate, object)
              : VALUES.createStatement(subject, predicate, object, (Resource) reader.term(graph)));
    }
    return Collections.unmodifiableList(triples);
  }

  private Value term(int code) {
    if (code >= TripleWriter.FIRST_TERM) {
      return terms.get(code - TripleWriter.FIRST_TERM);
    } else if (code == TripleWriter.TRIPLE_TERM) {
      return VALUES.createTriple(
          (Resource) term(in.count()), (IRI) term(in.count()), term(in.count()));
    }
    Value term =
        switch (code) {
          case TripleWriter.PLAIN_IRI -> VALUES.createIRI(new String(iriBytes(), UTF_8));
          case TripleWriter.VOCABULARY_IRI -> word(iriBytes(), in.count());
          case TripleWriter.UNUSUAL_IRI -> VALUES.createIRI(in.text());
          case TripleWriter.BLANK_NODE -> VALUES.createBNode();
          case TripleWriter.STRING -> VALUES.createLiteral(in.text());
          case TripleWriter.TAGGED -> {
            String language = in.text();
            yield VALUES.createLiteral(in.text(), language);
          }
          default -> {
            var datatype = (IRI) term(in.count());
            yield VALUES.createLiteral(in.text(), datatype);
          }
        };
    terms.add(term);
    return term;
  }

  private byte[] iriBytes() {
    int back = in.count();
    byte[] bytes = in.bytes(iris.get(back == 0 ? 0 : iris.size() - back), in.count());
    iris.add(bytes);
    return bytes;
  }

  private static IRI word(byte[] bytes, int slot) {
    Word word = VOCABULARY[slot];
    if (word == null || !Arrays.equals(word.bytes(), bytes)) {
      word = new Word(bytes, VALUES.createIRI(new String(bytes, UTF_8)));
      VOCABULARY[slot] = word;
    }
    return word.iri();
  }
}
