package dev.podwalk.internal.segment;

import dev.podwalk.internal.base.quads.IndexedDocument;
import dev.podwalk.internal.base.url.Urls;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** Numbers the documents of a new segment by the identities of their URLs. */
final class DocumentOrder {
  /** The position in the builder's list of the document with each number. */
  final int[] positions;

  /** The number of the document at each position. */
  final int[] numbers;

  private final List<IndexedDocument> documents;

  /** By number. */
  private final String[] identities;

  private final boolean allUrlsAreNormal;

  DocumentOrder(List<IndexedDocument> documents) {
    this.documents = documents;
    String[] unsorted =
        documents.stream().map(each -> Urls.identity(each.url())).toArray(String[]::new);
    positions = IntStream.range(0, unsorted.length).toArray();
    IntArrays.mergeSort(positions, (first, second) -> unsorted[first].compareTo(unsorted[second]));
    numbers = new int[positions.length];
    identities = new String[positions.length];
    for (int number = 0; number < positions.length; number++) {
      numbers[positions[number]] = number;
      identities[number] = unsorted[positions[number]];
    }
    allUrlsAreNormal =
        IntStream.range(0, positions.length)
            .allMatch(number -> identities[number].equals(url(number)));
  }

  /**
   * Whether an IRI belongs to documents that are stored under another spelling of its URL. Adds
   * their numbers to {@code found}.
   */
  boolean findRespelt(String iri, BitSet found) {
    String url = Urls.document(iri);
    String identity = Urls.identity(url);
    int number =
        allUrlsAreNormal && identity.equals(url) ? -1 : Arrays.binarySearch(identities, identity);
    if (number < 0) {
      return false;
    }
    while (number > 0 && identities[number - 1].equals(identity)) {
      number--;
    }
    boolean isRespelt = false;
    for (; number < identities.length && identities[number].equals(identity); number++) {
      if (!Urls.document(url(number)).equals(url)) {
        found.set(number);
        isRespelt = true;
      }
    }
    return isRespelt;
  }

  String url(int number) {
    return documents.get(positions[number]).url();
  }
}
