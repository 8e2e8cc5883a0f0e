package dev.podwalk.internal.exec.expression;

import java.lang.Character.UnicodeScript;
import java.text.Normalizer;
import java.util.EnumSet;
import java.util.Set;

/**
 * Splits text into words without case and accents, for {@code pw:matches} and for the text index. A
 * word is a run of letters and digits. In a script that has no spaces, such as Chinese, each
 * character is a word.
 *
 * <p>Stored text indexes hold these words, so a change here needs a new version of their format.
 */
public final class Words {
  private static final Set<UnicodeScript> UNSPACED =
      EnumSet.of(
          UnicodeScript.HAN,
          UnicodeScript.HIRAGANA,
          UnicodeScript.KATAKANA,
          UnicodeScript.THAI,
          UnicodeScript.LAO,
          UnicodeScript.KHMER,
          UnicodeScript.MYANMAR,
          UnicodeScript.TIBETAN);

  private static final int FIRST_UNSPACED = 0x0E00;
  private static final int ZERO_WIDTH_SPACE = 0x200B;
  private static final int KANA_LENGTH_MARK = 0x30FC;

  private Words() {}

  /** The words with one space between them: {@code "Café-Crème!"} gives {@code "cafe creme"}. */
  public static String of(String text) {
    return split(fold(text));
  }

  /**
   * Gives the runs of letters and digits with one space between them. A run in a script that has no
   * spaces is not yet split.
   */
  static String fold(String text) {
    var folded = new StringBuilder(text.length());
    boolean isAscii = true;
    for (int i = 0; i < text.length(); ) {
      int point = text.codePointAt(i);
      i += Character.charCount(point);
      if (point < 0x80) {
        appendAscii(point, folded);
      } else if (Character.isLetterOrDigit(point) || isMark(point) || isNumeral(point)) {
        isAscii = false;
        Normalizer.normalize(Character.toString(point), Normalizer.Form.NFKD)
            .codePoints()
            .forEach(part -> appendDecomposed(part, folded));
      } else if (Character.getType(point) != Character.FORMAT || point == ZERO_WIDTH_SPACE) {
        endWord(folded);
      }
    }
    String runs = folded.toString().stripTrailing();
    // Korean syllables and voiced kana are put together again.
    return isAscii ? runs : Normalizer.normalize(runs, Normalizer.Form.NFC);
  }

  private static void appendAscii(int point, StringBuilder folded) {
    if ((point >= 'a' && point <= 'z') || (point >= '0' && point <= '9')) {
      folded.append((char) point);
    } else if (point >= 'A' && point <= 'Z') {
      folded.append((char) (point + 'a' - 'A'));
    } else {
      endWord(folded);
    }
  }

  private static void appendDecomposed(int point, StringBuilder folded) {
    if (isMark(point)) {
      if (!isAccent(point) && isInWord(folded)) {
        folded.appendCodePoint(point);
      }
    } else if (Character.isLetterOrDigit(point) || isNumeral(point)) {
      int lower = Character.toLowerCase(Character.toUpperCase(point));
      // Unicode does not decompose these letters.
      switch (lower) {
        case 'ß' -> folded.append("ss");
        case 'æ' -> folded.append("ae");
        case 'œ' -> folded.append("oe");
        case 'ø' -> folded.append('o');
        case 'ł' -> folded.append('l');
        case 'đ' -> folded.append('d');
        case 'ħ' -> folded.append('h');
        case 'ŧ' -> folded.append('t');
        default -> folded.appendCodePoint(lower);
      }
    } else {
      endWord(folded);
    }
  }

  /** Puts spaces around the characters of scripts that have none. A mark stays with its letter. */
  static String split(String folded) {
    int plain = 0;
    while (plain < folded.length() && folded.charAt(plain) < FIRST_UNSPACED) {
      plain++;
    }
    if (plain == folded.length()) {
      return folded;
    }
    var words = new StringBuilder().append(folded, 0, plain);
    boolean followsUnspaced = false;
    for (int point : folded.substring(plain).codePoints().toArray()) {
      if (!isMark(point)) {
        boolean isUnspaced =
            point == KANA_LENGTH_MARK || UNSPACED.contains(UnicodeScript.of(point));
        if (point != ' ' && (isUnspaced || followsUnspaced)) {
          endWord(words);
        }
        followsUnspaced = isUnspaced;
      }
      words.appendCodePoint(point);
    }
    return words.toString();
  }

  private static void endWord(StringBuilder words) {
    if (isInWord(words)) {
      words.append(' ');
    }
  }

  private static boolean isInWord(StringBuilder words) {
    return !words.isEmpty() && words.charAt(words.length() - 1) != ' ';
  }

  private static boolean isNumeral(int point) {
    int type = Character.getType(point);
    return type == Character.LETTER_NUMBER || type == Character.OTHER_NUMBER;
  }

  private static boolean isMark(int point) {
    int type = Character.getType(point);
    return type == Character.NON_SPACING_MARK
        || type == Character.COMBINING_SPACING_MARK
        || type == Character.ENCLOSING_MARK;
  }

  /**
   * The marks that writers may leave out: accents, the vowel points of Hebrew and Arabic, and
   * variation selectors. The others, such as the vowels of Hindi, tell words apart.
   */
  private static boolean isAccent(int mark) {
    return mark < 0x0900
        || (mark >= 0x1AB0 && mark <= 0x1AFF)
        || (mark >= 0x1DC0 && mark <= 0x20FF)
        || (mark >= 0xFE00 && mark <= 0xFE2F)
        || mark >= 0xE0100;
  }
}
