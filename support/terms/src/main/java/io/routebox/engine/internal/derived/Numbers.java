package io.routebox.engine.internal.derived;

import static io.routebox.engine.internal.derived.Values.Special.DECLINED;

import io.routebox.engine.internal.derived.Values.Big;
import java.math.BigDecimal;
import java.math.BigInteger;

/**
 * Arithmetic. Groovy's wraps as Java's does; that of the others declines beyond 64 bits, by
 * throwing.
 */
final class Numbers {
  private Numbers() {}

  static boolean isWhole(Object value) {
    return value instanceof Long || value instanceof Integer || value instanceof Big;
  }

  static long whole(Object value) {
    return value instanceof Big big ? big.value() : ((Number) value).longValue();
  }

  /** Whether a value is what the language passes as an {@code int}. */
  static boolean isIndex(Dialect dialect, Object value) {
    return dialect == Dialect.GROOVY
        ? value instanceof Integer
        : value instanceof Long whole && Math.abs((double) whole) < 1e9;
  }

  /** NaN, unless a double holds the value well enough to compute with. */
  static double real(Object value) {
    if (value instanceof Double || value instanceof BigDecimal) {
      return ((Number) value).doubleValue();
    }
    return value instanceof Number whole
            && Dialect.isSafe(whole.longValue())
            && !(value instanceof BigInteger wide && wide.bitLength() >= Long.SIZE)
        ? whole.doubleValue()
        : Double.NaN;
  }

  /** JavaScript's operators take digits for a number, and Groovy's take a byte for an int. */
  static Object operand(Dialect dialect, Object value) {
    if (value instanceof Byte small) {
      return small.intValue();
    }
    return dialect == Dialect.JAVASCRIPT && value instanceof String text
        ? Texts.parse(text, true) instanceof Long whole ? dialect.of(whole.doubleValue()) : DECLINED
        : value;
  }

  static Object binary(Op op, Dialect dialect, Object left, Object right) {
    if (op == Op.ADD && (left instanceof String || right instanceof String)) {
      return Texts.join(dialect, left, right);
    }
    if (left instanceof BigInteger || right instanceof BigInteger) {
      return remainder(op, dialect, left, right);
    }
    boolean takesLetters = op == Op.ADD || op == Op.SUBTRACT || op == Op.MULTIPLY;
    Object a = operand(dialect, takesLetters ? codeOf(left) : left);
    Object b = operand(dialect, takesLetters ? codeOf(right) : right);
    if (isWhole(a) && isWhole(b)) {
      return switch (dialect) {
        case JAVASCRIPT -> inJavaScript(op, a, b);
        case GROOVY -> inGroovy(op, a, b);
        case RUBY -> exactly(op == Op.REMAINDER ? Op.MODULO : op, whole(a), whole(b));
      };
    }
    return a instanceof Double || b instanceof Double
        ? ofReals(op, dialect, real(a), real(b))
        : DECLINED;
  }

  private static Object codeOf(Object value) {
    return value instanceof Character letter ? (Object) (int) letter : value;
  }

  /** The remainder of a division. It is the only operation on a number as wide as a digest. */
  private static Object remainder(Op op, Dialect dialect, Object left, Object right) {
    if (op != Op.REMAINDER
        || !(left instanceof BigInteger wide)
        || wide.signum() < 0
        || !(isWhole(right) || right instanceof BigInteger)
        || whole(right) <= 0) {
      return DECLINED;
    }
    BigInteger rest =
        wide.mod(right instanceof BigInteger divisor ? divisor : BigInteger.valueOf(whole(right)));
    return dialect == Dialect.RUBY ? (Object) rest.longValueExact() : rest;
  }

  private static Object ofReals(Op op, Dialect dialect, double x, double y) {
    if (Double.isNaN(x) || Double.isNaN(y)) {
      return DECLINED;
    }
    boolean inJavaScript = dialect == Dialect.JAVASCRIPT;
    return switch (op) {
      case ADD -> dialect.of(x + y);
      case SUBTRACT -> dialect.of(x - y);
      case MULTIPLY -> dialect.of(x * y);
      case DIVIDE -> y == 0 ? DECLINED : dialect.of(x / y);
      case REMAINDER -> inJavaScript ? dialect.of(x % y) : DECLINED;
      default ->
          inJavaScript && Math.abs(x) < 0x1p62 && Math.abs(y) < 0x1p62
              ? ofInts(op, (int) (long) x, (int) (long) y)
              : DECLINED;
    };
  }

  private static Object ofInts(Op op, int x, int y) {
    return switch (op) {
      case BIT_AND -> (long) (x & y);
      case BIT_OR -> (long) (x | y);
      case BIT_XOR -> (long) (x ^ y);
      case SHIFT -> (long) (x >> y);
      case SHIFT_LEFT -> (long) (x << y);
      case MULTIPLY_INTS -> Long.valueOf(Integer.valueOf(x * y));
      case SHIFT_UNSIGNED -> Integer.toUnsignedLong(x >>> y);
      default -> DECLINED;
    };
  }

  private static Object inJavaScript(Op op, Object a, Object b) {
    long x = whole(a);
    long y = whole(b);
    if (a instanceof Long && b instanceof Long) {
      return (op == Op.REMAINDER && x >= 0 && y > 0) || op == Op.MODULO
          ? exactly(op, x, y)
          : ofReals(op, Dialect.JAVASCRIPT, (double) x, (double) y);
    }
    boolean both = a instanceof Big && b instanceof Big;
    if (op == Op.DIVIDE
        || op == Op.SHIFT_LEFT
        || (both && op == Op.MODULO)
        || !(exactly(op, x, y) instanceof Long result)) {
      return DECLINED;
    }
    return both ? new Big(result) : Dialect.JAVASCRIPT.of(result);
  }

  private static Object exactly(Op op, long x, long y) {
    return switch (op) {
      case ADD -> Math.addExact(x, y);
      case SUBTRACT -> Math.subtractExact(x, y);
      case MULTIPLY -> Math.multiplyExact(x, y);
      case DIVIDE -> y > 0 ? (Object) Math.floorDiv(x, y) : DECLINED;
      case REMAINDER -> y > 0 ? (Object) (x % y) : DECLINED;
      case MODULO -> y > 0 ? (Object) Math.floorMod(x, y) : DECLINED;
      case BIT_AND -> x & y;
      case BIT_OR -> x | y;
      case BIT_XOR -> x ^ y;
      case SHIFT -> y >= 0 && y < Long.SIZE ? (Object) (x >> y) : DECLINED;
      case SHIFT_LEFT ->
          y >= 0 && y < Long.SIZE - 1 ? (Object) Math.multiplyExact(x, 1L << y) : DECLINED;
      default -> DECLINED;
    };
  }

  private static Object inGroovy(Op op, Object a, Object b) {
    long x = whole(a);
    long y = whole(b);
    boolean shifts = op == Op.SHIFT || op == Op.SHIFT_UNSIGNED || op == Op.SHIFT_LEFT;
    if (shifts && !(b instanceof Integer && y >= 0 && y < Long.SIZE)) {
      return DECLINED;
    }
    boolean small =
        op == Op.MODULO
            ? b instanceof Integer
            : a instanceof Integer && (shifts || b instanceof Integer);
    Object result =
        switch (op) {
          case ADD -> x + y;
          case SUBTRACT -> x - y;
          case MULTIPLY -> x * y;
          case DIVIDE -> DECLINED;
          case QUOTIENT -> y > 0 ? (Object) (x / y) : DECLINED;
          case SHIFT_LEFT -> small ? (long) ((int) x << y) : x << y;
          case SHIFT -> small ? (long) ((int) x >> y) : x >> y;
          case SHIFT_UNSIGNED -> small ? (long) ((int) x >>> y) : x >>> y;
          default -> exactly(op, x, y);
        };
    return small && result instanceof Long whole ? (Object) whole.intValue() : result;
  }

  static Object unary(Op op, Dialect dialect, Object given) {
    if (op == Op.WHOLE) {
      return isWhole(given) ? given : DECLINED;
    }
    if (op == Op.BIG) {
      Object whole = given instanceof String text ? Texts.parse(text, true) : given;
      return isWhole(whole) ? new Big(whole(whole)) : DECLINED;
    }
    if (op == Op.CEIL || op == Op.ROUND || (op == Op.INT && dialect == Dialect.JAVASCRIPT)) {
      return rounded(op, dialect, given);
    }
    if (given instanceof Byte || given instanceof Character || given instanceof BigInteger) {
      long whole = ((Number) codeOf(given)).longValue();
      return dialect != Dialect.GROOVY
          ? DECLINED
          : op == Op.INT
              ? (Object) (int) whole
              : op == Op.LONG
                  ? (Object) whole
                  : op == Op.ABS && given instanceof Byte
                      ? (Object) (int) Math.abs(whole)
                      : DECLINED;
    }
    Object value = operand(dialect, given);
    if (value instanceof Big big) {
      return op == Op.NUMBER ? dialect.of((double) big.value()) : DECLINED;
    }
    if (value instanceof Double real) {
      return Math.abs(real) < 0x1p62
          ? ofReal(op, dialect, real)
          : op == Op.NUMBER ? real : DECLINED;
    }
    if (!isWhole(value)
        || ((op == Op.NEGATE || op == Op.ABS)
            && (whole(value) == Long.MIN_VALUE || value.equals(Integer.MIN_VALUE)))) {
      return DECLINED;
    }
    long whole = whole(value);
    return switch (op) {
      case NEGATE ->
          whole == 0 && dialect == Dialect.JAVASCRIPT ? (Object) (-0.0) : like(value, -whole);
      case ABS -> like(value, Math.abs(whole));
      case FLOOR -> dialect == Dialect.GROOVY ? (Object) (double) whole : value;
      case INT -> (int) whole;
      case LONG -> whole;
      default -> value;
    };
  }

  /** The languages differ below zero, and write a small number with an exponent. */
  private static Object rounded(Op op, Dialect dialect, Object value) {
    if (!(value instanceof Double real) || !(real > 1e-5 && real < 1e9)) {
      return value instanceof Long && dialect != Dialect.GROOVY ? value : DECLINED;
    }
    return switch (op) {
      case ROUND -> Math.round(real);
      case CEIL ->
          dialect == Dialect.GROOVY ? (Object) Math.ceil(real) : (Object) (long) Math.ceil(real);
      default -> real.longValue();
    };
  }

  private static Object like(Object model, long whole) {
    return model instanceof Integer ? (Object) (int) whole : (Object) whole;
  }

  private static Object ofReal(Op op, Dialect dialect, double real) {
    return switch (op) {
      case NEGATE -> dialect.of(-real);
      case ABS -> dialect.of(Math.abs(real));
      case FLOOR ->
          dialect == Dialect.RUBY ? (Object) (long) Math.floor(real) : dialect.of(Math.floor(real));
      case TRUNCATE ->
          dialect == Dialect.RUBY
              ? (Object) (long) real
              : dialect.of(real < 0 ? Math.ceil(real) : Math.floor(real));
      case INT -> (int) real;
      case LONG -> (long) real;
      default -> real;
    };
  }
}
