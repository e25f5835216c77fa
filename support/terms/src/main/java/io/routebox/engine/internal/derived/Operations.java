package io.routebox.engine.internal.derived;

import static io.routebox.engine.internal.derived.Values.Special.DECLINED;
import static io.routebox.engine.internal.derived.Values.Special.NULL;
import static io.routebox.engine.internal.derived.Values.Special.UNDEFINED;

import io.routebox.engine.Read;
import java.util.List;
import java.util.Locale;

/**
 * Hands each operation to the class that knows its kind of value. An operation gives just what the
 * language's own code gives, without an error. Wherever that is not known, it declines.
 */
public final class Operations {
  private Operations() {}

  /** The steps of a hash loop come first, in a method that is small enough to be inlined. */
  public static Object evaluate(
      Op op, Dialect dialect, Read.Source call, Object a, Object b, Object c) {
    if (op == Op.ADD || op == Op.MULTIPLY || op == Op.REMAINDER) {
      if (a instanceof Integer x && b instanceof Integer y && y > 0 && dialect == Dialect.GROOVY) {
        return op == Op.ADD ? x + y : op == Op.MULTIPLY ? x * y : x % y;
      }
      // Within these bounds, no language wraps or rounds.
      if (a instanceof Long x
          && b instanceof Long y
          && x >= 0
          && x < 1L << 32
          && y > 0
          && y < 1L << 20) {
        return op == Op.ADD ? x + y : op == Op.MULTIPLY ? x * y : x % y;
      }
    } else if (op == Op.INT
        && dialect == Dialect.GROOVY
        && (a instanceof Integer || a instanceof Character)) {
      return a instanceof Character letter ? (Object) (int) letter : a;
    }
    return evaluateAny(op, dialect, call, a, b, c);
  }

  private static Object evaluateAny(
      Op op, Dialect dialect, Read.Source call, Object a, Object b, Object c) {
    try {
      return switch (op) {
        case EITHER -> a != DECLINED ? a : b;
        case KEY_FOR -> ConstantSet.keyFor(a, b);
        case NTH -> a instanceof Values.Copy copy ? copy.items().get((Integer) b) : DECLINED;
        case SAFE ->
            a == DECLINED
                ? a
                : !Logic.isNull(a) ? b : dialect == Dialect.JAVASCRIPT ? UNDEFINED : NULL;
        case AND, OR, IF ->
            !(Logic.truth(dialect, call, a) instanceof Boolean holds)
                ? DECLINED
                : op == Op.IF ? (holds ? b : c) : holds == (op == Op.AND) ? b : a;
        default ->
            a == DECLINED || b == DECLINED || c == DECLINED
                ? DECLINED
                : apply(op, dialect, call, a, b, c);
      };
    } catch (RuntimeException e) {
      return DECLINED;
    }
  }

  private static Object apply(
      Op op, Dialect dialect, Read.Source call, Object a, Object b, Object c) {
    return switch (op) {
      case ARGUMENTS, ATTACHMENTS, ATTACHMENT, METHOD, SIZE, ARRAY, ITEMS, COUNT ->
          CallParts.apply(op, dialect, call, a, b, c);
      case ITEM, GET, INDEX, PROPERTY, GETTER, HAS_KEY ->
          CallParts.lookInside(op, dialect, call, a, b, c);
      case LOOKUP -> CallParts.lookUp(dialect, call, a, b, c);
      case CONTAINS, POSITION ->
          a instanceof String text
              ? Texts.apply(op, dialect, text, b, c)
              : Logic.apply(op == Op.CONTAINS ? Op.HAS : op, dialect, a, b, c);
      case OF_KIND -> (a == NULL && c == Values.Special.NONE) || b.equals(kindOf(a)) ? a : DECLINED;
      case TRUTH -> Logic.truth(dialect, call, a);
      case VALID -> true;
      case INSTANCE ->
          dialect != Dialect.RUBY && a instanceof Values.Part part && b.equals("List")
              ? call.answer(part.read().instanceOf(List.class))
              : Logic.apply(op, dialect, a, b, c);
      case NOT, ANY, IS_NULL, TYPE, EQUAL, IDENTICAL, EQUALS, LESS, AT_MOST, RANGE, HAS, CASE ->
          Logic.apply(op, dialect, a, b, c);
      case ADD,
          SUBTRACT,
          MULTIPLY,
          DIVIDE,
          QUOTIENT,
          REMAINDER,
          MODULO,
          BIT_AND,
          BIT_OR,
          BIT_XOR,
          SHIFT,
          SHIFT_UNSIGNED,
          SHIFT_LEFT,
          MULTIPLY_INTS ->
          dialect == Dialect.RUBY && a instanceof Times.Time
              ? Times.shift(op, a, b)
              : Numbers.binary(op, dialect, a, b);
      case NEGATE, ABS, FLOOR, CEIL, ROUND, TRUNCATE, INT, LONG, NUMBER, WHOLE, BIG ->
          Numbers.unary(
              op,
              dialect,
              b.equals("letter") && a instanceof String text && text.length() == 1
                  ? (Object) text.charAt(0)
                  : a);
      case SUM -> Texts.sum(a);
      case TEXT -> a == NULL && b instanceof String ? b : Texts.of(a);
      case HASH, BUCKET, PERCENT, MURMUR3 -> Texts.ofKey(op, dialect, a, b, c);
      case STRING,
          STARTS,
          ENDS,
          SUBSTRING,
          SLICE,
          SUBSTR,
          PIECE,
          CODE,
          CHARACTER,
          LAST_POSITION,
          SPLIT,
          CODES,
          LOWER,
          UPPER,
          TRIM,
          PARSE,
          PARSE_INT,
          PARSE_PLAIN,
          PARSE_HEX,
          IN_NETWORK,
          VERSIONS ->
          a instanceof String text ? Texts.apply(op, dialect, text, b, c) : DECLINED;
      case JSON ->
          a instanceof String text && (dialect != Dialect.GROOVY || b == Values.Special.JSON_PARSER)
              ? Json.parse(dialect, text)
              : DECLINED;
      case PATTERN ->
          a instanceof String source
              ? Regex.of(dialect, source, "")
              : a instanceof Regex ? a : DECLINED;
      case FINDS, MATCHES, FOUND_AT, GROUPS, REPLACE, REPLACE_ALL ->
          !(a instanceof String text)
              ? DECLINED
              : b instanceof Regex regex
                  ? regex.apply(op, dialect, text, c)
                  : op == Op.REPLACE || op == Op.REPLACE_ALL
                      ? Texts.replace(dialect, text, b, c)
                      : DECLINED;
      case BYTES, CHECKSUM, DIGESTER, UPDATE, RESET, DIGEST, HASHED, HEX, UNSIGNED, CRC32 ->
          Digests.apply(op, a, b);
      case CLOCK, ZONE, TIME, IN_ZONE, FIELD, MILLIS, TIME_OF_DAY, SECOND_OF, WITHIN, BEFORE ->
          Times.time(op, dialect, call, a, b, c);
      case GENERATOR, FRACTION, BELOW, COIN, RAND -> Times.chance(op, dialect, call, a, b, c);
      case CONSTANT, PLACEHOLDER, DRAW, APPLY, AND, OR, IF, SAFE, EITHER, KEY_FOR, NTH -> DECLINED;
    };
  }

  private static String kindOf(Object value) {
    if (value instanceof Values.Part part) {
      return part.shape() instanceof Read.Shape shape ? shape.name().toLowerCase(Locale.ROOT) : "";
    }
    if (value instanceof Values.Digest digest) {
      return digest.algorithm().isEmpty() ? "checksum" : "digest";
    }
    if (value instanceof Values.Copy copy) {
      return copy.kind();
    }
    if (value instanceof Character || value instanceof Byte) {
      return value instanceof Byte ? "byte" : "letter";
    }
    return value instanceof String
        ? "text"
        : value instanceof Integer
            ? "int"
            : value instanceof Json
                ? "map"
                : value instanceof Values.Bytes
                    ? "bytes"
                    : value instanceof Regex
                        ? "pattern"
                        : value instanceof Values.Span ? "range" : Times.kindOf(value);
  }
}
