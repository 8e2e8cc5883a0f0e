package dev.podwalk.internal.segment;

import dev.podwalk.internal.base.quads.IndexedDocument;
import dev.podwalk.internal.base.quads.Segment;
import dev.podwalk.internal.base.url.Urls;
import it.unimi.dsi.fastutil.ints.IntList;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;

/**
 * Sorts and writes what a {@link SegmentBuilder} has collected. A second thread meanwhile builds
 * the text index, and then looks for respelt IRIs.
 */
final class SegmentWriter {
  /**
   * @param documentsById for each IRI whose documents are stored in another spelling, those
   *     documents
   * @param baseIds the IRIs that are spelt as those documents' own URLs are
   */
  private record Respelt(Map<Integer, BitSet> documentsById, BitSet baseIds) {}

  private final TermTable terms;
  private final List<IndexedDocument> documents;
  private final IntList graphs;
  private final List<PredicateQuads> quads;
  private volatile boolean stopped;

  SegmentWriter(
      TermTable terms,
      List<IndexedDocument> documents,
      IntList graphs,
      Collection<PredicateQuads> quads) {
    this.terms = terms;
    this.documents = documents;
    this.graphs = graphs;
    this.quads = new ArrayList<>(quads);
  }

  void write(Path path, DoubleConsumer progress) throws IOException {
    var order = new TermOrder(terms);
    var documentOrder = new DocumentOrder(documents);
    CompletableFuture<Integer> textIndex = startTextIndex(SegmentFile.textIndexOf(path), order);
    CompletableFuture<Respelt> respelt =
        textIndex.thenApplyAsync(
            checksum -> findRespelt(documentOrder), SegmentWriter::startThread);
    try (var out = new SectionWriter(path)) {
      progress.accept(0.2);
      int[] numbers = order.finish();
      progress.accept(0.4);
      MappedDictionary.write(terms, order, numbers, out);
      progress.accept(0.5);
      writeQuads(numbers, documentOrder.numbers, out);
      progress.accept(0.8);
      MappedDocuments.write(
          documents, documentOrder.positions, position -> numbers[graphs.getInt(position)], out);
      out.putBytes(respeltDocuments(await(respelt), numbers).toByteArray(), 0);
      out.end(Section.RESPELT_DOCUMENTS);
      progress.accept(0.9);
      out.putInt(await(textIndex));
      out.end(Section.TEXT_INDEX_CHECKSUM);
      out.finish();
    } finally {
      // The other thread must have ended before its scratch file and its output are deleted.
      stopped = true;
      respelt.handle((result, failure) -> true).join();
    }
    syncFolder(path.toAbsolutePath().resolveSibling("."));
    progress.accept(1);
  }

  private CompletableFuture<Integer> startTextIndex(Path path, TermOrder order) {
    return CompletableFuture.supplyAsync(
        () -> {
          try {
            return TextIndex.write(
                path,
                order.firstString(),
                order.endOfStrings(),
                number -> textUnlessStopped(order.id(number)));
          } catch (IOException e) {
            throw new CompletionException(e);
          }
        },
        SegmentWriter::startThread);
  }

  private static void startThread(Runnable task) {
    var thread = new Thread(task, "podwalk-index");
    thread.setDaemon(true);
    thread.start();
  }

  /** For the second thread, which ends here once the first has failed. */
  private String textUnlessStopped(int id) {
    if (stopped) {
      throw new CancellationException();
    }
    return terms.text(id);
  }

  private static <T> T await(CompletableFuture<T> task) throws IOException {
    try {
      return task.join();
    } catch (CompletionException e) {
      if (e.getCause() instanceof IOException failure) {
        throw failure;
      }
      throw e;
    }
  }

  private void writeQuads(int[] numbers, int[] documentNumbers, SectionWriter out)
      throws IOException {
    quads.sort(Comparator.comparingInt(each -> numbers[each.id]));
    quads.forEach(each -> each.sortBySubject(numbers, documentNumbers));
    int[] subjects =
        quads.stream().mapToInt(each -> each.distinct(PredicateQuads.SUBJECT)).toArray();
    writeColumn(PredicateQuads.SUBJECT, Section.SUBJECTS_BY_SUBJECT, out);
    writeColumn(PredicateQuads.OBJECT, Section.OBJECTS_BY_SUBJECT, out);
    writeColumn(PredicateQuads.DOCUMENT, Section.DOCUMENTS_BY_SUBJECT, out);
    quads.forEach(PredicateQuads::sortByObject);
    writeColumn(PredicateQuads.OBJECT, Section.OBJECTS_BY_OBJECT, out);
    writeColumn(PredicateQuads.SUBJECT, Section.SUBJECTS_BY_OBJECT, out);
    writeColumn(PredicateQuads.DOCUMENT, Section.DOCUMENTS_BY_OBJECT, out);
    int start = 0;
    for (int i = 0; i < quads.size(); i++) {
      Segment.Predicate counts = quads.get(i).counts(numbers[quads.get(i).id], start, subjects[i]);
      SegmentFile.write(counts, out);
      start = counts.end();
    }
    out.end(Section.PREDICATES);
  }

  private void writeColumn(int column, Section section, SectionWriter out) throws IOException {
    for (PredicateQuads each : quads) {
      each.write(column, out);
    }
    out.end(section);
  }

  private Respelt findRespelt(DocumentOrder documentOrder) {
    var respelt = new Respelt(new HashMap<>(), new BitSet());
    var found = new BitSet();
    Set<String> bases = new HashSet<>();
    for (int id = 0; id < terms.size(); id++) {
      if (terms.type(id).tag == TermType.Tag.IRI
          && documentOrder.findRespelt(textUnlessStopped(id), found)) {
        respelt.documentsById().put(id, (BitSet) found.clone());
        found.stream().forEach(number -> bases.add(documentOrder.url(number)));
        found.clear();
      }
    }
    for (int id = 0; id < terms.size() && !bases.isEmpty(); id++) {
      if (terms.type(id).tag == TermType.Tag.IRI
          && bases.contains(Urls.document(textUnlessStopped(id)))) {
        respelt.baseIds().set(id);
      }
    }
    return respelt;
  }

  /** A document that has no IRI in the spelling of its own URL reads the same under any other. */
  private BitSet respeltDocuments(Respelt respelt, int[] numbers) {
    BitSet useTheirBase = documentsStating(respelt.baseIds().stream(), numbers);
    Map<Integer, BitSet> needed = new HashMap<>(respelt.documentsById());
    needed.values().removeIf(targets -> !targets.intersects(useTheirBase));
    BitSet all = documentsStating(needed.keySet().stream().mapToInt(id -> id), numbers);
    needed.values().forEach(all::or);
    return all;
  }

  private BitSet documentsStating(IntStream ids, int[] numbers) {
    var iris = new BitSet();
    ids.forEach(id -> iris.set(numbers[id]));
    var stating = new BitSet();
    if (!iris.isEmpty()) {
      for (int id = 0; id < terms.size(); id++) {
        if (terms.isTripleTerm(id)
            && Arrays.stream(terms.parts(id)).anyMatch(part -> iris.get(numbers[part]))) {
          iris.set(numbers[id]);
        }
      }
      quads.forEach(each -> each.findDocuments(numbers[each.id], iris, stating));
    }
    return stating;
  }

  /** Makes the names of new files survive a power cut. */
  private static void syncFolder(Path folder) {
    try (FileChannel channel = FileChannel.open(folder)) {
      channel.force(true);
    } catch (IOException e) {
      // Windows cannot open a folder. A segment that gets lost is built again.
    }
  }
}
