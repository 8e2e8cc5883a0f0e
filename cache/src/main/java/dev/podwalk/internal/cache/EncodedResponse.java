package dev.podwalk.internal.cache;

import dev.podwalk.internal.web.fetch.Fetched;
import dev.podwalk.internal.web.fetch.StoredResponse;
import dev.podwalk.internal.web.http.Head;
import java.net.http.HttpHeaders;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.LongConsumer;
import org.eclipse.rdf4j.model.Statement;

/**
 * A response as it is stored.
 *
 * @param validator stands for the version that the server named, and ties the head to the body
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared by equality.
record EncodedResponse(Address address, long validator, byte[] head, byte[] body) {
  /**
   * The only headers that are stored, so that no credential is. Their order is part of the format.
   */
  private static final List<String> HEADERS =
      List.of(
          "Age",
          "Cache-Control",
          "Content-Type",
          "Date",
          "ETag",
          "Expires",
          "Last-Modified",
          "Link",
          "Location",
          "Vary");

  /** Stands for the response's own URL in a header, where it cannot occur otherwise. */
  private static final String OWN_URL = "\n";

  private static final int NO_BODY = 0;
  private static final int RAW = 1;
  private static final int TRIPLES = 2;

  static EncodedResponse of(Address address, StoredResponse stored) {
    long validator = validatorOf(stored.response().head());
    return new EncodedResponse(
        address,
        validator,
        headOf(address, stored),
        bodyOf(stored.response()).sealed(address, validator));
  }

  static Optional<EncodedResponse> read(Sql sql, Address address) throws SQLException {
    return sql.first(
        "SELECT validator, head, body FROM entries LEFT JOIN bodies USING(id) WHERE url = ? AND shelf = ? AND variant = ?",
        row -> new EncodedResponse(address, row.getLong(1), Sql.bytes(row, 2), Sql.bytes(row, 3)),
        address.url(),
        address.userId(),
        address.variant());
  }

  /** As {@link #read}, under any spelling of the URL. */
  static Optional<EncodedResponse> find(Sql sql, Address address) throws SQLException {
    Optional<EncodedResponse> found = read(sql, address);
    for (String url : found.isPresent() ? Set.<String>of() : Spellings.of(sql, address.url())) {
      if (found.isEmpty() && !url.equals(address.url())) {
        found = read(sql, new Address(address.userId(), url, address.variant()));
      }
    }
    return found;
  }

  static long validatorOf(Head head) {
    String tag = head.header("ETag");
    String version = tag == null ? String.valueOf(head.header("Last-Modified")) : tag;
    long hash = 0;
    for (int i = version.startsWith("W/") ? 2 : 0; i < version.length(); i++) {
      hash = (Long.rotateLeft(hash, 23) ^ version.charAt(i)) * 0x9E3779B97F4A7C15L;
    }
    return hash;
  }

  static byte[] headOf(Address address, StoredResponse stored) {
    Head head = stored.response().head();
    var out = new ByteWriter();
    out.number(head.status());
    out.number(stored.received().toEpochMilli());
    out.number(stored.received().toEpochMilli() - stored.requested().toEpochMilli());
    out.text(stored.credentials().name());
    out.number(stored.maxNesting());
    out.number(stored.privateAddress() ? 1 : 0);
    for (String name : HEADERS) {
      List<String> values = head.headers().allValues(name);
      out.number(values.size());
      values.forEach(value -> out.text(value.replace(address.url(), OWN_URL)));
    }
    if (stored.listedVersion() != null) {
      out.text(stored.listedVersion());
    }
    return out.sealed(address, validatorOf(head));
  }

  private static ByteWriter bodyOf(Fetched response) {
    var out = new ByteWriter();
    if (response instanceof Fetched.Rdf document) {
      out.number(TRIPLES);
      out.number(document.weight());
      out.number(document.size());
      out.number(document.warnings().size());
      document.warnings().forEach(out::text);
      TripleWriter.write(document.triples(), document.url(), out);
      if (document.source() != null) {
        out.bytes(document.source(), 0);
      }
    } else if (response instanceof Fetched.Raw raw) {
      out.number(RAW);
      out.bytes(raw.body(), 0);
    } else {
      out.number(NO_BODY);
    }
    return out;
  }

  /** Whether two bodies differ only in their checksums. */
  boolean hasBodyOf(EncodedResponse other) {
    return Arrays.equals(
        body, 0, body.length - Integer.BYTES, other.body, 0, other.body.length - Integer.BYTES);
  }

  /** Whether two heads agree in all that the index records of them. */
  boolean allowsSameUseAs(EncodedResponse other) {
    StoredResponse mine = decodeHead().orElse(null);
    StoredResponse theirs = other.decodeHead().orElse(null);
    return mine != null
        && theirs != null
        && mine.credentials() == theirs.credentials()
        && mine.maxNesting() == theirs.maxNesting()
        && mine.mustRevalidate() == theirs.mustRevalidate();
  }

  boolean isSound() {
    return ByteReader.isSound(head, address, validator)
        && ByteReader.isSound(body, address, validator);
  }

  /** Decodes the response. Call this only if it {@link #isSound}. */
  StoredResponse decode(LongConsumer chargeMemory) {
    return decodeWith(decoded -> decodeBody(decoded, chargeMemory));
  }

  /** Gives the response as if it had no body; empty if the head is damaged. */
  Optional<StoredResponse> decodeHead() {
    return ByteReader.isSound(head, address, validator)
        ? Optional.of(decodeWith(Fetched.Other::new))
        : Optional.empty();
  }

  private StoredResponse decodeWith(Function<Head, Fetched> withBody) {
    var in = new ByteReader(head);
    int status = in.count();
    Instant received = Instant.ofEpochMilli(in.number());
    Instant requested = received.minusMillis(in.number());
    var credentials = StoredResponse.Credentials.valueOf(in.text());
    int maxNesting = in.count();
    boolean privateAddress = in.count() == 1;
    Map<String, List<String>> headers = new HashMap<>();
    for (String name : HEADERS) {
      for (int left = in.count(); left > 0; left--) {
        headers
            .computeIfAbsent(name, key -> new ArrayList<>(1))
            .add(in.text().replace(OWN_URL, address.url()));
      }
    }
    var decoded = new Head(address.url(), status, HttpHeaders.of(headers, (name, value) -> true));
    return new StoredResponse(
        withBody.apply(decoded),
        requested,
        received,
        credentials,
        maxNesting,
        privateAddress,
        in.hasMore() ? in.text() : null);
  }

  private Fetched decodeBody(Head decoded, LongConsumer chargeMemory) {
    var in = new ByteReader(body);
    int kind = in.count();
    if (kind == NO_BODY) {
      return new Fetched.Other(decoded);
    } else if (kind == RAW) {
      chargeMemory.accept(body.length);
      return new Fetched.Raw(decoded, in.bytes(new byte[0], 0));
    }
    long weight = in.number();
    chargeMemory.accept(weight);
    long size = in.number();
    List<String> warnings = new ArrayList<>();
    for (int left = in.count(); left > 0; left--) {
      warnings.add(in.text());
    }
    List<Statement> triples = TripleReader.read(address.url(), in);
    byte[] source = in.hasMore() ? in.bytes(new byte[0], 0) : null;
    return new Fetched.Rdf(decoded, triples, List.copyOf(warnings), weight, size, source);
  }
}
