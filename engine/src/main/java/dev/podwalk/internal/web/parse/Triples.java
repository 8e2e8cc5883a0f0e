package dev.podwalk.internal.web.parse;

import dev.podwalk.internal.base.text.Excerpt;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Triple;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.base.CoreDatatype;
import org.eclipse.rdf4j.model.datatypes.XMLDatatypeUtil;
import org.eclipse.rdf4j.rio.ParseErrorListener;
import org.eclipse.rdf4j.rio.helpers.AbstractRDFHandler;

/** Collects what a parser finds, leaving out triples with an IRI that no syntax could write. */
public final class Triples extends AbstractRDFHandler implements ParseErrorListener {
  private static final String ILL_TYPED = "has a literal that is no valid xsd:";
  private static final String KEPT = ", kept as it is: ";
  private static final int MOST_WARNINGS = 5;
  private static final int BYTES_PER_TRIPLE = 250;
  private static final int CHARGE_AT = 1 << 18;

  private static final Pattern LANGUAGE_TAG =
      Pattern.compile("[a-zA-Z]++(-[a-zA-Z0-9]++)*+(--ltr|--rtl)?");

  private static final Pattern WITH_EXPONENT =
      Pattern.compile("[+-]?(\\d++\\.?\\d*+|\\.\\d++)[eE][+-]?\\d++");

  private final Parsing parsing;
  private final List<Statement> statements = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();

  private long weight;
  private long charged;

  Triples(Parsing parsing) {
    this.parsing = parsing;
  }

  public List<Statement> statements() {
    return Collections.unmodifiableList(statements);
  }

  /** Each continues a sentence that begins with the document's URL, as "has a bad IRI" does. */
  public List<String> warnings() {
    return warnings;
  }

  /** Roughly the heap that the triples take. */
  public long weight() {
    return weight;
  }

  @Override
  public void handleStatement(Statement triple) {
    if (isSound(triple.getSubject())
        && isSound(triple.getPredicate())
        && isSound(triple.getObject())) {
      addWithSoundIris(triple);
    }
  }

  void addWithSoundIris(Statement triple) {
    weigh(triple.getSubject(), triple.getPredicate());
    Value object = triple.getObject();
    while (object.isTriple()) {
      var term = (Triple) object;
      weigh(term.getSubject(), term.getPredicate());
      object = term.getObject();
    }
    if (object instanceof Literal literal) {
      warnIfIllTyped(literal);
    }
    statements.add(triple);
    weight += object.stringValue().length();
    if (weight - charged > CHARGE_AT) {
      parsing.memory().accept(weight - charged);
      charged = weight;
    }
  }

  /** For a parser that starts again. */
  void dropStatements() {
    statements.clear();
  }

  private void weigh(Value subject, Value predicate) {
    weight += BYTES_PER_TRIPLE + subject.stringValue().length() + predicate.stringValue().length();
  }

  /** Some syntaxes take any text for a language tag, and others would write it out unescaped. */
  public static boolean hasSoundTag(Value term) {
    return !(term instanceof Literal literal)
        || literal.getLanguage().map(tag -> LANGUAGE_TAG.matcher(tag).matches()).orElse(true);
  }

  private boolean isSound(Value term) {
    if (term instanceof Triple triple) {
      return isSound(triple.getSubject())
          && isSound(triple.getPredicate())
          && isSound(triple.getObject());
    }
    if (!hasSoundTag(term)) {
      warn("has a bad language tag, whose triple was left out: " + shortened(term.toString()));
      return false;
    }
    String iri =
        term instanceof Literal literal
            ? literal.getDatatype().stringValue()
            : term.isIRI() ? term.stringValue() : "";
    for (int i = 0; i < iri.length(); i++) {
      char c = iri.charAt(i);
      if (c <= ' ' || c == '<' || c == '>') {
        warn("has a bad IRI, whose triple was left out: <" + shortened(iri) + ">");
        return false;
      }
    }
    return true;
  }

  private void warnIfIllTyped(Literal literal) {
    CoreDatatype.XSD type = literal.getCoreDatatype().asXSDDatatypeOrNull();
    String text = literal.getLabel();
    // Checking a timestamp in full would take as long as parsing its triple.
    boolean looksRight =
        type == CoreDatatype.XSD.DATETIME
            && text.length() >= 19
            && text.charAt(4) == '-'
            && text.charAt(10) == 'T'
            && text.charAt(16) == ':';
    if (type != null && type != CoreDatatype.XSD.STRING && !looksRight && !isValid(text, type)) {
      warn(ILL_TYPED + type.getIri().getLocalName() + KEPT + "\"" + shortened(text) + "\"");
    }
  }

  private static boolean isValid(String text, CoreDatatype.XSD type) {
    // RDF4J refuses or throws on an exponent that does not fit an int, which XML Schema allows.
    if (type.isFloatingPointDatatype() && WITH_EXPONENT.matcher(text).matches()) {
      return true;
    }
    try {
      return XMLDatatypeUtil.isValidValue(text, type);
    } catch (RuntimeException e) {
      return false;
    }
  }

  /** Whether a warning may mean that something of the document was left out or changed. */
  public static boolean meansLoss(String warning) {
    return !(warning.startsWith(ILL_TYPED) && warning.contains(KEPT));
  }

  void warn(String warning) {
    if (warnings.size() <= MOST_WARNINGS) {
      warnings.add(warnings.size() < MOST_WARNINGS ? warning : "has further faults");
    }
  }

  void warnOnce(String warning) {
    if (!warnings.contains(warning)) {
      warn(warning);
    }
  }

  private static String shortened(String text) {
    return Excerpt.of(text, 100);
  }

  @Override
  public void warning(String message, long line, long column) {
    warn("has a fault" + (line > 0 ? " in line " + line : "") + ": " + shortened(message));
  }

  @Override
  public void error(String message, long line, long column) {
    warning(message, line, column);
  }

  @Override
  public void fatalError(String message, long line, long column) {
    // The parser throws as well.
  }
}
