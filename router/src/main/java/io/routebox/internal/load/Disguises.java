package io.routebox.internal.load;

import io.routebox.document.Text;
import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds the characters that make a rule look other than it is, in an editor or a diff. */
final class Disguises {
  private static final int MAX_WARNINGS = 10;

  private static final Pattern BIDI =
      Pattern.compile("[\\u061C\\u200E\\u200F\\u202A-\\u202E\\u2066-\\u2069]");

  /** A carriage return counts unless a line feed follows. */
  private static final Pattern LINE_END = Pattern.compile("[\\u0085\\u2028\\u2029]|\\r(?!\\n|\\z)");

  private static final Pattern INVISIBLE =
      Pattern.compile(
          "[\\p{Cf}\\p{Cc}\\p{Zs}\\u034F\\u115F\\u1160\\u17B4\\u17B5\\u180B-\\u180F\\u2800\\u3164\\uFE00-\\uFE0D\\uFFA0\\x{E0100}-\\x{E01EF}&&[^ \\t\\r\\n\\u3000]]");

  private static final Pattern WORD = Pattern.compile("[\\p{L}\\p{M}\\p{Nl}\\p{Nd}_]++");

  /** Letters of other alphabets, each followed by the Latin one that it looks like. */
  private static final String LOOK_ALIKES =
      "\u0430a\u0441c\u0501d\u0435e\u04BBh\u0456i\u0458j\u04CFl\u043Eo\u0440p\u051Bq\u0455s\u051Dw\u0445x\u0443y"
          + "\u0410A\u0412B\u0421C\u0415E\u041DH\u0406I\u0408J\u041AK\u041CM\u041EO\u0420P\u0405S\u0422T\u0425X"
          + "\u03B1a\u03B9i\u03BDv\u03BFo\u03C1p\u0391A\u0392B\u0395E\u0397H\u0399I\u039AK\u039CM\u039DN\u039FO\u03A1P\u03A4T\u03A7X\u03A5Y\u0396Z"
          + "\u0131i\u0261g\u0251a\u0585o\u057Du";

  private static final Set<Character.UnicodeScript> LIKE_LATIN =
      Set.of(
          Character.UnicodeScript.CYRILLIC,
          Character.UnicodeScript.GREEK,
          Character.UnicodeScript.ARMENIAN,
          Character.UnicodeScript.CHEROKEE);

  private Disguises() {}

  static List<String> in(String text) {
    if (text.chars().allMatch(c -> (c >= ' ' && c <= '~') || c == '\n' || c == '\t')) {
      return List.of();
    }
    Set<String> words =
        WORD.matcher(text).results().map(MatchResult::group).collect(Collectors.toSet());
    return Stream.of(
            characters(
                text,
                BIDI,
                "a bidirectional control, which can show code in another order than it runs in"),
            characters(
                text,
                LINE_END,
                "a line break that editors and diffs may not show, and that can end a comment"),
            characters(
                BIDI.matcher(LINE_END.matcher(text).replaceAll(" ")).replaceAll(" "),
                INVISIBLE,
                "an invisible character"),
            WORD.matcher(text)
                .results()
                .filter(word -> isDisguised(word.group(), words))
                .limit(MAX_WARNINGS)
                .map(
                    word ->
                        "the word '"
                            + Text.shorten(word.group(), 40)
                            + "' on line "
                            + lineOf(text, word)
                            + " has a look-alike letter, "
                            + word.group()
                                .codePoints()
                                .filter(c -> c > '~')
                                .mapToObj(Disguises::nameOf)
                                .findFirst()
                                .orElseThrow()))
        .flatMap(warnings -> warnings)
        .distinct()
        .limit(MAX_WARNINGS)
        .toList();
  }

  private static Stream<String> characters(String text, Pattern pattern, String what) {
    return pattern
        .matcher(text)
        .results()
        .limit(3)
        .map(
            found ->
                "line "
                    + lineOf(text, found)
                    + " has "
                    + nameOf(found.group().codePointAt(0))
                    + ", "
                    + what);
  }

  /**
   * A word in another language is none, unless it mixes alphabets or looks like another word of the
   * rule.
   */
  private static boolean isDisguised(String word, Set<String> words) {
    if (word.chars().allMatch(c -> c <= '~')) {
      return false;
    }
    String plain =
        Normalizer.normalize(word, Normalizer.Form.NFKC)
            .codePoints()
            .map(
                c ->
                    c > '~' && LOOK_ALIKES.indexOf(c) >= 0
                        ? LOOK_ALIKES.charAt(LOOK_ALIKES.indexOf(c) + 1)
                        : c)
            .collect(StringBuilder::new, StringBuilder::appendCodePoint, StringBuilder::append)
            .toString();
    boolean hasLatin = word.chars().anyMatch(c -> c <= '~' && Character.isLetter(c));
    return (!plain.equals(word) && words.contains(plain))
        || (hasLatin
            && (plain.chars().allMatch(c -> c <= '~')
                || word.codePoints()
                    .anyMatch(c -> LIKE_LATIN.contains(Character.UnicodeScript.of(c)))));
  }

  private static String nameOf(int codePoint) {
    return String.format(Locale.ROOT, "U+%04X", codePoint);
  }

  private static long lineOf(String text, MatchResult found) {
    return 1 + text.substring(0, found.start()).chars().filter(c -> c == '\n').count();
  }
}
