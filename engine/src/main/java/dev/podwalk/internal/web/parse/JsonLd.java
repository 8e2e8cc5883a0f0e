package dev.podwalk.internal.web.parse;

import dev.podwalk.internal.base.url.Urls;
import jakarta.json.JsonValue;
import java.io.IOException;
import java.io.StringReader;
import java.net.URI;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import no.hasmac.jsonld.JsonLdError;
import no.hasmac.jsonld.JsonLdErrorCode;
import no.hasmac.jsonld.JsonLdOptions;
import no.hasmac.jsonld.document.JsonDocument;
import no.hasmac.jsonld.loader.DocumentLoader;
import org.eclipse.rdf4j.rio.RDFParseException;
import org.eclipse.rdf4j.rio.helpers.BasicParserSettings;
import org.eclipse.rdf4j.rio.jsonld.JSONLDParser;
import org.eclipse.rdf4j.rio.jsonld.JSONLDSettings;
import org.jspecify.annotations.Nullable;

/** JSON-LD, by itself or inside HTML, with its remote contexts loaded by our own client. */
public final class JsonLd {
  /** The reason of a failure that is due to a remote context. */
  public static final String CONTEXT_FAILURE = "JSON-LD context";

  private static final Pattern POSITION = Pattern.compile("\\s*at \\(line no=(\\d+)[^)]*\\)");

  /** The processor holds the document several times over, as trees of objects. */
  private static final int BYTES_PER_CHARACTER = 40;

  private JsonLd() {}

  /**
   * Reads a document.
   *
   * @param context the URL of the context that a {@code Link} header gives plain JSON, if any
   */
  public static Triples read(
      byte[] body, @Nullable String charset, @Nullable String context, Parsing parsing) {
    var triples = new Triples(parsing);
    parse(Text.decode(body, charset, triples::warn), context, parsing, triples);
    return triples;
  }

  private static void parse(
      String json, @Nullable String context, Parsing parsing, Triples triples) {
    checkLimits(json, parsing);
    // The processor would hide our own failure to load a context behind one of its errors.
    var loadFailure = new AtomicReference<RuntimeException>();
    var hasDirections = new AtomicBoolean(json.contains(JsonLdDirections.KEYWORD));
    DocumentLoader loader =
        (url, options) -> {
          try {
            return load(PercentMask.unmask(url.toString()), parsing, hasDirections);
          } catch (RuntimeException e) {
            loadFailure.set(e);
            throw new JsonLdError(JsonLdErrorCode.LOADING_REMOTE_CONTEXT_FAILED, e);
          }
        };
    try {
      JsonDocument linked =
          context == null
              ? null
              : JsonDocument.of(
                  masked("{\"@context\": \"" + Urls.toUri(Urls.document(context)) + "\"}"));
      String base = PercentMask.mask(parsing.url());
      if (!hasDirections.get()) {
        toRdf(masked(json), base, linked, loader, triples);
      }
      // A remote context may bring directions too, which shows only once it has been loaded.
      if (hasDirections.get()) {
        triples.dropStatements();
        var options = new JsonLdOptions(loader);
        options.setUriValidation(false);
        options.setBase(URI.create(base));
        if (linked != null) {
          options.setExpandContext(linked);
        }
        JsonValue expanded =
            no.hasmac.jsonld.JsonLd.expand(JsonDocument.of(masked(json))).options(options).get();
        String typed = JsonLdDirections.asDatatypes(expanded, triples::warnOnce).toString();
        parsing.memory().accept((long) BYTES_PER_CHARACTER * typed.length());
        toRdf(new StringReader(typed), base, null, loader, triples);
      }
    } catch (RDFParseException | JsonLdError | IOException e) {
      throw Objects.requireNonNullElse(loadFailure.get(), new RDFParseException(causeOf(e)));
    }
  }

  private static void toRdf(
      StringReader json,
      String base,
      @Nullable JsonDocument context,
      DocumentLoader loader,
      Triples triples)
      throws IOException {
    var parser = new JSONLDParser();
    if (context != null) {
      parser.set(JSONLDSettings.EXPAND_CONTEXT, context);
    }
    parser
        .set(JSONLDSettings.DOCUMENT_LOADER, loader)
        .set(JSONLDSettings.SECURE_MODE, false)
        .set(BasicParserSettings.VERIFY_URI_SYNTAX, false)
        .set(BasicParserSettings.VERIFY_LANGUAGE_TAGS, false)
        .setRDFHandler(new PercentMask(new JsonLdDirections(triples)))
        .setParseErrorListener(triples)
        .parse(json, base);
  }

  private static JsonDocument load(String url, Parsing parsing, AtomicBoolean hasDirections) {
    Parsing.Context context = parsing.contexts().apply(url);
    String json = Text.decode(context.body(), null, warning -> {});
    checkLimits(json, parsing);
    if (json.contains(JsonLdDirections.KEYWORD)) {
      hasDirections.set(true);
    }
    try {
      JsonDocument document = JsonDocument.of(masked(json));
      document.setDocumentUrl(URI.create(PercentMask.mask(Urls.toUri(context.url()).toString())));
      return document;
    } catch (JsonLdError e) {
      throw new RDFParseException("its context " + url + " is not JSON: " + causeOf(e));
    }
  }

  private static StringReader masked(String json) {
    return new StringReader(PercentMask.mask(json));
  }

  /** The processor wraps what went wrong in errors that say only that something did. */
  private static String causeOf(Throwable error) {
    String cause = "the JSON-LD processor gave up";
    for (Throwable inner = error; inner != null; inner = inner.getCause()) {
      cause = Objects.requireNonNullElse(inner.getMessage(), cause);
    }
    Matcher position = POSITION.matcher(PercentMask.unmask(cause));
    return position.find()
        ? "line " + position.group(1) + ": " + position.replaceFirst("")
        : PercentMask.unmask(cause);
  }

  private static void checkLimits(String json, Parsing parsing) {
    parsing.memory().accept(BYTES_PER_CHARACTER * PercentMask.maskedLength(json));
    int depth = 0;
    boolean inString = false;
    for (int i = 0; i < json.length(); i++) {
      char c = json.charAt(i);
      if (inString) {
        i += c == '\\' ? 1 : 0;
        inString = c != '"';
      } else if (c == '{' || c == '[') {
        // A level of RDF may take an array and an object.
        parsing.checkNesting(++depth / 2);
      } else if (c == '}' || c == ']') {
        depth--;
      } else {
        inString = c == '"';
      }
    }
  }
}
