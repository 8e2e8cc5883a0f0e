package dev.podwalk.internal.segment;

import static org.assertj.core.api.Assertions.assertThat;

import dev.podwalk.internal.base.quads.IndexedDocument;
import dev.podwalk.internal.base.quads.Segment;
import dev.podwalk.internal.base.quads.SortedQuads;
import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.exec.expression.OrderKey;
import dev.podwalk.internal.exec.expression.WordQuery;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.ValueFactory;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Compares segments of random documents with plain collections, through several merges. */
class SegmentModelTest {
  private static final ValueFactory VALUES = SimpleValueFactory.getInstance();
  private static final IRI LABEL = VALUES.createIRI("urn:label");
  private static final List<String> PIECES =
      List.of(
          "wren", "Wren", "nest", "NÉST", "nests", "e\u0301", "ß", " ", " ", " ", "-", "?", "\"",
          "*", "\0", "東", "京", "한", "कि", "ÿ", "\uD800", "\uDC00", "\uFFFD", "\uE000", "🐦", "𐐀",
          "AND", "7");
  private static final List<String> FORMS =
      List.of(
          "1",
          "01",
          "+1",
          "1.0",
          "1e0",
          "-0",
          "0",
          "-7",
          "0.1",
          "NaN",
          "INF",
          "-INF",
          "true",
          "false",
          "9007199254740993",
          "9007199254740992",
          "2024",
          "2024-01-01",
          "2024-01-01Z",
          "2024-01-01T00:00:00Z",
          "2024-01-01T01:00:00+01:00",
          "2024-01-01T00:00:00.5Z",
          "12:00:00",
          "09:30:00Z",
          "P1D",
          "PT24H",
          "P1M",
          "");
  private static final List<IRI> DATATYPES =
      List.of(
          XSD.INTEGER,
          XSD.LONG,
          XSD.DECIMAL,
          XSD.DOUBLE,
          XSD.FLOAT,
          XSD.BOOLEAN,
          XSD.DATE,
          XSD.DATETIME,
          XSD.TIME,
          XSD.GYEAR,
          XSD.DURATION,
          XSD.ANYURI,
          LABEL);

  @TempDir Path folder;

  private final Map<IndexedDocument, List<Statement>> model = new HashMap<>();
  private Random random = new Random(0);
  private long documentIds;

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8})
  void holdsExactlyItsDocumentsAfterEachMerge(int seed) throws IOException {
    random = new Random(seed);
    SegmentFile segment = null;
    for (int round = 0; round < 4; round++) {
      Path path = folder.resolve("segment" + round);
      try (var builder = new SegmentBuilder(folder)) {
        addDocuments(builder, random.nextInt(3));
        if (segment != null) {
          var skipped = new BitSet();
          for (int document = 0; document < segment.documents(); document++) {
            if (random.nextInt(3) == 0) {
              skipped.set(document);
              model.remove(segment.document(document));
            }
          }
          builder.addAll(segment, skipped);
        }
        // The first seed has more terms than one digit of the radix sort can tell apart.
        addDocuments(builder, seed == 1 ? 150 : random.nextInt(12));
        builder.write(path, fraction -> {});
      }
      segment = SegmentFile.open(path);
      checkTerms(segment);
      checkQuads(segment);
      checkSearches(segment);
    }
  }

  private void addDocuments(SegmentBuilder builder, int count) throws IOException {
    for (int i = 0; i < count; i++) {
      long id = documentIds++;
      var document =
          new IndexedDocument(
              id,
              pick(List.of("http://a.example/", "HTTP://B.example/é", "http://b.example/")) + id,
              random.nextLong(),
              random.nextInt(),
              pick(List.of("NONE", "SENT")),
              random.nextBoolean(),
              random.nextBoolean());
      List<Statement> triples = new ArrayList<>();
      for (int left = random.nextInt(40); left > 0; left--) {
        IRI predicate = VALUES.createIRI("urn:p" + random.nextInt(1 + random.nextInt(8)));
        triples.add(VALUES.createStatement(resource(), predicate, object()));
      }
      // Each blank node states its label and its document, by which the test knows it again.
      for (String label : List.of("x", "y")) {
        triples.add(
            VALUES.createStatement(
                VALUES.createBNode(label), LABEL, VALUES.createLiteral(label + id)));
      }
      Statement again = pick(triples);
      triples.add(
          VALUES.createStatement(
              again.getSubject(), again.getPredicate(), again.getObject(), LABEL));
      model.put(document, triples);
      builder.add(document, triples);
    }
  }

  private Resource resource() {
    return switch (random.nextInt(4)) {
      case 0 -> VALUES.createBNode(pick(List.of("x", "y")));
      case 1 -> VALUES.createIRI("http://a.example/" + "long/".repeat(30) + text());
      default -> VALUES.createIRI("http://a.example/" + random.nextInt(4));
    };
  }

  private Value object() {
    return switch (random.nextInt(6)) {
      case 0 -> VALUES.createLiteral(text());
      case 1 -> VALUES.createLiteral(text(), pick(List.of("en", "EN", "en-GB", "Nl")));
      case 2, 3 -> VALUES.createLiteral(pick(FORMS), pick(DATATYPES));
      default -> resource();
    };
  }

  private String text() {
    var text = new StringBuilder();
    for (int left = random.nextInt(6); left > 0; left--) {
      text.append(pick(PIECES));
    }
    return text.toString();
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private void checkTerms(Segment segment) {
    List<Value> terms = IntStream.rangeClosed(1, segment.terms()).mapToObj(segment::term).toList();
    assertThat(terms).isSortedAccordingTo(Comparator.comparing(OrderKey::of));
    assertThat(terms.stream().mapToInt(segment::number).toArray())
        .isEqualTo(IntStream.rangeClosed(1, terms.size()).toArray());
    Set<Value> expected = new HashSet<>();
    model.forEach(
        (document, triples) -> {
          expected.add(VALUES.createIRI(document.url()));
          triples.stream()
              .flatMap(each -> Stream.of(each.getSubject(), each.getPredicate(), each.getObject()))
              .filter(term -> !term.isBNode())
              .forEach(expected::add);
        });
    assertThat(Set.copyOf(terms.subList(2 * model.size(), terms.size()))).isEqualTo(expected);
    for (int i = 0; i < 200; i++) {
      Value term = object();
      assertThat(segment.number(term) != 0).as("%s", term).isEqualTo(expected.contains(term));
    }
  }

  private void checkQuads(Segment segment) {
    List<IndexedDocument> documents =
        IntStream.range(0, segment.documents()).mapToObj(segment::document).toList();
    assertThat(documents)
        .hasSize(model.size())
        .isSortedAccordingTo(Comparator.comparing(each -> Urls.identity(each.url())));
    assertThat(Set.copyOf(documents)).isEqualTo(model.keySet());
    List<List<Integer>> bySubject = rows(segment, segment.bySubject());
    Map<String, Integer> blankNodes = new HashMap<>();
    bySubject.stream()
        .filter(row -> row.get(0) == segment.number(LABEL))
        .forEach(row -> blankNodes.put(segment.term(row.get(2)).stringValue(), row.get(1)));
    Set<List<Integer>> expected = new HashSet<>();
    for (int number = 0; number < documents.size(); number++) {
      IndexedDocument document = documents.get(number);
      assertThat(segment.term(segment.graph(number))).isEqualTo(VALUES.createIRI(document.url()));
      for (Statement triple : model.getOrDefault(document, List.of())) {
        List<Integer> row = new ArrayList<>();
        for (Value term : List.of(triple.getPredicate(), triple.getSubject(), triple.getObject())) {
          row.add(
              term.isBNode()
                  ? blankNodes.get(term.stringValue() + document.id())
                  : Integer.valueOf(segment.number(term)));
        }
        row.add(number);
        expected.add(row);
      }
    }
    assertThat(bySubject).isEqualTo(sorted(expected.stream()));
    assertThat(rows(segment, segment.byObject()))
        .isEqualTo(
            sorted(
                expected.stream()
                    .map(row -> List.of(row.get(0), row.get(2), row.get(1), row.get(3)))));
    for (Segment.Predicate predicate : segment.predicates()) {
      List<List<Integer>> rows = bySubject.subList(predicate.start(), predicate.end());
      assertThat(rows).isNotEmpty();
      assertThat(List.of(predicate.triples(), predicate.subjects(), predicate.objects()))
          .containsExactly(distinct(rows, 1, 3), distinct(rows, 1, 2), distinct(rows, 2, 3));
    }
  }

  private static int distinct(List<List<Integer>> rows, int from, int to) {
    return (int) rows.stream().map(row -> row.subList(from, to)).distinct().count();
  }

  private static List<List<Integer>> sorted(Stream<List<Integer>> rows) {
    return rows.sorted(
            Comparator.comparing(row -> row.toArray(Integer[]::new), Arrays::<Integer>compare))
        .toList();
  }

  private static List<List<Integer>> rows(Segment segment, SortedQuads quads) {
    List<List<Integer>> rows = new ArrayList<>();
    for (Segment.Predicate predicate : segment.predicates()) {
      for (int at = predicate.start(); at < predicate.end(); at++) {
        rows.add(
            List.of(
                predicate.term(),
                quads.first().get(at),
                quads.second().get(at),
                quads.document().get(at)));
      }
    }
    return rows;
  }

  /** The candidates are the matches, and more only where the order of words counts. */
  private void checkSearches(Segment segment) {
    int[] strings =
        IntStream.rangeClosed(1, segment.terms())
            .filter(
                number ->
                    segment.term(number) instanceof Literal literal
                        && Set.of(XSD.STRING, RDF.LANGSTRING).contains(literal.getDatatype()))
            .toArray();
    for (int i = 0; i < 40; i++) {
      String search = text();
      WordQuery query = WordQuery.parse(search);
      List<Integer> matches =
          Arrays.stream(strings)
              .filter(number -> query.matches(segment.term(number).stringValue()))
              .boxed()
              .toList();
      List<Integer> candidates =
          Arrays.stream(segment.literalsWith(search).orElseThrow()).boxed().toList();
      assertThat(candidates).as(search).isSorted();
      assertThat(candidates.containsAll(matches)).as(search).isTrue();
      if (Stream.of("\"", "東", "京").noneMatch(search::contains)) {
        assertThat(candidates).as(search).isEqualTo(matches);
      }
    }
  }
}
