package io.routebox.engine.js.syntax;

/**
 * A word, literal or mark of JavaScript.
 *
 * @param text as written; for a string, its value
 * @param afterNewline whether a line ends before it, which may stand for a semicolon
 */
record Token(Type type, String text, int at, boolean afterNewline) {
  enum Type {
    WORD,
    NUMBER,
    STRING,
    MARK,
    END
  }

  boolean is(String wordOrMark) {
    return type != Type.STRING && text.equals(wordOrMark);
  }
}
