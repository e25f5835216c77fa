package io.routebox.engine.js.syntax;

import io.routebox.engine.FullWidth;
import io.routebox.engine.RuleError;
import io.routebox.engine.RuleException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Splits JavaScript into tokens. The parser says where a regular expression or template starts. */
public final class Lexer {
  private static final Pattern NUMBER =
      Pattern.compile(
          "(?i)0x[0-9a-f_]++n?|0o[0-7_]++n?|0b[01_]++n?|[0-9][0-9_]*+n|(?:[0-9][0-9_]*+\\.?[0-9_]*+|\\.[0-9][0-9_]*+)(?:e[-+]?[0-9]++)?");
  private static final Pattern MARK =
      Pattern.compile(
          ">>>=?|\\.\\.\\.|[=!]==?|=>|\\+\\+|--|\\?\\.(?![0-9])|(?:<<|>>|\\*\\*|&&|\\|\\||\\?\\?|[-+*/%&|^<>])=?|[{}()\\[\\];,!~?:=.`]");
  private static final Pattern CODE =
      Pattern.compile(
          "x(\\p{XDigit}{2})|u(\\p{XDigit}{4})|u\\{(10\\p{XDigit}{4}|\\p{XDigit}{1,5})}|([0-3][0-7]{0,2}|[4-7][0-7]?)");

  private final String source;

  /** The source with its full-width punctuation read as ASCII, character for character. */
  private final String ascii;

  private int at;
  private int firstFullWidth = -1;

  Lexer(String source) {
    this.source = source;
    char[] chars = source.toCharArray();
    for (int i = 0; i < chars.length; i++) {
      chars[i] = FullWidth.toAscii(chars[i]);
    }
    ascii = new String(chars);
  }

  /** The offset of the first full-width mark outside strings and comments, or -1. */
  public int firstFullWidth() {
    return firstFullWidth;
  }

  Token next() {
    boolean newline = skipSpace();
    int start = at;
    if (at == source.length()) {
      return new Token(Token.Type.END, "", at, true);
    }
    char first = ascii.charAt(at);
    if (first == '"' || first == '\'') {
      noteWidth(at, at + 1);
      return new Token(Token.Type.STRING, string(first), start, newline);
    }
    if (isWordPart(first) && !Character.isDigit(first)) {
      while (at < source.length() && isWordPart(ascii.charAt(at))) {
        at++;
      }
      return token(Token.Type.WORD, start, newline);
    }
    if (match(NUMBER)) {
      if (at < source.length() && isWordPart(ascii.charAt(at))) {
        throw error(start, "a malformed number");
      }
      return token(Token.Type.NUMBER, start, newline);
    }
    if (match(MARK)) {
      return token(Token.Type.MARK, start, newline);
    }
    throw error(at, "unexpected character '" + source.charAt(at) + "'");
  }

  private Token token(Token.Type type, int start, boolean newline) {
    noteWidth(start, at);
    return new Token(type, ascii.substring(start, at), start, newline);
  }

  private void noteWidth(int from, int to) {
    for (int i = from; i < to && firstFullWidth < 0; i++) {
      if (source.charAt(i) != ascii.charAt(i)) {
        firstFullWidth = i;
      }
    }
  }

  private boolean match(Pattern pattern) {
    Matcher matcher = pattern.matcher(ascii).region(at, ascii.length());
    boolean found = matcher.lookingAt();
    at = found ? matcher.end() : at;
    return found;
  }

  private static boolean isWordPart(char c) {
    return Character.isLetterOrDigit(c) || c == '_' || c == '$';
  }

  private static boolean isNewline(char c) {
    return c == '\n' || c == '\r' || c == 0x2028 || c == 0x2029;
  }

  private boolean skipSpace() {
    boolean newline = false;
    while (at < source.length()) {
      char c = source.charAt(at);
      if (Character.isWhitespace(c) || Character.isSpaceChar(c) || c == 0xFEFF) {
        newline |= isNewline(c);
        at++;
      } else if (ascii.startsWith("//", at) || (at == 0 && source.startsWith("#!"))) {
        while (at < source.length() && !isNewline(source.charAt(at))) {
          at++;
        }
      } else if (source.startsWith("/*", at)) {
        int end = source.indexOf("*/", at + 2);
        if (end < 0) {
          throw error(at, "this comment is never closed");
        }
        newline |= source.substring(at, end).chars().anyMatch(inside -> isNewline((char) inside));
        at = end + 2;
      } else {
        break;
      }
    }
    return newline;
  }

  private String string(char quote) {
    int start = at++;
    // Only a string that a full-width quote opened can be closed by one.
    String closing = source.charAt(start) == quote ? source : ascii;
    StringBuilder value = new StringBuilder();
    while (at < source.length() && source.charAt(at) != '\n' && source.charAt(at) != '\r') {
      if (closing.charAt(at) == quote) {
        at++;
        return value.toString();
      }
      character(value);
    }
    throw error(start, "this string is never closed");
  }

  private void character(StringBuilder value) {
    char c = source.charAt(at++);
    if (c != '\\' || at == source.length()) {
      value.append(c);
      return;
    }
    Matcher code = CODE.matcher(source).region(at, source.length());
    if (code.lookingAt()) {
      value.appendCodePoint(
          code.group(4) != null
              ? Integer.parseInt(code.group(), 8)
              : Integer.parseInt(code.group().replaceAll("[xu{}]", ""), 16));
      at = code.end();
      return;
    }
    char escaped = source.charAt(at++);
    if (escaped == 'x' || escaped == 'u') {
      throw error(at - 2, "a malformed escape");
    }
    int known = "ntrbfv".indexOf(escaped);
    if (!isNewline(escaped)) {
      value.append(known < 0 ? escaped : "\n\t\r\b\f\013".charAt(known));
    }
  }

  /** Reads a template's text from after a backquote or a closing brace. */
  String templateText(Token opening) {
    at = opening.at() + 1;
    StringBuilder value = new StringBuilder();
    while (at < source.length()) {
      if (source.charAt(at) == '`' || source.startsWith("${", at)) {
        return value.toString();
      }
      character(value);
    }
    throw error(opening.at(), "this template is never closed");
  }

  /**
   * After {@link #templateText}: steps over what ended it, and says whether an expression follows.
   */
  boolean templateContinues() {
    boolean continues = source.charAt(at) == '$';
    at += continues ? 2 : 1;
    return continues;
  }

  /** Reads a regular expression that starts at a slash. Returns its pattern and its flags. */
  List<String> regex(Token slash) {
    boolean inClass = false;
    for (at = slash.at() + 1; at < source.length() && !isNewline(source.charAt(at)); at++) {
      char c = source.charAt(at);
      if (c == '/' && !inClass) {
        int end = at++;
        while (at < source.length() && isWordPart(source.charAt(at))) {
          at++;
        }
        return List.of(source.substring(slash.at() + 1, end), source.substring(end + 1, at));
      }
      inClass = c == '[' || (inClass && c != ']');
      at += c == '\\' ? 1 : 0;
    }
    throw error(slash.at(), "this regular expression is never closed");
  }

  RuleException error(int offset, String message) {
    return new RuleException(RuleError.Kind.SYNTAX, message).at(source, offset);
  }
}
