package dev.podwalk.internal.results;

import static java.util.Objects.requireNonNull;

import dev.podwalk.QueryForm;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import org.eclipse.rdf4j.rio.RDFFormat;
import org.jspecify.annotations.Nullable;

/** The forms in which results can be written. */
public enum Format {
  JSON(null, "application/sparql-results+json", "application/json", "srj"),
  XML(null, "application/sparql-results+xml", "application/xml", "srx"),
  CSV(null, "text/csv"),
  TSV(null, "text/tab-separated-values"),
  TABLE(null, "text/plain"),
  TURTLE(() -> RDFFormat.TURTLE, "text/turtle", "ttl"),
  NTRIPLES(() -> RDFFormat.NTRIPLES, "application/n-triples", "n-triples", "nt"),
  NQUADS(() -> RDFFormat.NQUADS, "application/n-quads", "n-quads", "nq"),
  TRIG(() -> RDFFormat.TRIG, "application/trig"),
  JSONLD(() -> RDFFormat.JSONLD, "application/ld+json", "json-ld"),
  RDFXML(() -> RDFFormat.RDFXML, "application/rdf+xml", "rdf-xml");

  @SuppressWarnings("ImmutableEnumChecker") // The suppliers return constants.
  private final @Nullable Supplier<RDFFormat> syntax;

  private final String mediaType;
  private final String aliases;

  Format(@Nullable Supplier<RDFFormat> syntax, String mediaType, String... aliases) {
    this.syntax = syntax;
    this.mediaType = mediaType;
    this.aliases = " " + mediaType + " " + String.join(" ", aliases) + " ";
  }

  /** The format with a name or media type. */
  public static Optional<Format> named(String name) {
    String plain = name.replaceFirst(";.*", "").strip().toLowerCase(Locale.ROOT);
    return Arrays.stream(values())
        .filter(
            format ->
                format.toString().equals(plain)
                    || (!plain.isEmpty() && format.aliases.contains(" " + plain + " ")))
        .findFirst();
  }

  public String mediaType() {
    return mediaType;
  }

  public boolean isForGraphs() {
    return syntax != null;
  }

  /** Triples can be written in any format, as rows of subject, predicate and object if need be. */
  public boolean canWrite(QueryForm form) {
    return !isForGraphs() || givesGraph(form);
  }

  public static boolean givesGraph(QueryForm form) {
    return form == QueryForm.CONSTRUCT || form == QueryForm.DESCRIBE;
  }

  RDFFormat syntax() {
    return requireNonNull(syntax).get();
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
