package dev.podwalk.internal.segment;

import java.util.Locale;
import java.util.Optional;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.ValueFactory;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.model.vocabulary.XSD;

/** All of a term but its text. A segment lists each type once, and its terms refer to that list. */
final class TermType {
  /** Stored by position. New tags go at the end. */
  enum Tag {
    BLANK,
    IRI,
    STRING,
    TAGGED,
    TYPED,
    /** Its text is that of {@link TermText#ofParts}. */
    TRIPLE
  }

  private static final ValueFactory VALUES = SimpleValueFactory.getInstance();

  static final TermType BLANK = new TermType(Tag.BLANK, "");
  static final TermType TRIPLE = new TermType(Tag.TRIPLE, "");
  private static final TermType ANY_IRI = new TermType(Tag.IRI, "");
  private static final TermType STRING = new TermType(Tag.STRING, "");

  final Tag tag;

  /** The language or the datatype, or empty. */
  final String name;

  /** The name as terms are compared by it: the case of a language does not count. */
  final String key;

  private final IRI datatype;

  TermType(Tag tag, String name) {
    this(tag, name, tag == Tag.TYPED ? VALUES.createIRI(name) : XSD.STRING);
  }

  private TermType(Tag tag, String name, IRI datatype) {
    this.tag = tag;
    this.name = name;
    this.key = tag == Tag.TAGGED ? name.toLowerCase(Locale.ROOT) : name;
    this.datatype = datatype;
  }

  static TermType of(Value term) {
    if (term.isIRI()) {
      return ANY_IRI;
    } else if (!(term instanceof Literal literal)) {
      return term.isTriple() ? TRIPLE : BLANK;
    } else {
      Optional<String> language = literal.getLanguage();
      if (language.isPresent()) {
        return new TermType(Tag.TAGGED, language.get());
      }
      IRI datatype = literal.getDatatype();
      return datatype.equals(XSD.STRING)
          ? STRING
          : new TermType(Tag.TYPED, datatype.stringValue(), datatype);
    }
  }

  Value term(String text) {
    return switch (tag) {
      case BLANK -> VALUES.createBNode(text);
      case IRI -> VALUES.createIRI(text);
      case STRING -> VALUES.createLiteral(text);
      case TAGGED -> VALUES.createLiteral(text, name);
      case TYPED -> VALUES.createLiteral(text, datatype);
      case TRIPLE -> throw new IllegalStateException("a triple term is made of its parts");
    };
  }

  /** Whether one text makes equal terms with both types. */
  boolean matches(TermType other) {
    return tag == other.tag && key.equals(other.key);
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof TermType type && tag == type.tag && name.equals(type.name);
  }

  /** The same for types that match, and in every process, since stored hashes depend on it. */
  @Override
  @SuppressWarnings("EnumOrdinal")
  public int hashCode() {
    return 31 * key.hashCode() + tag.ordinal();
  }
}
