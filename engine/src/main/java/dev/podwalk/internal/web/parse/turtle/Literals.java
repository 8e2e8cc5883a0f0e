package dev.podwalk.internal.web.parse.turtle;

import dev.podwalk.internal.base.terms.LanguageTags;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.base.CoreDatatype;
import org.eclipse.rdf4j.model.datatypes.XMLDatatypeUtil;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.jspecify.annotations.Nullable;

/** Reads literals. A method that returns null has skipped a bad literal and reported it. */
final class Literals {
  private static final Literal TRUE = StatementBuffer.VALUES.createLiteral(true);
  private static final Literal FALSE = StatementBuffer.VALUES.createLiteral(false);
  private static final String DIRECTIONAL_STRING = LanguageTags.DIR_LANG_STRING.stringValue();

  private final Cursor in;
  private final StatementBuffer output;
  private final NameReader names;
  private final boolean lineBased;
  private @Nullable TermCache<String> tags;

  Literals(Cursor in, StatementBuffer output, NameReader names, Dialect dialect) {
    this.in = in;
    this.output = output;
    this.names = names;
    this.lineBased = dialect.isLineBased();
  }

  /** A string with its language tag or datatype. */
  @Nullable Literal quoted() {
    String label = string();
    int c = lineBased ? in.nextInLine() : in.next();
    if (c == '@') {
      String tag = languageTag();
      return label == null || tag == null ? null : StatementBuffer.VALUES.createLiteral(label, tag);
    } else if (c != '^' || in.at(in.position + 1) != '^') {
      return label == null ? null : StatementBuffer.VALUES.createLiteral(label);
    }
    in.position += 2;
    if ((lineBased ? in.nextInLine() : in.next()) != '<' && lineBased) {
      throw in.fault("expected a datatype");
    }
    int start = in.position;
    IRI datatype = names.iri(true);
    if (datatype == null || label == null) {
      return null;
    }
    if (datatype.stringValue().equals(RDF.LANGSTRING.stringValue())
        || datatype.stringValue().equals(DIRECTIONAL_STRING)) {
      output.loseTerm(start, "a datatype that needs a language tag");
      return null;
    }
    return StatementBuffer.VALUES.createLiteral(label, datatype);
  }

  @Nullable String string() {
    byte[] bytes = in.bytes;
    int opening = in.position;
    byte quote = bytes[opening];
    int quotes = !lineBased && FaultSkipper.opensLongString(in, opening) ? 3 : 1;
    int end = opening + 1;
    while (end < bytes.length
        && bytes[end] != quote
        && bytes[end] != '\\'
        && bytes[end] != '\n'
        && bytes[end] != '\r') {
      end++;
    }
    if (quotes == 1 && in.at(end) == quote) {
      in.position = end + 1;
      return in.text(opening + 1, end);
    }
    end = FaultSkipper.stringEnd(in, opening, quotes);
    if (in.at(end) != quote) {
      throw in.fault("a string is not closed");
    }
    in.position = end + quotes;
    String text = Escapes.decode(in.text(opening + quotes, end), false);
    if (text == null) {
      output.loseTerm(opening, "a string with a bad escape");
    }
    return text;
  }

  private @Nullable String languageTag() {
    int start = in.position + 1;
    int end = start;
    while (Cursor.isLetter(in.at(end))) {
      end++;
    }
    boolean sound = end > start;
    while (in.at(end) == '-' && isLetterOrDigit(in.at(end + 1))) {
      do {
        end++;
      } while (isLetterOrDigit(in.at(end)));
    }
    in.position = end;
    if (in.startsWith("--ltr") || in.startsWith("--rtl")) {
      end += "--ltr".length();
      in.position = end;
    }
    if (!sound || NameChars.continuesName(in, in.position)) {
      in.position = FaultSkipper.wordEnd(in, start);
      output.loseTerm(start - 1, "a bad language tag");
      return null;
    }
    if (tags == null) {
      tags = new TermCache<>(in.bytes, 64);
    }
    int hash = TermCache.hash(in.bytes, start, end);
    String tag = tags.get(hash, start, end);
    if (tag == null) {
      tag = in.text(start, end);
      tags.put(hash, start, end, tag);
    }
    return tag;
  }

  private static boolean isLetterOrDigit(int c) {
    return Cursor.isLetter(c) || Cursor.isDigit(c);
  }

  /** Null, without moving, if no boolean is next. */
  @Nullable Literal takeBoolean() {
    return in.takeWord("true") ? TRUE : in.takeWord("false") ? FALSE : null;
  }

  @Nullable Literal number() {
    int start = in.position;
    int first = in.peek() == '+' || in.peek() == '-' ? start + 1 : start;
    int end = digitsEnd(first);
    boolean hasDigits = end > first;
    CoreDatatype type = CoreDatatype.XSD.INTEGER;
    if (in.at(end) == '.'
        && (Cursor.isDigit(in.at(end + 1)) || (hasDigits && exponentEnd(end + 1) > end + 1))) {
      end = digitsEnd(end + 1);
      hasDigits = true;
      type = CoreDatatype.XSD.DECIMAL;
    }
    if (exponentEnd(end) > end) {
      end = exponentEnd(end);
      type = CoreDatatype.XSD.DOUBLE;
    }
    int after = in.at(end);
    if (!hasDigits
        || NameChars.continuesName(in, end)
        || after == '/'
        || after == ':'
        || (after == '.' && Cursor.isDigit(in.at(end + 1)))) {
      return bareDate();
    }
    in.position = end;
    return StatementBuffer.VALUES.createLiteral(in.text(start, end), type);
  }

  /** rdflib.js reads a date without quotes, so files that were tried only with it may hold one. */
  private @Nullable Literal bareDate() {
    int start = in.position;
    int end = FaultSkipper.wordEnd(in, start);
    String word = in.text(start, end);
    CoreDatatype.XSD type =
        word.indexOf('T') < 0 ? CoreDatatype.XSD.DATE : CoreDatatype.XSD.DATETIME;
    if (digitsEnd(start) != start + 4
        || in.at(start + 4) != '-'
        || !XMLDatatypeUtil.isValidValue(word, type)) {
      names.skipBadToken();
      return null;
    }
    in.position = end;
    output.warn(start, "a date without quotes", "which was read as meant");
    return StatementBuffer.VALUES.createLiteral(word, type);
  }

  private int digitsEnd(int start) {
    int end = start;
    while (Cursor.isDigit(in.at(end))) {
      end++;
    }
    return end;
  }

  private int exponentEnd(int start) {
    if ((in.at(start) | 0x20) != 'e') {
      return start;
    }
    int first = in.at(start + 1) == '+' || in.at(start + 1) == '-' ? start + 2 : start + 1;
    return Cursor.isDigit(in.at(first)) ? digitsEnd(first) : start;
  }
}
