package io.routebox.engine;

/**
 * Something in a script's text that its stored decisions are keyed on.
 *
 * @param text the expression, with {@code ...} for what the script works out in other ways; escape
 *     it before it reaches a terminal
 * @param line for a value that is taken as it is, that of the code which needs it so
 * @param advice how to write it so that it is cached, or why it is not; may be empty
 */
public record CacheKey(Kind kind, String text, int line, int column, String advice) {
  /** A key without advice. */
  public CacheKey(Kind kind, String text, int line, int column) {
    this(kind, text, line, column, "");
  }

  /** How often a key repeats. */
  public enum Kind {
    /** A value that many calls share, such as {@code id % 100 < 5}. */
    DERIVED,
    /** A value of the call as it is. Each new one runs the script. */
    WHOLE,
    /** The time or a random number as it is. Every call that comes here runs the script. */
    FLEETING
  }
}
