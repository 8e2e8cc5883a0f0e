package dev.podwalk.internal.source.service;

import static java.util.Objects.requireNonNull;

import dev.podwalk.ServiceJoin;
import dev.podwalk.internal.base.terms.TripleTerms;
import dev.podwalk.internal.source.demand.KeySet;
import dev.podwalk.internal.source.demand.Producer;
import dev.podwalk.internal.sparql.algebra.Variable;
import dev.podwalk.internal.web.http.FetchException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.eclipse.rdf4j.query.BindingSet;
import org.jspecify.annotations.Nullable;

/** Asks an endpoint for the rows of each key in demand, in blocks of VALUES or by Bloom filters. */
final class KeyedRequests {
  static final int KEYS_PER_BLOCK = 250;

  /** With this many requests under way, further keys wait until a block is full or one ends. */
  private static final int MOST_SMALL_BLOCKS = 2;

  /** How a block of keys is written. */
  private enum Form {
    VALUES,
    TYPED_STRINGS,
    VALUES_AND_TYPED_STRINGS,
    BLOOM_FILTER
  }

  private final RemoteEndpoint endpoint;
  private final RemoteTable table;
  private final Variable variable;
  private final KeySet keys;
  private final boolean byBloomFilter;
  private final Runnable onFirstBlankRow;
  private final List<CheckedCall> open = new ArrayList<>();
  private final List<RemoteTable.Response> withBlankRows = new ArrayList<>();
  private int cursor;

  /** {@code onFirstBlankRow} must arrange for {@link #settleBlankRows} after the last key. */
  KeyedRequests(
      RemoteEndpoint endpoint,
      RemoteTable table,
      Variable variable,
      KeySet keys,
      ServiceJoin method,
      Runnable onFirstBlankRow) {
    this.endpoint = endpoint;
    this.table = table;
    this.variable = variable;
    this.keys = keys;
    this.byBloomFilter = method == ServiceJoin.BLOOM;
    this.onFirstBlankRow = onFirstBlankRow;
  }

  /**
   * Each Bloom filter makes the endpoint hash all its rows, so one that is not full waits for the
   * last key.
   */
  void advance() {
    List.copyOf(open).forEach(CheckedCall::advance);
    open.removeIf(CheckedCall::isOver);
    while (keys.size() - cursor >= blockSize()
        || (cursor < keys.size() && !byBloomFilter && open.size() < MOST_SMALL_BLOCKS)) {
      sendBlock();
    }
  }

  private int blockSize() {
    return byBloomFilter ? BloomFilter.MOST_KEYS : KEYS_PER_BLOCK;
  }

  Producer.Activity activity() {
    if (!open.stream().allMatch(CheckedCall::isOver)) {
      return Producer.Activity.BUSY;
    }
    return cursor < keys.size() ? Producer.Activity.HOLDING : Producer.Activity.IDLE;
  }

  void sendBlock() {
    int end = Math.min(keys.size(), cursor + blockSize());
    Map<Boolean, List<Value>> byWritable =
        values(IntStream.range(cursor, end).map(keys::get)).stream()
            .collect(Collectors.groupingBy(key -> byBloomFilter || RemoteQueries.isWritable(key)));
    cursor = end;
    byWritable
        .values()
        .forEach(block -> ask(block, byBloomFilter ? Form.BLOOM_FILTER : Form.VALUES));
  }

  /**
   * The values of some keys. Those with a blank node are left out, since they cannot join with
   * anything at the endpoint.
   */
  private List<Value> values(IntStream ids) {
    return ids.mapToObj(id -> requireNonNull(table.dictionary.value(id)))
        .filter(key -> !TripleTerms.hasBlankNode(key))
        .toList();
  }

  private void send(
      List<Value> block, Form form, BiConsumer<RemoteTable.Response, @Nullable String> then) {
    String name = table.remoteName(variable);
    String group =
        form != Form.BLOOM_FILTER && block.stream().allMatch(RemoteQueries::isWritable)
            ? endpoint
                .queries()
                .bound(
                    name,
                    form == Form.TYPED_STRINGS ? List.of() : block,
                    form == Form.VALUES ? List.of() : stringsOf(block))
            : endpoint.queries().filtered(name, block);
    RemoteTable.Response response = table.newResponse(endpoint.url());
    open.add(
        new CheckedCall(
            endpoint,
            group,
            new RemoteCall.Listener() {
              @Override
              public void row(BindingSet row) {
                response.add(row);
              }

              @Override
              public void ended(@Nullable String cut) {
                then.accept(response, cut);
              }

              @Override
              public void failed(FetchException failure) {
                throw RemoteInput.fatal(failure);
              }
            }));
  }

  /**
   * A block that was cut is asked for again in halves, as VALUES, which let no other rows through.
   */
  private void ask(List<Value> block, Form form) {
    send(
        block,
        form,
        (response, cut) -> {
          if (cut == null || (block.size() == 1 && form != Form.BLOOM_FILTER)) {
            keep(response, cut);
            if (form == Form.VALUES && endpoint.tellsStringsApart().get()) {
              askForTypedStrings(block);
            }
            return;
          }
          int half = Math.min(KEYS_PER_BLOCK, (block.size() + 1) / 2);
          for (int start = 0; start < block.size(); start += half) {
            ask(
                block.subList(start, Math.min(block.size(), start + half)),
                form == Form.BLOOM_FILTER ? Form.VALUES : form);
          }
        });
  }

  private static List<Value> stringsOf(List<Value> block) {
    return block.stream()
        .filter(key -> key instanceof Literal literal && literal.getDatatype().equals(XSD.STRING))
        .toList();
  }

  private void askForTypedStrings(List<Value> block) {
    List<Value> strings = stringsOf(block);
    if (!strings.isEmpty()) {
      ask(strings, Form.TYPED_STRINGS);
    }
  }

  private void keep(RemoteTable.Response response, @Nullable String cut) {
    if (cut != null) {
      endpoint.reportCut(cut + ", even for one value of " + variable);
    }
    if (response.keysOfBlankRows(variable).findAny().isPresent()) {
      withBlankRows.add(response);
      if (withBlankRows.size() == 1) {
        onFirstBlankRow.run();
      }
    }
  }

  /** Rows with blank nodes that came in several responses are asked for once more, in one. */
  void settleBlankRows() {
    List<RemoteTable.Response> joining =
        withBlankRows.stream()
            .filter(response -> response.keysOfBlankRows(variable).anyMatch(keys::contains))
            .toList();
    if (joining.size() <= 1) {
      joining.forEach(RemoteTable.Response::releaseBlankRows);
      return;
    }
    send(
        values(
            joining.stream()
                .flatMapToInt(response -> response.keysOfBlankRows(variable))
                .filter(keys::contains)
                .distinct()),
        endpoint.tellsStringsApart().get() ? Form.VALUES_AND_TYPED_STRINGS : Form.VALUES,
        (response, cut) -> {
          response.releaseBlankRows();
          if (cut != null) {
            endpoint.reportCut(cut + ", and rows with blank nodes cannot be asked for in parts");
          }
        });
  }
}
