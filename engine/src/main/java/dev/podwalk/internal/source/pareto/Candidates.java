package dev.podwalk.internal.source.pareto;

import dev.podwalk.internal.base.limit.WorkMeter;
import dev.podwalk.internal.source.index.IndexEntry;
import dev.podwalk.internal.source.index.IndexFormat;
import dev.podwalk.internal.source.index.Sketch;
import dev.podwalk.internal.sparql.algebra.Constant;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.ParsedQuery;
import dev.podwalk.internal.sparql.algebra.Term;
import dev.podwalk.internal.sparql.algebra.Variable;
import dev.podwalk.internal.web.fetch.UserCache;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The documents that an index offers for a query. The <i>core</i> is the patterns that every row
 * needs; only their join is estimated. Documents for other patterns are candidates all the same.
 */
public final class Candidates {
  /** The matches that one document is expected to have for one pattern. */
  record Block(int document, double matches, Sketch subjects, Sketch objects) {
    Sketch side(int side) {
      return side == 0 ? subjects : objects;
    }
  }

  final List<Op.Pattern> core;
  final List<List<Block>> blocks = new ArrayList<>();
  final List<String> urls = new ArrayList<>();
  final DoubleArrayList costs = new DoubleArrayList();
  final DoubleArrayList sizes = new DoubleArrayList();

  /** The documents that match some pattern outside the core. */
  final BitSet neededBeyondCore = new BitSet();

  private final List<Op.Pattern> others;
  private final DoubleArrayList matches = new DoubleArrayList();

  /** Lets planning over the candidates be stopped. */
  final WorkMeter meter;

  private Candidates(ParsedQuery query, WorkMeter meter) {
    this.meter = meter;
    this.core =
        required(query.root(), false)
            .filter(pattern -> pattern.predicate() instanceof Constant)
            .distinct()
            .toList();
    this.others = new ArrayList<>(query.patterns());
    core.forEach(others::remove);
    core.forEach(pattern -> blocks.add(new ArrayList<>()));
  }

  public static Candidates read(Path index, ParsedQuery query, WorkMeter meter) {
    var candidates = new Candidates(query, meter);
    Set<Term> named =
        query.patterns().stream()
            .flatMap(pattern -> Stream.of(pattern.predicate(), pattern.object()))
            .collect(Collectors.toSet());
    boolean anyPredicate =
        query.patterns().stream().anyMatch(pattern -> pattern.predicate() instanceof Variable);
    IndexFormat.read(
        index, term -> anyPredicate || named.contains(new Constant(term)), candidates::take);
    return candidates;
  }

  /** From the documents of a cache on disk. */
  static Candidates lookUp(UserCache userCache, ParsedQuery query, WorkMeter meter) {
    var candidates = new Candidates(query, meter);
    new StoredEntries(userCache, meter, candidates::take).find(candidates.core, candidates.others);
    return candidates;
  }

  private void take(IndexEntry entry) {
    meter.step();
    meter.charge(add(entry) ? 200 + 250L * core.size() : 0);
  }

  /**
   * The patterns that every row needs. Those of a sub-select that is joined with anything are left
   * out: its LIMIT or aggregate must also see the rows that find no partner.
   */
  private static Stream<Op.Pattern> required(Op op, boolean isJoined) {
    if (op instanceof Op.Pattern pattern) {
      return Stream.of(pattern);
    } else if (op instanceof Op.Join) {
      return op.inputs().stream().flatMap(operand -> required(operand, true));
    }
    boolean needsFirstInput =
        op instanceof Op.Extend
            || op instanceof Op.LeftJoin
            || op instanceof Op.Minus
            || (op instanceof Op.Unary && !isJoined);
    return needsFirstInput ? required(op.inputs().get(0), isJoined) : Stream.empty();
  }

  /** Returns whether the document may match some pattern. */
  public boolean add(IndexEntry entry) {
    int document = urls.size();
    double total =
        others.stream()
            .flatMap(pattern -> blocksOf(pattern, entry, document))
            .mapToDouble(Block::matches)
            .sum();
    neededBeyondCore.set(document, total > 0);
    for (int pattern = 0; pattern < core.size(); pattern++) {
      for (Block block : blocksOf(core.get(pattern), entry, document).toList()) {
        blocks.get(pattern).add(block);
        total += block.matches();
      }
    }
    if (total > 0) {
      urls.add(entry.url());
      // A request costs far more than its bytes, so size only breaks ties between plans.
      costs.add(1 + Math.min((double) entry.triples(), 1e4) / 1e6);
      sizes.add((double) entry.triples());
      matches.add(total);
    }
    return total > 0;
  }

  private static Stream<Block> blocksOf(Op.Pattern pattern, IndexEntry entry, int document) {
    Stream<IndexEntry.Partition> partitions;
    if (pattern.statesClass()
        && pattern.object() instanceof Constant type
        && type.value().isIRI()) {
      partitions = Stream.ofNullable(entry.classes().get(type.value()));
    } else {
      partitions =
          pattern.predicate() instanceof Constant predicate
              ? Stream.ofNullable(entry.properties().get(predicate.value()))
              : entry.properties().values().stream();
    }
    return partitions
        .map(
            partition ->
                new Block(
                    document,
                    (double) partition.triples()
                        * share(pattern.subject(), partition.subjects())
                        * share(pattern.object(), partition.objects()),
                    partition.subjects(),
                    partition.objects()))
        .filter(block -> block.matches() > 0);
  }

  private static double share(Term term, Sketch sketch) {
    return term instanceof Constant constant
        ? (sketch.mayContain(Sketch.hash(constant.value())) ? 1.0 / sketch.distinct() : 0)
        : 1;
  }

  public List<String> urls() {
    return urls;
  }

  /** The triples of a document that match the query, by which the paper's baseline ranks it. */
  public double matches(int document) {
    return matches.getDouble(document);
  }

  /** The subject (side 0) or object (side 1) of a core pattern. */
  Term term(int pattern, int side) {
    return side == 0 ? core.get(pattern).subject() : core.get(pattern).object();
  }
}
