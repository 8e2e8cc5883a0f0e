package dev.podwalk.internal.base.terms;

import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.model.vocabulary.RDF;

/**
 * The language and the base direction of a string.
 *
 * <p>RDF4J 5 has no field for a direction, so it ends the language tag, as Turtle writes it: {@code
 * ar--rtl}. That way equality, storage and RDF4J's own writers keep it. Whatever needs the language
 * alone, or the datatype that RDF 1.2 gives such a string, asks here.
 */
public final class LanguageTags {
  public static final IRI DIR_LANG_STRING =
      SimpleValueFactory.getInstance().createIRI(RDF.NAMESPACE, "dirLangString");

  private static final String SEPARATOR = "--";

  private LanguageTags() {}

  /** The language without the direction; empty if the literal has none. */
  public static String language(Literal literal) {
    String tag = literal.getLanguage().orElse("");
    int end = tag.indexOf(SEPARATOR);
    return end < 0 ? tag : tag.substring(0, end);
  }

  /** {@code ltr} or {@code rtl}; empty if the literal has no direction. */
  public static String direction(Literal literal) {
    String tag = literal.getLanguage().orElse("");
    int start = tag.indexOf(SEPARATOR);
    return start < 0 ? "" : tag.substring(start + SEPARATOR.length());
  }

  public static IRI datatype(Literal literal) {
    return direction(literal).isEmpty() ? literal.getDatatype() : DIR_LANG_STRING;
  }

  public static boolean isDirection(String text) {
    return text.equals("ltr") || text.equals("rtl");
  }

  /** The tag for a language and a direction, which may be empty. */
  public static String tag(String language, String direction) {
    return direction.isEmpty() ? language : language + SEPARATOR + direction;
  }
}
