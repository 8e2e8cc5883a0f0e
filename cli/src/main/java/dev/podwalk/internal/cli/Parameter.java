package dev.podwalk.internal.cli;

import dev.podwalk.internal.results.Format;
import dev.podwalk.internal.text.Units;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * An option or a positional argument of a command.
 *
 * @param names empty for a positional argument; the long name is last
 * @param label stands for the value in the help
 * @param types the value's type, or those of a pair's key and value
 * @param setter takes each value that is given; a pair comes as a {@code Map.Entry}
 * @param valuePattern what an {@link Kind#OPTIONAL_VALUE} looks like
 */
record Parameter(
    Kind kind,
    List<String> names,
    String label,
    List<Class<?>> types,
    String description,
    Consumer<Object> setter,
    @Nullable String valuePattern) {
  enum Kind {
    FLAG,
    VALUE,
    SIZE,
    OPTIONAL_VALUE,
    REPEATABLE,
    PAIRS,
    ARGUMENT,
    OPTIONAL_ARGUMENT,
    ARGUMENTS,
    ONE_OR_MORE_ARGUMENTS
  }

  String longName() {
    return names.get(names.size() - 1);
  }

  Class<?> type() {
    return types.get(0);
  }

  boolean isRequired() {
    return kind == Kind.ARGUMENT || kind == Kind.ONE_OR_MORE_ARGUMENTS;
  }

  boolean isList() {
    return kind == Kind.REPEATABLE || kind == Kind.ARGUMENTS || kind == Kind.ONE_OR_MORE_ARGUMENTS;
  }

  /** Whether the type is one of Podwalk's, which picocli cannot convert or explain. */
  boolean hasOwnType() {
    return kind == Kind.SIZE || type() == Duration.class || type() == Format.class;
  }

  /** Throws IllegalArgumentException if the text is no value of the type. */
  Object convert(String text) {
    Class<?> type = type();
    if (kind == Kind.SIZE) {
      return Units.bytes(text);
    } else if (type == String.class) {
      return text;
    } else if (type == Path.class) {
      return Path.of(text);
    } else if (type == Integer.class) {
      return Integer.valueOf(text);
    } else if (type == Long.class) {
      return Long.valueOf(text);
    } else if (type == Double.class) {
      return Double.valueOf(text);
    } else if (type == Duration.class) {
      return Units.duration(text);
    } else if (type == Format.class) {
      return format(text);
    } else if (type.isEnum()) {
      for (Object constant : type.getEnumConstants()) {
        if (((Enum<?>) constant).name().equalsIgnoreCase(text)) {
          return constant;
        }
      }
    }
    throw new IllegalArgumentException("'" + text + "' is no " + type.getSimpleName());
  }

  private static Format format(String text) {
    return Format.named(text)
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "'"
                        + text
                        + "' is none of "
                        + Arrays.toString(Format.values())
                        + ", nor a media type of theirs"));
  }
}
