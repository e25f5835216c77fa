package io.routebox.engine;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Punctuation from a Chinese keyboard, which scripts may use in place of ASCII. */
public final class FullWidth {
  private FullWidth() {}

  /** The ASCII form of a full-width punctuation mark or space; any other character as it is. */
  public static char toAscii(char c) {
    if (c >= '\uFF01' && c <= '\uFF5E' && !Character.isLetterOrDigit(c)) {
      return (char) (c - '\uFF01' + '!');
    }
    int other = "\u3000\u3002\u3010\u3011\u201C\u201D\u2018\u2019".indexOf(c);
    return other < 0 ? c : " .[]\"\"''".charAt(other);
  }

  /**
   * A script with the full-width punctuation outside its strings, regular expressions and comments
   * read as ASCII, character for character. It goes by quotes alone, so it is for scripts that do
   * not parse as they stand.
   *
   * @param comment what starts a comment that ends with its line
   */
  static String outsideStrings(String source, String comment) {
    Matcher kept =
        Pattern.compile(
                "(?s)'(?:[^'\\\\]|\\\\.)*+'|\"(?:[^\"\\\\]|\\\\.)*+\"|"
                    + Pattern.quote(comment)
                    + "[^\n]*+|/\\*.*?(?:\\*/|$)|(?<=[~(,=] ?)/(?:[^/\\\\\n]|\\\\.)*+/"
                    + "|(\u201C[^\u201C\u201D\n]*+\u201D|\u2018[^\u2018\u2019\n]*+\u2019)")
            .matcher(source);
    StringBuilder out = new StringBuilder(source.length());
    while (out.length() < source.length()) {
      int at = out.length();
      if (!kept.region(at, source.length()).useTransparentBounds(true).lookingAt()) {
        out.append(toAscii(source.charAt(at)));
      } else if (kept.group(1) == null) {
        out.append(kept.group());
      } else {
        out.append(toAscii(source.charAt(at)))
            .append(source, at + 1, kept.end() - 1)
            .append(toAscii(source.charAt(at)));
      }
    }
    return out.toString();
  }

  /** The warning for a script whose first such mark is at an offset. */
  public static String warning(String source, int offset) {
    int line = new Lines(source).line(offset);
    char mark = source.charAt(offset);
    return "full-width punctuation is read as ASCII, first '"
        + mark
        + "' as '"
        + toAscii(mark)
        + "' on line "
        + line;
  }
}
