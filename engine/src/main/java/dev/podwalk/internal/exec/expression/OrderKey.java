package dev.podwalk.internal.exec.expression;

import dev.podwalk.internal.base.terms.Moment;
import dev.podwalk.internal.base.terms.Numeric;
import java.util.Arrays;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Triple;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.base.CoreDatatype;
import org.jspecify.annotations.Nullable;

/**
 * A term with its value read once, in the total order of ORDER BY, MIN and MAX. Two spellings of
 * one value tie, so that the next key of an ORDER BY decides between them.
 */
public final class OrderKey implements Comparable<OrderKey> {
  /** In ascending order. */
  enum Kind {
    UNBOUND,
    BLANK,
    IRI,
    NUMBER,
    BOOLEAN,
    MOMENT,
    DURATION,
    STRING,
    /** Ill-typed, or of a datatype that is unknown here. */
    OTHER,
    TRIPLE
  }

  public static final int KINDS = Kind.values().length;

  private static final OrderKey UNBOUND = new OrderKey(Kind.UNBOUND, null, "");

  final Kind kind;
  private final @Nullable Value term;

  /** Of the class that the kind implies. */
  private final Object value;

  /**
   * A rough form of the value. Two keys of one kind whose ranks differ are ordered by those alone,
   * which saves reading the values.
   */
  private final long rank;

  private OrderKey(Kind kind, @Nullable Value term, Object value) {
    this.kind = kind;
    this.term = term;
    this.value = value;
    this.rank =
        switch (kind) {
          case NUMBER -> {
            long bits = Double.doubleToLongBits(((Numeric) value).doubleValue() + 0.0);
            yield bits < 0 ? bits ^ Long.MAX_VALUE : bits;
          }
          case MOMENT ->
              ((Moment) value).has('Y') ? ((Moment) value).epochSecond() : Long.MAX_VALUE;
          case STRING -> prefix((String) value);
          default -> 0;
        };
  }

  /** The first seven characters, up to the first that is beyond Latin-1. */
  private static long prefix(String text) {
    long prefix = 0;
    int unit = 0;
    for (int i = 0; i < 7; i++) {
      unit = unit == 0xFF ? unit : i < text.length() ? Math.min(text.charAt(i), 0xFF) : 0;
      prefix = (prefix << 8) | unit;
    }
    return prefix;
  }

  public static OrderKey of(@Nullable Value term) {
    if (term == null) {
      return UNBOUND;
    } else if (term.isTriple()) {
      var triple = (Triple) term;
      return new OrderKey(
          Kind.TRIPLE,
          term,
          new OrderKey[] {
            of(triple.getSubject()), of(triple.getPredicate()), of(triple.getObject())
          });
    } else if (!term.isLiteral()) {
      return new OrderKey(term.isIRI() ? Kind.IRI : Kind.BLANK, term, term.stringValue());
    } else if (Terms.isString(term)) {
      return new OrderKey(Kind.STRING, term, term.stringValue());
    }
    CoreDatatype.XSD type = Terms.type(term);
    String text = term.stringValue();
    if (type == null) {
      return new OrderKey(Kind.OTHER, term, text);
    } else if (type.isNumericDatatype()) {
      return typed(Kind.NUMBER, term, Numeric.parse(text, type));
    } else if (type == CoreDatatype.XSD.BOOLEAN) {
      return typed(Kind.BOOLEAN, term, Terms.parseBoolean(text));
    }
    return type.isDurationDatatype()
        ? typed(Kind.DURATION, term, Span.parse(text, type))
        : typed(Kind.MOMENT, term, Moment.parse(text, type));
  }

  private static OrderKey typed(Kind kind, Value term, @Nullable Object value) {
    return value == null
        ? new OrderKey(Kind.OTHER, term, term.stringValue())
        : new OrderKey(kind, term, value);
  }

  /** The place of this kind of term in the order, below {@link #KINDS}. */
  @SuppressWarnings("EnumOrdinal")
  public int kindOrder() {
    return kind.ordinal();
  }

  /** Two keys of one kind whose ranks differ are in the order of their ranks. */
  public long rank() {
    return rank;
  }

  @Nullable Value term() {
    return term;
  }

  Numeric number() {
    return (Numeric) value;
  }

  Moment moment() {
    return (Moment) value;
  }

  /** The keys of a triple term's subject, predicate and object. */
  OrderKey[] parts() {
    return (OrderKey[]) value;
  }

  Span span() {
    return (Span) value;
  }

  /** About what the key holds beside its term. */
  public int bytes() {
    return switch (kind) {
      case NUMBER -> 96;
      case MOMENT, DURATION -> 176;
      case TRIPLE -> 128 + parts()[2].bytes();
      default -> 32;
    };
  }

  @Override
  public int compareTo(OrderKey other) {
    if (kind != other.kind) {
      return kind.compareTo(other.kind);
    } else if (rank != other.rank) {
      return Long.compare(rank, other.rank);
    }
    return switch (kind) {
      case UNBOUND -> 0;
      case NUMBER -> number().compareTo(other.number());
      case BOOLEAN -> Boolean.compare((Boolean) value, (Boolean) other.value);
      case MOMENT -> compare(moment(), other.moment());
      case DURATION -> span().compareTo(other.span());
      case TRIPLE -> Arrays.compare(parts(), other.parts());
      case BLANK, IRI, STRING, OTHER -> {
        int order = QuickOrder.byCodePoint((String) value, (String) other.value);
        yield order != 0 ? order : suffix().compareTo(other.suffix());
      }
    };
  }

  /** Compares dates and timestamps on one time line, since pods mix them in one property. */
  private static int compare(Moment first, Moment second) {
    if (first.type() == second.type()) {
      return first.compareInstants(second);
    }
    int order = Boolean.compare(second.has('Y'), first.has('Y'));
    order = order != 0 ? order : first.compareInstants(second);
    return order != 0 ? order : first.type().compareTo(second.type());
  }

  private String suffix() {
    if (!(term instanceof Literal literal)) {
      return "";
    }
    return kind == Kind.STRING ? Terms.language(literal) : literal.getDatatype().stringValue();
  }
}
