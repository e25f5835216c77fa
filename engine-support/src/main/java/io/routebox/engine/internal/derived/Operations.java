package io.routebox.engine.internal.derived;

import static io.routebox.engine.internal.derived.Values.Special.DECLINED;

import io.routebox.engine.Read;
import java.util.Locale;

/** Hands each operation to the class that knows its kind of value. */
final class Operations {
  private Operations() {}

  static Object apply(Op op, Dialect dialect, Read.Source call, Object a, Object b, Object c) {
    return switch (op) {
      case CONTEXT,
          ARGUMENTS,
          ATTACHMENTS,
          ATTACHMENT,
          PROPERTY,
          GETTER,
          ITEM,
          HAS_KEY,
          SIZE,
          ARRAY ->
          CallParts.apply(op, dialect, call, a, b, c);
      case GET ->
          a instanceof Values.Part
              ? CallParts.apply(Op.ITEM, dialect, call, a, b, c)
              : Numbers.isIndex(dialect, b)
                  ? Moments.time(Op.FIELD, dialect, call, a, "calendar", b)
                  : DECLINED;
      case INDEX ->
          a instanceof String text
              ? Texts.apply(Op.PIECE, dialect, text, b, c)
              : CallParts.apply(Op.ITEM, dialect, call, a, b, c);
      case CONTAINS, POSITION ->
          a instanceof String text
              ? Texts.apply(op, dialect, text, b, c)
              : Logic.apply(op == Op.CONTAINS ? Op.HAS : op, dialect, a, b, c);
      case OF_KIND ->
          a == Values.Special.NULL
                  || b.equals(
                      a instanceof Values.Part part
                          ? part.shape().toString().toLowerCase(Locale.ROOT)
                          : a instanceof Values.Span ? "range" : Moments.kindOf(a))
              ? a
              : DECLINED;
      case TRUTH -> Logic.truth(dialect, call, a);
      case NOT,
          ANY,
          IS_NULL,
          TYPE,
          INSTANCE,
          EQUAL,
          IDENTICAL,
          EQUALS,
          LESS,
          AT_MOST,
          RANGE,
          HAS,
          CASE ->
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
          SHIFT_UNSIGNED ->
          dialect == Dialect.RUBY && !(a instanceof Number || a instanceof String)
              ? Moments.shift(op, a, b)
              : Numbers.binary(op, dialect, a, b);
      case NEGATE, ABS, FLOOR, CEIL, ROUND, TRUNCATE, INT, LONG, NUMBER, WHOLE, BIG ->
          Numbers.unary(op, dialect, a);
      case SUM -> Texts.sum(a);
      case TEXT -> Texts.of(a);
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
          REPLACE,
          SPLIT,
          CODES,
          LOWER,
          UPPER,
          TRIM,
          PARSE,
          PARSE_INT,
          PARSE_PLAIN,
          CRC32,
          IN_NETWORK,
          VERSIONS ->
          a instanceof String text ? Texts.apply(op, dialect, text, b, c) : DECLINED;
      case CLOCK, ZONE, TIME, IN_ZONE, FIELD, MILLIS, TIME_OF_DAY, SECOND_OF, WITHIN, BEFORE ->
          Moments.time(op, dialect, call, a, b, c);
      case GENERATOR, FRACTION, BELOW, COIN, RAND -> Moments.chance(op, dialect, call, a, b, c);
      case CONSTANT, HOLE, LOCAL, TURN, AND, OR, IF, ELSE, SAFE, EITHER, VALID -> DECLINED;
    };
  }
}
