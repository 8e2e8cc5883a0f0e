package dev.podwalk.internal.segment;

import dev.podwalk.internal.base.quads.IndexedDocument;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;

/** The documents of a segment, as records of one size. Their URLs are in the dictionary. */
final class MappedDocuments {
  private static final int ID = 0;
  private static final int SIZE = 8;
  private static final int GRAPH = 16;
  private static final int MAX_NESTING = 20;
  private static final int CREDENTIALS = 24;
  private static final int FLAGS = 28;
  private static final int RECORD_BYTES = 32;

  private static final int MUST_REVALIDATE = 1;
  private static final int HAS_WARNINGS = 2;

  private final ByteBuffer records;
  private final List<String> credentials = new ArrayList<>();
  private final MappedDictionary dictionary;

  MappedDocuments(SectionReader file, MappedDictionary dictionary) {
    this.dictionary = dictionary;
    records = file.bytes(Section.DOCUMENTS);
    for (ByteBuffer in = file.bytes(Section.CREDENTIALS); in.hasRemaining(); ) {
      credentials.add(SectionReader.text(in));
    }
  }

  /** {@code graphs} gives the number of the URL of the document at a position. */
  static void write(
      List<IndexedDocument> documents, int[] positions, IntUnaryOperator graphs, SectionWriter out)
      throws IOException {
    Map<String, Integer> credentials = new LinkedHashMap<>();
    for (int position : positions) {
      IndexedDocument document = documents.get(position);
      out.putLong(document.id());
      out.putLong(document.size());
      out.putInt(graphs.applyAsInt(position));
      out.putInt(document.maxNesting());
      out.putInt(credentials.computeIfAbsent(document.credentials(), name -> credentials.size()));
      out.putInt(
          (document.mustRevalidate() ? MUST_REVALIDATE : 0)
              | (document.hasWarnings() ? HAS_WARNINGS : 0));
    }
    out.end(Section.DOCUMENTS);
    for (String name : credentials.keySet()) {
      out.putText(name);
    }
    out.end(Section.CREDENTIALS);
  }

  int size() {
    return records.limit() / RECORD_BYTES;
  }

  int graph(int number) {
    return records.getInt(number * RECORD_BYTES + GRAPH);
  }

  IndexedDocument get(int number) {
    int start = number * RECORD_BYTES;
    int flags = records.getInt(start + FLAGS);
    return new IndexedDocument(
        records.getLong(start + ID),
        TermText.decode(dictionary.text(graph(number))),
        records.getLong(start + SIZE),
        records.getInt(start + MAX_NESTING),
        credentials.get(records.getInt(start + CREDENTIALS)),
        (flags & MUST_REVALIDATE) != 0,
        (flags & HAS_WARNINGS) != 0);
  }
}
