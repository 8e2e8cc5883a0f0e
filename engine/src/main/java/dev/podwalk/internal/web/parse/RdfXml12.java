package dev.podwalk.internal.web.parse;

import dev.podwalk.internal.base.terms.LanguageTags;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import javax.xml.XMLConstants;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.jspecify.annotations.Nullable;
import org.xml.sax.Attributes;
import org.xml.sax.SAXException;
import org.xml.sax.XMLReader;
import org.xml.sax.helpers.AttributesImpl;
import org.xml.sax.helpers.XMLFilterImpl;

/**
 * Fits RDF/XML 1.2 to Rio's parser, which knows only 1.1. A base direction joins the language tag,
 * and what states a triple term is reported as lost.
 */
final class RdfXml12 extends XMLFilterImpl {
  private static final String ITS = "http://www.w3.org/2005/11/its";
  private static final String LOSS = "has triple terms in RDF/XML, which were left out";

  /**
   * What an element hands down to its content.
   *
   * @param isVersioned whether {@code rdf:version} was given, without which directions do not count
   * @param isLiteral whether the content is an XML literal, and so stays as it is
   */
  private record Scope(String language, String direction, boolean isVersioned, boolean isLiteral) {
    String tag() {
      return isVersioned && !language.isEmpty() && LanguageTags.isDirection(direction)
          ? LanguageTags.tag(language, direction)
          : language;
    }
  }

  private final Deque<Scope> scopes = new ArrayDeque<>(List.of(new Scope("", "", false, false)));
  private final Consumer<String> warnings;

  /** How deep the parser is inside a property whose value is a triple term. */
  private int skipped;

  RdfXml12(XMLReader parent, Consumer<String> warnings) {
    super(parent);
    this.warnings = warnings;
  }

  @Override
  public void startElement(String uri, String localName, String name, Attributes attributes)
      throws SAXException {
    Scope outer = scopes.element();
    String parseType = attributes.getValue(RDF.NAMESPACE, "parseType");
    if (outer.isLiteral()) {
      scopes.push(outer);
      super.startElement(uri, localName, name, attributes);
      return;
    } else if (skipped > 0 || "Triple".equals(parseType)) {
      skipped++;
      warnings.accept(LOSS);
      return;
    }
    var kept = new AttributesImpl(attributes);
    var scope =
        new Scope(
            Objects.requireNonNullElse(
                attributes.getValue(XMLConstants.XML_NS_URI, "lang"), outer.language()),
            Objects.requireNonNullElse(take(kept, ITS, "dir"), outer.direction()),
            take(kept, RDF.NAMESPACE, "version") != null || outer.isVersioned(),
            parseType != null && !parseType.equals("Resource") && !parseType.equals("Collection"));
    take(kept, ITS, "version");
    if (take(kept, RDF.NAMESPACE, "annotation") != null
        || take(kept, RDF.NAMESPACE, "annotationNodeID") != null) {
      warnings.accept(LOSS);
    }
    if (!scope.direction().isEmpty()
        && scope.tag().equals(scope.language())
        && !scope.language().isEmpty()) {
      warnings.accept(
          "has a base direction that is not ltr or rtl, or lacks rdf:version, and was left out");
    }
    if (!scope.tag().equals(outer.tag()) || !scope.tag().equals(scope.language())) {
      take(kept, XMLConstants.XML_NS_URI, "lang");
      kept.addAttribute(XMLConstants.XML_NS_URI, "lang", "xml:lang", "CDATA", scope.tag());
    }
    scopes.push(scope);
    super.startElement(uri, localName, name, kept);
  }

  /** Removes an attribute, and returns its value. */
  private static @Nullable String take(AttributesImpl attributes, String namespace, String name) {
    int index = attributes.getIndex(namespace, name);
    if (index < 0) {
      return null;
    }
    String value = attributes.getValue(index);
    attributes.removeAttribute(index);
    return value;
  }

  @Override
  public void endElement(String uri, String localName, String name) throws SAXException {
    if (skipped > 0) {
      skipped--;
    } else {
      scopes.pop();
      super.endElement(uri, localName, name);
    }
  }

  @Override
  public void characters(char[] text, int start, int length) throws SAXException {
    if (skipped == 0) {
      super.characters(text, start, length);
    }
  }
}
