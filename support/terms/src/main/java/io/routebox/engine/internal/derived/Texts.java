package io.routebox.engine.internal.derived;

import static io.routebox.engine.internal.derived.Values.Special.DECLINED;
import static io.routebox.engine.internal.derived.Values.Special.NONE;
import static io.routebox.engine.internal.derived.Values.Special.NULL;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.routebox.engine.internal.derived.Values.Big;
import io.routebox.engine.internal.derived.Values.Copy;
import io.routebox.engine.internal.derived.Values.Span;
import io.routebox.engine.internal.functions.Addresses;
import io.routebox.engine.internal.functions.Hashes;
import io.routebox.engine.internal.functions.Versions;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;

/**
 * The operations on text and keys. Positions outside a text decline, as does anything but ASCII
 * where that could matter.
 */
final class Texts {
  private static final int MAX_SOUGHT = 64;
  private static final int MAX_DIGITS = 19;

  private Texts() {}

  /** Whether each character is one {@code char}, so that Ruby counts as Java does. */
  static boolean isOnePlane(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (Character.isSurrogate(text.charAt(i))) {
        return false;
      }
    }
    return true;
  }

  static boolean isPrintable(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) < ' ' || text.charAt(i) > '~') {
        return false;
      }
    }
    return true;
  }

  static Object of(Object value) {
    return value instanceof String
        ? value
        : Numbers.isWhole(value)
            ? Long.toString(Numbers.whole(value))
            : value instanceof Boolean || value instanceof Character ? value.toString() : DECLINED;
  }

  static Object join(Dialect dialect, Object left, Object right) {
    boolean joins =
        dialect == Dialect.JAVASCRIPT
            || (left instanceof String && (dialect == Dialect.GROOVY || right instanceof String));
    return joins
            && of(left == NULL ? "null" : left) instanceof String a
            && of(right == NULL ? "null" : right) instanceof String b
        ? dialect.of(a + b)
        : DECLINED;
  }

  /** A {@code Long}, if the text is ASCII digits with at most a minus before them. */
  static Object parse(String text, boolean leadingZeros) {
    int start = text.startsWith("-") ? 1 : 0;
    int digits = text.length() - start;
    if (digits < 1
        || digits > MAX_DIGITS
        || (text.charAt(start) == '0' && (start > 0 || (digits > 1 && !leadingZeros)))) {
      return DECLINED;
    }
    long whole = 0;
    for (int i = start; i < text.length(); i++) {
      int digit = text.charAt(i) - '0';
      if (digit < 0 || digit > 9) {
        return DECLINED;
      }
      whole = whole * 10 + digit;
    }
    return whole < 0 ? DECLINED : (Object) (start > 0 ? -whole : whole);
  }

  static Object apply(Op op, Dialect dialect, String text, Object b, Object c) {
    return switch (op) {
      case STRING -> text;
      case CONTAINS ->
          b instanceof String sought && sought.length() <= MAX_SOUGHT
              ? (Object) text.contains(sought)
              : DECLINED;
      case STARTS -> b instanceof String prefix ? (Object) text.startsWith(prefix) : DECLINED;
      case ENDS -> b instanceof String suffix ? (Object) text.endsWith(suffix) : DECLINED;
      case POSITION, LAST_POSITION ->
          b instanceof String sought && sought.length() <= MAX_SOUGHT
              ? position(op, dialect, text, sought, c)
              : DECLINED;

      case SPLIT -> b instanceof String mark ? split(text, mark, (String) c) : DECLINED;
      case CODES -> isShort(text) ? codesOf(text, (String) b) : DECLINED;
      case PARSE_HEX -> parseHex(dialect, text);
      case LOWER -> isPrintable(text) ? text.toLowerCase(Locale.ROOT) : DECLINED;
      case UPPER -> isPrintable(text) ? text.toUpperCase(Locale.ROOT) : DECLINED;
      case TRIM -> isPrintable(text) ? text.trim() : DECLINED;
      case PARSE, PARSE_PLAIN ->
          parse(text, op == Op.PARSE) instanceof Long whole ? dialect.of(whole) : DECLINED;
      case PARSE_INT ->
          parse(text, true) instanceof Long whole && whole == whole.intValue()
              ? dialect.of(whole.intValue())
              : DECLINED;

      case IN_NETWORK ->
          b instanceof String network ? (Object) Addresses.inRange(text, network) : DECLINED;
      case VERSIONS ->
          b instanceof String other && Math.max(text.length(), other.length()) <= MAX_SOUGHT
              ? dialect.of(Versions.compareReleases(text, other))
              : DECLINED;
      default -> part(op, dialect, text, b, c);
    };
  }

  /** Only Ruby reads digits beyond 63 bits, and JavaScript rounds beyond 53. */
  private static Object parseHex(Dialect dialect, String text) {
    if (!isShort(text) || !text.chars().allMatch(HexFormat::isHexDigit)) {
      return DECLINED;
    }
    if (text.length() <= 13) {
      return Long.parseLong(text, 16);
    }
    BigInteger wide = new BigInteger(text, 16);
    return dialect == Dialect.JAVASCRIPT
        ? DECLINED
        : wide.bitLength() < Long.SIZE
            ? (Object) wide.longValue()
            : dialect == Dialect.RUBY ? wide : DECLINED;
  }

  private static Object position(Op op, Dialect dialect, String text, String sought, Object from) {
    if (from == NONE) {
      return dialect.of(op == Op.POSITION ? text.indexOf(sought) : text.lastIndexOf(sought));
    }
    return Numbers.isIndex(dialect, from)
        ? dialect.of(text.indexOf(sought, (int) Numbers.whole(from)))
        : DECLINED;
  }

  /** The languages agree where there is at most one match, and the new text has no references. */
  static Object replace(Dialect dialect, String text, Object b, Object c) {
    return b instanceof String sought
            && c instanceof String other
            && isShort(sought)
            && text.indexOf(sought) == text.lastIndexOf(sought)
            && isLiteral(other)
        ? dialect.of(text.replace(sought, other))
        : DECLINED;
  }

  /** Whether a replacement has no references to the match. */
  static boolean isLiteral(String replacement) {
    return replacement.indexOf('$') < 0 && replacement.indexOf('\\') < 0;
  }

  static boolean isShort(String text) {
    return !text.isEmpty() && text.length() <= MAX_SOUGHT && isPrintable(text);
  }

  /**
   * Splits a text. The languages agree only if no part is empty, and the separator has no meaning
   * in a pattern.
   */
  private static Object split(String text, String mark, String kind) {
    if (!isShort(text) || mark.length() > 1 || !"-_:,/@#;=".contains(mark)) {
      return DECLINED;
    }
    List<Object> pieces = new ArrayList<>();
    for (int start = 0, end = 0; end < text.length(); start = end + mark.length()) {
      end = mark.isEmpty() ? start + 1 : text.indexOf(mark, start);
      end = end < 0 ? text.length() : end;
      if (end == start) {
        return DECLINED;
      }
      pieces.add(text.substring(start, end));
    }
    return new Copy(kind, pieces);
  }

  /** Ruby's sum of a text, or of its bytes. */
  static Object sum(Object value) {
    if (value instanceof String text) {
      return isPrintable(text) ? (Object) (long) (text.chars().sum() & 0xFFFF) : DECLINED;
    }
    if (!(value instanceof Copy copy)) {
      return DECLINED;
    }
    long sum = 0;
    for (Object item : copy.items()) {
      if (!(item instanceof Long code)) {
        return DECLINED;
      }
      sum += code;
    }
    return sum;
  }

  private static Object part(Op op, Dialect dialect, String text, Object from, Object to) {
    int length = text.length();
    if (op == Op.PIECE && from instanceof Span span && Math.abs((double) span.first()) <= length) {
      long last = span.last() == Long.MAX_VALUE && dialect == Dialect.RUBY ? -1 : span.last();
      long start = fromEnd(span.first(), length);
      long end = fromEnd(last, length) + (span.exclusive() ? 0 : 1);
      return start < end ? between(text, start, end) : DECLINED;
    }
    if (!Numbers.isIndex(dialect, from) || (to != NONE && !Numbers.isIndex(dialect, to))) {
      return DECLINED;
    }
    long first = Numbers.whole(from);
    long start =
        op == Op.SUBSTRING || op == Op.CODE || op == Op.CHARACTER ? first : fromEnd(first, length);
    return switch (op) {
      case SUBSTRING -> between(text, start, to == NONE ? length : Numbers.whole(to));
      case SLICE -> between(text, start, to == NONE ? length : fromEnd(Numbers.whole(to), length));
      case SUBSTR -> between(text, start, to == NONE ? length : start + Numbers.whole(to));
      case PIECE ->
          first < 0 && dialect == Dialect.JAVASCRIPT ? DECLINED : between(text, start, start + 1);
      case CHARACTER -> start >= 0 && start < length ? (Object) text.charAt((int) start) : DECLINED;
      default ->
          start >= 0 && start < length ? dialect.of((int) text.charAt((int) start)) : DECLINED;
    };
  }

  private static long fromEnd(long position, int length) {
    return position < 0 ? position + length : position;
  }

  private static Object between(String text, long start, long end) {
    return start >= 0 && start <= end && end <= text.length()
        ? text.substring((int) start, (int) end)
        : DECLINED;
  }

  /** The hashes of a string or a whole number. */
  static Object ofKey(Op op, Dialect dialect, Object key, Object b, Object salt) {
    if (!(key instanceof String) && !Numbers.isWhole(key)) {
      return DECLINED;
    }
    if (op == Op.HASH) {
      // JavaScript chooses an Integer or a Long, whose hashes agree only here.
      boolean known =
          key instanceof String
              || dialect == Dialect.GROOVY
              || (dialect == Dialect.JAVASCRIPT && key instanceof Long whole && whole >= 0);
      return known ? dialect.of(key.hashCode()) : DECLINED;
    }
    if (op == Op.MURMUR3) {
      return dialect.of(Hashes.murmur3(((String) of(key)).getBytes(UTF_8), 0));
    }
    if (!((salt == NONE ? "" : salt) instanceof String saltText) || b instanceof Big) {
      return DECLINED;
    }
    long hash =
        key instanceof String text
            ? Hashes.of(text, saltText)
            : Hashes.of(Numbers.whole(key), saltText);
    if (op == Op.PERCENT) {
      double share = Numbers.real(b);
      return Double.isNaN(share) ? DECLINED : (Object) (Hashes.percentile(hash) < share);
    }
    return Numbers.isIndex(dialect, b) && Numbers.whole(b) > 0
        ? dialect.of((int) Hashes.bucket(hash, Numbers.whole(b)))
        : DECLINED;
  }

  private static Copy codesOf(String text, String kind) {
    Object[] codes = new Object[text.length()];
    boolean asNumbers = kind.equals("list");
    for (int i = 0; i < codes.length; i++) {
      codes[i] = asNumbers ? (Object) (long) text.charAt(i) : (Object) text.charAt(i);
    }
    return new Copy(kind, Arrays.asList(codes));
  }
}
