package dev.podwalk.internal.source.stored;

import static java.util.Objects.requireNonNull;

import dev.podwalk.internal.base.limit.WorkMeter;
import dev.podwalk.internal.store.Dictionary;
import dev.podwalk.internal.store.IndexScan;
import dev.podwalk.internal.store.IndexedQuads;
import dev.podwalk.internal.store.Store;
import dev.podwalk.internal.web.index.QuadIndex;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/** Names the unconfirmed documents that have a triple with some terms, each document once. */
final class DocumentFinder {
  private final StoredView view;
  private final Dictionary dictionary;
  private final WorkMeter meter;
  private final Consumer<String> read;
  private final @Nullable IndexScan scan;
  private final BitSet named = new BitSet();

  /** The triples of the newer documents, by each of their terms. Made when first needed. */
  private @Nullable Map<Value, List<Stated>> newer;

  private record Stated(Statement triple, String url) {}

  DocumentFinder(StoredView view, Store store, Consumer<String> read) {
    this.view = view;
    this.dictionary = store.dictionary();
    this.meter = store.meter();
    this.read = read;
    IndexedQuads quads = view.unconfirmed();
    this.scan = quads == null ? null : quads.scan(IndexScan.Rows.DOCUMENTS, meter);
  }

  /** {@code key} has a subject, a predicate and an object, any of which may be unbound. */
  void readWith(int[] key) {
    if (scan != null) {
      var unused =
          scan.forEach(
              key,
              null,
              (subject, predicate, object, document) -> {
                if (!named.get(document)) {
                  named.set(document);
                  read.accept(requireNonNull(view.segment()).document(document).url());
                }
                return true;
              });
    }
    if (!view.unconfirmedNewer.isEmpty()) {
      readNewerWith(
          dictionary.value(key[Store.SUBJECT]),
          dictionary.value(key[Store.PREDICATE]),
          dictionary.value(key[Store.OBJECT]));
    }
  }

  private void readNewerWith(
      @Nullable Value subject, @Nullable Value predicate, @Nullable Value object) {
    Value rarest = subject != null ? subject : object != null ? object : predicate;
    if (rarest == null) {
      view.unconfirmedNewer.forEach(each -> read.accept(each.document().url()));
      return;
    }
    for (Stated stated : newerByTerm().getOrDefault(rarest, List.of())) {
      meter.step();
      Statement triple = stated.triple();
      if ((subject == null || subject.equals(triple.getSubject()))
          && (predicate == null || predicate.equals(triple.getPredicate()))
          && (object == null || object.equals(triple.getObject()))) {
        read.accept(stated.url());
      }
    }
  }

  private Map<Value, List<Stated>> newerByTerm() {
    if (newer == null) {
      newer = new HashMap<>();
      for (QuadIndex.Newer each : view.unconfirmedNewer) {
        for (Statement triple : each.triples()) {
          var stated = new Stated(triple, each.document().url());
          for (Value term :
              List.of(triple.getSubject(), triple.getPredicate(), triple.getObject())) {
            newer.computeIfAbsent(term, key -> new ArrayList<>(1)).add(stated);
          }
          // The dictionary must know each spelling of a value, so that FILTER(?a = ?b) can pass
          // keys on.
          var unused =
              triple.getObject().isLiteral() || triple.getObject().isTriple()
                  ? dictionary.id(triple.getObject())
                  : 0;
        }
      }
    }
    return newer;
  }

  /** Names every unconfirmed document, even one without triples. */
  void readAll() {
    IndexedQuads quads = view.unconfirmed();
    for (int number = 0; quads != null && number < quads.segment().documents(); number++) {
      if (!quads.hidden().get(number)) {
        read.accept(quads.segment().document(number).url());
      }
    }
    view.unconfirmedNewer.forEach(each -> read.accept(each.document().url()));
  }
}
