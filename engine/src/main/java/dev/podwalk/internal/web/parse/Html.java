package dev.podwalk.internal.web.parse;

import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.web.http.FetchException;
import dev.podwalk.internal.web.http.Head;
import dev.podwalk.internal.web.http.WebLink;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.rdf4j.rio.RDFParseException;
import org.jsoup.nodes.Document;
import org.jsoup.nodes.Element;
import org.jsoup.parser.Parser;
import org.jspecify.annotations.Nullable;

/** The triples of a page: those of its RDFa, and of its Turtle and JSON-LD scripts. */
public final class Html {
  /** The page is held as a tree of objects. */
  private static final int BYTES_PER_CHARACTER = 40;

  private static final Pattern CHARSET =
      Pattern.compile(
          "(?i)<(?:meta\\s[^<>]*?charset|\\?xml\\s[^<>]*?encoding)\\s*=\\s*[\"']?([\\w.:-]+)");
  private static final Pattern LATIN_1 = Pattern.compile("(?i)iso[-_]?8859-?1|latin-?1");
  private static final Pattern OPENING =
      Pattern.compile("\\s*+(?:(?://|/\\*|#)\\s*+)?(?:<!\\[CDATA\\[|<!--)(?:\\h*+\\*/)?");
  private static final Pattern CLOSING =
      Pattern.compile("(?:(?://|/\\*|#)\\h{0,9})?(?:]]>|-->)\\s*+(?:\\*/\\s*+)?\\z");

  private final Parsing parsing;
  private final Triples triples;
  private final boolean isXml;
  private final Document page;
  private final String base;
  private @Nullable RuntimeException firstFault;

  private Html(byte[] body, @Nullable String charset, boolean sentAsXml, Parsing parsing) {
    this.parsing = parsing;
    this.triples = new Triples(parsing);
    // HTML and XML both read every line end as a line feed, which jsoup does not.
    String text =
        Text.decode(body, charsetOf(body, charset), triples::warn)
            .replace("\r\n", "\n")
            .replace('\r', '\n');
    parsing.memory().accept((long) BYTES_PER_CHARACTER * text.length());
    isXml = sentAsXml || text.startsWith("<?xml");
    Parser parser = isXml ? Parser.xmlParser() : Parser.htmlParser();
    // Beyond its own limit jsoup flattens the tree silently, so ours has to be met first.
    parser.setMaxDepth((int) Math.min(Integer.MAX_VALUE, parsing.maxNesting() + 16L));
    page = parser.parseInput(text, "");
    Element stated = page.selectFirst("base[href]");
    base =
        stated == null ? parsing.url() : Urls.resolve(parsing.url(), stated.attr("href").strip());
  }

  /** Reads a page. A fault in one of its scripts is thrown only by {@link #triples}. */
  public static Html read(
      byte[] body, String mediaType, @Nullable String charset, Parsing parsing) {
    var html = new Html(body, charset, mediaType.endsWith("xml"), parsing);
    html.extract();
    return html;
  }

  public boolean hasTriples() {
    return !triples.statements().isEmpty();
  }

  /** Null if there are none. Throws if that is because no script could be read. */
  public @Nullable Triples triples() {
    if (!hasTriples() && firstFault != null) {
      throw firstFault;
    }
    return hasTriples() ? triples : null;
  }

  /** The page's {@code link} elements to other forms of itself. */
  public List<WebLink> alternates() {
    return page.select("link[href][type][rel~=(?i)(^|\\s)alternate(\\s|$)]").stream()
        .map(
            link ->
                new WebLink(
                    Urls.resolve(base, link.attr("href").strip()),
                    List.of("alternate"),
                    typeOf(link)))
        .toList();
  }

  private void extract() {
    Rdfa.read(page, base, parsing, triples);
    int number = 0;
    for (Element script : page.getElementsByTag("script")) {
      number++;
      String type = typeOf(script);
      String text = unwrapped(isXml ? script.wholeText() : script.data());
      if (Syntax.declared(type) != null && !text.isBlank()) {
        readScript(text, type, number);
      }
    }
  }

  private void readScript(String text, String type, int number) {
    try {
      Triples found =
          DocumentParser.parse(
              text.getBytes(StandardCharsets.UTF_8), type, "utf-8", parsing.at(base));
      if (found != null) {
        found.statements().forEach(triples::handleStatement);
        found.warnings().stream()
            .filter(warning -> !triples.warnings().contains(warning))
            .forEach(warning -> triples.warn(warning + " (in script " + number + ")"));
      }
    } catch (RDFParseException e) {
      leaveOut(
          number,
          String.valueOf(e.getMessage()),
          new RDFParseException("script " + number + ": " + e.getMessage()));
    } catch (FetchException e) {
      if (!e.reason().equals(JsonLd.CONTEXT_FAILURE)) {
        throw e;
      }
      leaveOut(number, e.message(), e);
    }
  }

  private void leaveOut(int number, String why, RuntimeException fault) {
    triples.warn(
        "has a fault in script "
            + number
            + ", which was left out: "
            + why.substring(0, Math.min(why.length(), 300)));
    firstFault = firstFault == null ? fault : firstFault;
  }

  /** A script without the CDATA section or comment that hides it from XML parsers. */
  private static String unwrapped(String script) {
    Matcher opening = OPENING.matcher(script);
    if (!opening.lookingAt()) {
      return script;
    }
    String rest = script.substring(opening.end());
    Matcher closing = CLOSING.matcher(rest);
    return closing.find() ? rest.substring(0, closing.start()) : script;
  }

  private static String typeOf(Element element) {
    return Head.withoutParameters(element.attr("type"));
  }

  private static @Nullable String charsetOf(byte[] body, @Nullable String sent) {
    String name = sent;
    if (name == null) {
      Matcher stated =
          CHARSET.matcher(
              new String(
                  body, 0, Math.min(body.length, 4 * Syntax.PEEK), StandardCharsets.ISO_8859_1));
      // The declaration was found by reading single bytes, so the page is not UTF-16, even if it
      // says so.
      name =
          stated.find() && !stated.group(1).regionMatches(true, 0, "utf", 0, 3)
              ? stated.group(1)
              : null;
    }
    return name != null && LATIN_1.matcher(name).matches() ? "windows-1252" : name;
  }
}
