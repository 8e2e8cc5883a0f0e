package dev.podwalk.internal.segment;

import dev.podwalk.internal.base.quads.IndexedDocument;
import dev.podwalk.internal.base.quads.Segment;
import dev.podwalk.internal.base.quads.SortedQuads;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.DoubleConsumer;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Triple;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;

/**
 * Collects documents, and writes them as one segment. It is for one thread and one use.
 *
 * <pre>{@code
 * try (var builder = new SegmentBuilder(folder)) {
 *   builder.addAll(older, replaced);
 *   builder.add(document, triples);
 *   builder.write(path, fraction -> {});
 * }
 * Segment segment = SegmentFile.open(path);
 * }</pre>
 */
public final class SegmentBuilder implements AutoCloseable {
  private static final int NOT_COPIED = -1;

  private final TermTable terms;
  private final List<IndexedDocument> documents = new ArrayList<>();

  /** The id of each document's URL. */
  private final IntArrayList graphs = new IntArrayList();

  private final Int2ObjectOpenHashMap<PredicateQuads> quads = new Int2ObjectOpenHashMap<>();
  private final Map<IRI, PredicateQuads> quadsByIri = new HashMap<>();

  /** Random, so that no label is that of a parser's blank node or of an older segment's. */
  private final String labelStart = "s" + UUID.randomUUID().toString().replace("-", "") + "n";

  private long blankNodes;

  /** A large segment keeps the text of its terms in a private file there until it is written. */
  public SegmentBuilder(Path scratchFolder) {
    terms = new TermTable(scratchFolder);
  }

  /** Adds a document. Its blank nodes get new labels, and the graphs of its triples are dropped. */
  @SuppressWarnings("ReferenceEquality") // A short cut: parsers reuse their terms.
  public void add(IndexedDocument document, List<Statement> triples) throws IOException {
    int position = documents.size();
    documents.add(document);
    graphs.add(terms.id(SimpleValueFactory.getInstance().createIRI(document.url())));
    Map<Value, Integer> blankIds = new HashMap<>();
    Value subject = null;
    int subjectId = 0;
    for (Statement triple : triples) {
      if (triple.getSubject() != subject) {
        subject = triple.getSubject();
        subjectId = id(subject, blankIds);
      }
      PredicateQuads target = quadsByIri.get(triple.getPredicate());
      if (target == null) {
        target = quadsOf(terms.id(triple.getPredicate()));
        quadsByIri.put(triple.getPredicate(), target);
      }
      target.add(subjectId, id(triple.getObject(), blankIds), position);
    }
  }

  private int id(Value term, Map<Value, Integer> blankIds) throws IOException {
    if (term.isIRI() || term.isLiteral()) {
      return terms.id(term);
    } else if (term instanceof Triple triple) {
      return terms.id(
          TermType.TRIPLE,
          TermText.ofParts(
              id(triple.getSubject(), blankIds),
              id(triple.getPredicate(), blankIds),
              id(triple.getObject(), blankIds)));
    }
    Integer id = blankIds.get(term);
    if (id == null) {
      id = terms.id(TermType.BLANK, TermText.encode(labelStart + blankNodes++));
      blankIds.put(term, id);
    }
    return id;
  }

  private PredicateQuads quadsOf(int predicate) {
    return quads.computeIfAbsent(predicate, PredicateQuads::new);
  }

  /** Adds the documents of a segment, but none of the terms that only skipped ones have. */
  public void addAll(SegmentFile segment, BitSet skipped) throws IOException {
    BitSet used = usedTerms(segment, skipped);
    var ids = new int[segment.terms() + 1];
    Arrays.fill(ids, NOT_COPIED);
    for (int term = used.nextSetBit(0); term >= 0; term = used.nextSetBit(term + 1)) {
      copy(segment.dictionary, term, ids);
    }
    var positions = new int[segment.documents()];
    for (int document = 0; document < positions.length; document++) {
      if (!skipped.get(document)) {
        positions[document] = documents.size();
        documents.add(segment.document(document));
        graphs.add(ids[segment.graph(document)]);
      }
    }
    SortedQuads old = segment.bySubject();
    for (Segment.Predicate predicate : segment.predicates()) {
      PredicateQuads target = null;
      for (int at = predicate.start(); at < predicate.end(); at++) {
        int document = old.document().get(at);
        if (!skipped.get(document)) {
          target = target == null ? quadsOf(ids[predicate.term()]) : target;
          target.add(ids[old.first().get(at)], ids[old.second().get(at)], positions[document]);
        }
      }
    }
  }

  /** Gives a term of an older segment its id, after its parts if it has any. */
  private int copy(MappedDictionary from, int term, int[] ids) throws IOException {
    if (ids[term] == NOT_COPIED) {
      byte[] text = from.text(term);
      if (term >= from.firstTripleTerm) {
        int[] parts = TermText.parts(text);
        text =
            TermText.ofParts(
                copy(from, parts[0], ids), copy(from, parts[1], ids), copy(from, parts[2], ids));
      }
      ids[term] = terms.id(from.type(term), text);
    }
    return ids[term];
  }

  private static BitSet usedTerms(Segment segment, BitSet skipped) {
    var used = new BitSet(segment.terms() + 1);
    for (int document = 0; document < segment.documents(); document++) {
      if (!skipped.get(document)) {
        used.set(segment.graph(document));
      }
    }
    SortedQuads old = segment.bySubject();
    for (Segment.Predicate predicate : segment.predicates()) {
      for (int at = predicate.start(); at < predicate.end(); at++) {
        if (!skipped.get(old.document().get(at))) {
          used.set(predicate.term());
          used.set(old.first().get(at));
          used.set(old.second().get(at));
        }
      }
    }
    return used;
  }

  /**
   * Writes the {@linkplain SegmentFile#files files} of a segment in place of any that are there,
   * and waits until they are on the disk. After a failure none is left.
   *
   * @param progress hears on this thread which fraction is done, and may throw to cancel
   */
  public void write(Path path, DoubleConsumer progress) throws IOException {
    SegmentFile.delete(path);
    boolean written = false;
    try {
      new SegmentWriter(terms, documents, graphs, quads.values()).write(path, progress);
      written = true;
    } finally {
      close();
      if (!written) {
        SegmentFile.delete(path);
      }
    }
  }

  @Override
  public void close() {
    terms.close();
    quads.clear();
    quadsByIri.clear();
    documents.clear();
  }
}
