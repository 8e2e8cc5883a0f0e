package dev.podwalk.internal.segment;

import dev.podwalk.internal.base.quads.IndexedDocument;
import dev.podwalk.internal.base.quads.Segment;
import dev.podwalk.internal.base.quads.SortedQuads;
import dev.podwalk.internal.exec.expression.WordQuery;
import java.io.IOException;
import java.nio.IntBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.eclipse.rdf4j.model.Value;

/**
 * A segment that is read in place from the files that a {@link SegmentBuilder} wrote. It needs no
 * closing: the garbage collector releases the files, so no query can lose them while it runs.
 */
public final class SegmentFile implements Segment {
  final MappedDictionary dictionary;

  private final MappedDocuments documents;
  private final List<Predicate> predicates;
  private final SortedQuads bySubject;
  private final SortedQuads byObject;
  private final BitSet respeltDocuments;
  private final TextIndex textIndex;

  private SegmentFile(Path path) throws IOException {
    var file = new SectionReader(path);
    dictionary = new MappedDictionary(file);
    documents = new MappedDocuments(file, dictionary);
    predicates = readPredicates(file.ints(Section.PREDICATES));
    bySubject =
        new SortedQuads(
            file.ints(Section.SUBJECTS_BY_SUBJECT),
            file.ints(Section.OBJECTS_BY_SUBJECT),
            file.ints(Section.DOCUMENTS_BY_SUBJECT));
    byObject =
        new SortedQuads(
            file.ints(Section.OBJECTS_BY_OBJECT),
            file.ints(Section.SUBJECTS_BY_OBJECT),
            file.ints(Section.DOCUMENTS_BY_OBJECT));
    respeltDocuments = BitSet.valueOf(file.bytes(Section.RESPELT_DOCUMENTS));
    textIndex = TextIndex.open(textIndexOf(path), file.ints(Section.TEXT_INDEX_CHECKSUM).get(0));
  }

  /**
   * Reads both files once, to verify their checksums.
   *
   * @throws IOException if one is missing, damaged or of another version
   */
  public static SegmentFile open(Path path) throws IOException {
    return new SegmentFile(path);
  }

  /** The files of the segment at a path. Their names begin with that path. */
  public static List<Path> files(Path path) {
    return List.of(path, textIndexOf(path));
  }

  /** Deletes those of its files that exist. Where it is open, it can still be read. */
  public static void delete(Path path) throws IOException {
    for (Path file : files(path)) {
      Files.deleteIfExists(file);
    }
  }

  static Path textIndexOf(Path path) {
    return path.resolveSibling(path.getFileName() + ".words");
  }

  private static List<Predicate> readPredicates(IntBuffer in) {
    List<Predicate> all = new ArrayList<>();
    while (in.hasRemaining()) {
      all.add(new Predicate(in.get(), in.get(), in.get(), in.get(), in.get(), in.get()));
    }
    return List.copyOf(all);
  }

  static void write(Predicate predicate, SectionWriter out) throws IOException {
    out.putInt(predicate.term());
    out.putInt(predicate.start());
    out.putInt(predicate.end());
    out.putInt(predicate.triples());
    out.putInt(predicate.subjects());
    out.putInt(predicate.objects());
  }

  @Override
  public int terms() {
    return dictionary.size();
  }

  @Override
  public Value term(int number) {
    return dictionary.term(number);
  }

  @Override
  public int number(Value term) {
    return dictionary.number(term);
  }

  @Override
  public int firstTripleTerm() {
    return dictionary.firstTripleTerm;
  }

  @Override
  public List<Predicate> predicates() {
    return predicates;
  }

  @Override
  public SortedQuads bySubject() {
    return bySubject;
  }

  @Override
  public SortedQuads byObject() {
    return byObject;
  }

  @Override
  public int documents() {
    return documents.size();
  }

  @Override
  public IndexedDocument document(int number) {
    return documents.get(number);
  }

  @Override
  public int graph(int document) {
    return documents.graph(document);
  }

  @Override
  public BitSet respeltDocuments() {
    return respeltDocuments;
  }

  @Override
  public Optional<int[]> literalsWith(String words) {
    return textIndex.candidates(WordQuery.parse(words));
  }
}
