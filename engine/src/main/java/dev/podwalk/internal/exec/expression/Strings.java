package dev.podwalk.internal.exec.expression;

import dev.podwalk.internal.base.terms.LanguageTags;
import dev.podwalk.internal.base.terms.Numeric;
import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.exec.expression.regex.Regexes;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.jspecify.annotations.Nullable;

/** The functions on strings. They count code points, and compare language tags without case. */
final class Strings {
  private Strings() {}

  /** A function of two strings, of which the second has the first's language or none. */
  static Functions.Scalar ofCompatible(BiFunction<Value, String, @Nullable Value> function) {
    return args ->
        Terms.isString(args[0])
                && Terms.isString(args[1])
                && (Terms.isSimpleString(args[1])
                    || Terms.language(args[0]).equals(Terms.language(args[1])))
            ? function.apply(args[0], args[1].stringValue())
            : null;
  }

  static Functions.Scalar matches(Regexes regexes) {
    return args ->
        areTextAndOptions(args)
            ? Terms.of(
                regexes.matches(args[0].stringValue(), args[1].stringValue(), flags(args, 2)))
            : null;
  }

  static Functions.Scalar replace(Regexes regexes) {
    return args -> {
      String replaced =
          areTextAndOptions(args)
              ? regexes.replace(
                  args[0].stringValue(),
                  args[1].stringValue(),
                  args[2].stringValue(),
                  flags(args, 3))
              : null;
      return replaced == null ? null : Terms.like(args[0], replaced);
    };
  }

  private static boolean areTextAndOptions(Value[] args) {
    for (int i = 1; i < args.length; i++) {
      if (!Terms.isSimpleString(args[i])) {
        return false;
      }
    }
    return Terms.isString(args[0]);
  }

  private static String flags(Value[] args, int position) {
    return args.length > position ? args[position].stringValue() : "";
  }

  static Value before(Value text, String part) {
    int start = text.stringValue().indexOf(part);
    return start < 0
        ? Terms.VALUES.createLiteral("")
        : Terms.like(text, text.stringValue().substring(0, start));
  }

  static Value after(Value text, String part) {
    int start = text.stringValue().indexOf(part);
    return start < 0
        ? Terms.VALUES.createLiteral("")
        : Terms.like(text, text.stringValue().substring(start + part.length()));
  }

  static @Nullable Value withLanguage(Value... args) {
    return Terms.isSimpleString(args[0])
            && Terms.isSimpleString(args[1])
            && isLanguageTag(args[1].stringValue())
        ? Terms.VALUES.createLiteral(args[0].stringValue(), args[1].stringValue())
        : null;
  }

  /** The shape that all tags of BCP 47 have. */
  private static boolean isLanguageTag(String tag) {
    String[] subtags = tag.split("-", -1);
    return subtags[0].chars().allMatch(Character::isLetter)
        && Arrays.stream(subtags)
            .allMatch(
                subtag ->
                    !subtag.isEmpty()
                        && subtag.length() <= 8
                        && subtag
                            .chars()
                            .allMatch(unit -> unit < 128 && Character.isLetterOrDigit(unit)));
  }

  static @Nullable Value withDatatype(Value... args) {
    return Terms.isSimpleString(args[0])
            && args[1] instanceof IRI datatype
            && !datatype.equals(RDF.LANGSTRING)
            && !datatype.equals(LanguageTags.DIR_LANG_STRING)
        ? Terms.VALUES.createLiteral(args[0].stringValue(), datatype)
        : null;
  }

  static Value encodeForUri(Value text) {
    return Terms.VALUES.createLiteral(
        Urls.encode(text.stringValue()).replace("*", "%2A").replace("%7E", "~"));
  }

  static @Nullable Value languageMatches(Value... args) {
    if (!Terms.isSimpleString(args[0]) || !Terms.isSimpleString(args[1])) {
      return null;
    }
    String tag = args[0].stringValue().toLowerCase(Locale.ROOT);
    String range = args[1].stringValue().toLowerCase(Locale.ROOT);
    return Terms.of(range.equals("*") ? !tag.isEmpty() : (tag + "-").startsWith(range + "-"));
  }

  static @Nullable Value substring(Value... args) {
    Numeric first = Numeric.of(args[1]);
    Numeric length = args.length > 2 ? Numeric.of(args[2]) : first;
    if (!Terms.isString(args[0]) || first == null || length == null) {
      return null;
    }
    int[] text = args[0].stringValue().codePoints().toArray();
    double start = Arithmetic.round(first.doubleValue()) - 1;
    double end = args.length > 2 ? start + Arithmetic.round(length.doubleValue()) : text.length;
    int from = (int) Math.min(Math.max(start, 0), text.length);
    int to = (int) Math.max(Math.min(end, text.length), from);
    return Terms.like(args[0], start < end ? new String(text, from, to - from) : "");
  }

  static @Nullable Value concatenate(Value... args) {
    if (!Arrays.stream(args).allMatch(Terms::isString)) {
      return null;
    }
    String text = Arrays.stream(args).map(Value::stringValue).collect(Collectors.joining());
    boolean oneLanguage = Arrays.stream(args).map(Terms::language).distinct().count() == 1;
    return oneLanguage ? Terms.like(args[0], text) : Terms.VALUES.createLiteral(text);
  }

  static @Nullable Value withLanguageAndDirection(Value[] args) {
    return withLanguage(args) instanceof Literal tagged
            && Terms.isSimpleString(args[2])
            && LanguageTags.isDirection(args[2].stringValue())
        ? Terms.VALUES.createLiteral(
            tagged.getLabel(),
            LanguageTags.tag(LanguageTags.language(tagged), args[2].stringValue()))
        : null;
  }
}
