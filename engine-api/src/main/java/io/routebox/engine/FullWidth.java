package io.routebox.engine;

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
