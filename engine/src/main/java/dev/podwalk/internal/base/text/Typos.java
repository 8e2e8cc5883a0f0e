package dev.podwalk.internal.base.text;

/** Compares words letter by letter. A typo leaves out, adds or changes a letter, or swaps two. */
public final class Typos {
  private Typos() {}

  /** How many typos a word of some length may have and still be recognised. */
  public static int allowedIn(int length) {
    return length < 3 ? 0 : length < 7 ? 1 : 2;
  }

  public static boolean areAtMost(int typos, String first, String second) {
    return areAtMost(typos, first, 0, second, 0);
  }

  private static boolean areAtMost(int typos, String first, int i, String second, int j) {
    if (i == first.length() || j == second.length()) {
      return first.length() - i + second.length() - j <= typos;
    } else if (first.charAt(i) == second.charAt(j)) {
      return areAtMost(typos, first, i + 1, second, j + 1);
    }
    return typos > 0
        && (areAtMost(typos - 1, first, i + 1, second, j)
            || areAtMost(typos - 1, first, i, second, j + 1)
            || areAtMost(typos - 1, first, i + 1, second, j + 1)
            || (first.regionMatches(i, second, j + 1, 1)
                && first.regionMatches(i + 1, second, j, 1)
                && areAtMost(typos - 1, first, i + 2, second, j + 2)));
  }
}
