package io.routebox.engine.internal.source;

import io.routebox.engine.Lines;
import io.routebox.engine.RuleException;

/**
 * Finds places in a script's text from what each parser knows of them: an offset, a line and a
 * column, or only a line.
 */
public final class Positions {
  private static final int MAX_CODE = 0xFFFF;

  private final String text;
  private final Lines lines;
  private final int offsetsPerCode;

  public Positions(String text) {
    this.text = text;
    this.lines = new Lines(text);
    this.offsetsPerCode = text.length() / MAX_CODE + 1;
  }

  public int line(int offset) {
    return lines.line(Math.max(0, offset));
  }

  public int column(int offset) {
    return lines.column(Math.max(0, offset));
  }

  /** An error at an offset, unless it has a place already. */
  public RuleException at(RuleException error, int offset) {
    return error.at(line(offset), column(offset));
  }

  public int offsetOf(int line, int column) {
    return lines.start(line) + Math.max(0, column - 1);
  }

  /** Where a word is on a line; if it is not there, where the line's text starts. */
  public int offsetOf(int line, String word) {
    int start = lines.start(line);
    int end = text.indexOf('\n', start);
    String content = text.substring(start, end < 0 ? text.length() : end);
    return start
        + Math.max(content.indexOf(word), content.length() - content.stripLeading().length());
  }

  /** Where a word is on a line or after it. */
  public int offsetFrom(int line, String word) {
    return Math.max(text.indexOf(word, lines.start(line)), offsetOf(line, ""));
  }

  /** An offset in 16 bits, from 1, for a class file, which keeps lines and no columns. */
  public int codeOf(int offset) {
    return Math.min(MAX_CODE, offset / offsetsPerCode + 1);
  }

  /** The offset that {@link #codeOf} stands for. */
  public int offsetOfCode(int code) {
    return Math.max(0, code - 1) * offsetsPerCode;
  }
}
