package dev.podwalk.internal.sparql.algebra;

import org.jspecify.annotations.Nullable;

/**
 * A variable. The translation marks names with characters that no query can write: {@code ?#3} is
 * one that it made up, and {@code ?x'3} is the {@code ?x} that is private to a sub-select.
 */
public record Variable(String name) implements Term {
  // A record's own methods go through method handles, which are slow until they are compiled.
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Variable variable && name.equals(variable.name);
  }

  @Override
  public int hashCode() {
    return name.hashCode();
  }

  public boolean isHidden() {
    return name.indexOf('#') >= 0;
  }

  /** The name as the query spells it, without the mark of a sub-select. */
  public String spelling() {
    int mark = name.indexOf('\'');
    return mark < 0 ? name : name.substring(0, mark);
  }

  @Override
  public String toString() {
    return "?" + name;
  }
}
