package dev.podwalk.solid;

import dev.podwalk.testing.TestWeb;

/** Documents that hold one title each. */
final class Titles {
  static final String QUERY = TestWeb.PREFIXES + "SELECT ?title { ?note :title ?title }";

  private Titles() {}

  static String titled(String title) {
    return "<#it> :title '" + title + "' .";
  }

  /** Those that may be read now. */
  static String[] in(DatedPod pod) {
    return pod.readable().values().stream()
        .map(turtle -> turtle.substring(turtle.indexOf('\'') + 1, turtle.lastIndexOf('\'')))
        .toArray(String[]::new);
  }
}
