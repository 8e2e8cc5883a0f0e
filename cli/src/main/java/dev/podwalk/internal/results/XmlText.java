package dev.podwalk.internal.results;

import dev.podwalk.PodwalkException;
import dev.podwalk.internal.base.terms.LanguageTags;
import java.util.regex.Pattern;
import org.eclipse.rdf4j.common.xml.XMLUtil;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.XSD;

/** What SPARQL XML and RDF/XML have in common. */
final class XmlText {
  /** What XML 1.0 cannot hold, even escaped. */
  private static final Pattern FORBIDDEN =
      Pattern.compile("[\\x00-\\x08\\x0B\\x0C\\x0E-\\x1F\\uFFFE\\uFFFF]");

  private XmlText() {}

  static void checkWritable(Value term) {
    if (FORBIDDEN.matcher(term.stringValue()).find()) {
      throw new PodwalkException(
          "a result holds a control character that XML cannot carry. Use another format");
    }
  }

  static String content(Value term) {
    checkWritable(term);
    return XMLUtil.escapeCharacterData(term.stringValue());
  }

  /** Begins with a space. */
  static String attribute(String name, String value) {
    return " " + name + "='" + XMLUtil.escapeSingleQuotedAttValue(value) + "'";
  }

  /** The attributes that give a literal its language and direction, or else its datatype. */
  static String attributesOf(Literal literal, String datatypeAttribute) {
    if (literal.getLanguage().isEmpty()) {
      return literal.getDatatype().equals(XSD.STRING)
          ? ""
          : attribute(datatypeAttribute, literal.getDatatype().stringValue());
    }
    String language = attribute("xml:lang", LanguageTags.language(literal));
    String direction = LanguageTags.direction(literal);
    // Declared here, since the root element is written before any direction is known.
    return direction.isEmpty()
        ? language
        : language
            + attribute("xmlns:its", "http://www.w3.org/2005/11/its")
            + attribute("its:version", "2.0")
            + attribute("its:dir", direction);
  }
}
