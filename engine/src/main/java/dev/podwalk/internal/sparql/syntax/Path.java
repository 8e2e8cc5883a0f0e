package dev.podwalk.internal.sparql.syntax;

import dev.podwalk.internal.sparql.algebra.Repeat;
import dev.podwalk.internal.sparql.algebra.Term;
import java.util.List;
import java.util.stream.Collectors;

/**
 * What stands between a subject and its objects. It is read once, and turned into algebra for each
 * object. A path prints as it was written, with every IRI in full.
 */
sealed interface Path {
  /** A plain predicate. */
  record Link(Term predicate) implements Path {
    @Override
    public String toString() {
      return predicate.toString();
    }
  }

  record Inverse(Path path) implements Path {
    @Override
    public String toString() {
      return "^" + path;
    }
  }

  record Sequence(List<Path> steps) implements Path {
    @Override
    public String toString() {
      return joined(steps, "/");
    }
  }

  record Alternative(List<Path> branches) implements Path {
    @Override
    public String toString() {
      return joined(branches, "|");
    }
  }

  record Repeated(Path step, Repeat repeat) implements Path {
    @Override
    public String toString() {
      return step
          + switch (repeat) {
            case ZERO_OR_ONE -> "?";
            case ZERO_OR_MORE -> "*";
            case ONE_OR_MORE -> "+";
          };
    }
  }

  /** Any predicate but some, each of which is a {@link Link} or the {@link Inverse} of one. */
  record Negated(List<Path> excluded) implements Path {
    @Override
    public String toString() {
      return "!(" + joined(excluded, "|") + ")";
    }
  }

  record Bracketed(Path path) implements Path {
    @Override
    public String toString() {
      return "(" + path + ")";
    }
  }

  private static String joined(List<Path> parts, String separator) {
    return parts.stream().map(Path::toString).collect(Collectors.joining(separator));
  }
}
