package io.routebox.engine.internal.derived;

import static io.routebox.engine.internal.derived.Values.Special.DECLINED;
import static io.routebox.engine.internal.derived.Values.Special.NULL;
import static io.routebox.engine.internal.derived.Values.Special.UNDEFINED;

import io.routebox.engine.Read;
import io.routebox.engine.internal.derived.Values.Big;
import io.routebox.engine.internal.derived.Values.Copy;
import io.routebox.engine.internal.derived.Values.Part;
import io.routebox.engine.internal.derived.Values.Span;
import java.util.List;

/** Truth, equality, order and membership. */
final class Logic {
  private Logic() {}

  static boolean isNull(Object value) {
    return value == NULL || value == UNDEFINED;
  }

  static Object truth(Dialect dialect, Read.Source call, Object value) {
    if (value instanceof Boolean || value == DECLINED) {
      return value;
    }
    if (isNull(value) || dialect == Dialect.RUBY) {
      return !isNull(value);
    }
    if (value instanceof String text) {
      return !text.isEmpty();
    }
    if (value instanceof Double real) {
      return real.isNaN() ? DECLINED : (Object) (real != 0);
    }
    if (Numbers.isWhole(value)) {
      return Numbers.whole(value) != 0;
    }
    if (dialect == Dialect.JAVASCRIPT) {
      return value instanceof Part || value instanceof Copy || value instanceof Json
          ? (Object) true
          : DECLINED;
    }
    if (!(value instanceof Part part)) {
      return value instanceof Copy copy
          ? (Object) !copy.items().isEmpty()
          : value instanceof Json json ? (Object) !json.entries().isEmpty() : DECLINED;
    }
    if (part.shape() == Read.Shape.MAP) {
      return call.answer(new Read(Read.Kind.KEYS, part.read(), null)) instanceof List<?> keys
          ? (Object) !keys.isEmpty()
          : DECLINED;
    }
    return part.shape() instanceof Read.Opaque
        ? true
        : CallParts.apply(Op.SIZE, dialect, call, part, "list", NULL) instanceof Integer size
            ? (Object) (size > 0)
            : DECLINED;
  }

  static Object apply(Op op, Dialect dialect, Object a, Object b, Object c) {
    return switch (op) {
      case NOT -> a instanceof Boolean holds ? (Object) !holds : DECLINED;
      case ANY -> a.equals(true) || b.equals(true) || c.equals(true);
      case IS_NULL -> isNull(a);
      case TYPE -> typeOf(a);
      case INSTANCE -> b instanceof String type ? isInstance(a, type) : DECLINED;
      case EQUAL, IDENTICAL -> equal(dialect, a, b, op == Op.IDENTICAL);
      case EQUALS ->
          (a instanceof String || (dialect == Dialect.GROOVY && Numbers.isWhole(a)))
                  && ConstantSet.isDiscrete(b)
              ? (Object) a.equals(b)
              : DECLINED;
      case LESS, AT_MOST -> {
        Object plain = order(dialect, a, b);
        yield (plain == DECLINED ? Times.order(dialect, a, b) : plain) instanceof Integer order
            ? (Object) (op == Op.LESS ? order < 0 : order <= 0)
            : DECLINED;
      }
      case RANGE -> range(dialect, a, b, c.equals(true));
      case HAS ->
          c instanceof String kind && !isOfKind(a, kind)
              ? DECLINED
              : a instanceof Span span
                  ? within(span, b)
                  : a instanceof ConstantSet members && members.canSeek(b)
                      ? (Object) (members.positionOf(b) >= 0)
                      : a instanceof Copy copy
                              && !copy.kind().equals("match")
                              && b instanceof String
                              && copy.items().stream().allMatch(String.class::isInstance)
                          ? (Object) copy.items().contains(b)
                          : DECLINED;
      case POSITION ->
          a instanceof ConstantSet members
                  && members.kind() == ConstantSet.Kind.LIST
                  && members.canSeek(b)
              ? dialect.of(members.positionOf(b))
              : DECLINED;
      default -> b instanceof ConstantSet cases ? firstCase(dialect, a, cases.items()) : DECLINED;
    };
  }

  /** JavaScript's sets and maps answer to other names than its arrays do. */
  private static boolean isOfKind(Object value, String kind) {
    return (value instanceof ConstantSet members && members.kind() == ConstantSet.Kind.MAP)
        == kind.equals("keyed");
  }

  private static Object typeOf(Object value) {
    if (value instanceof Big || value instanceof Number) {
      return value instanceof Big ? "bigint" : "number";
    }
    if (value == NULL || value instanceof Part || value instanceof Json || value instanceof Copy) {
      return "object";
    }
    return value instanceof String
        ? "string"
        : value instanceof Boolean ? "boolean" : value == UNDEFINED ? "undefined" : DECLINED;
  }

  /** {@code types} has the simple names of the classes of Java's that count. */
  private static Object isInstance(Object value, String types) {
    if (value instanceof Part part && part.shape() instanceof Read.Shape shape) {
      return types.equals(shape == Read.Shape.MAP ? "Map" : "List") && part.read().parent() != null
          ? (Object) true
          : types.equals("List") && shape == Read.Shape.LIST ? DECLINED : (Object) false;
    }
    boolean known =
        value instanceof String
            || value instanceof Integer
            || value instanceof Long
            || value instanceof Double;
    return known
        ? (Object) types.contains(value.getClass().getSimpleName())
        : value == NULL ? (Object) false : DECLINED;
  }

  private static Object equal(Dialect dialect, Object a, Object b, boolean strictly) {
    if (isNull(a) || isNull(b)) {
      // To compare a list or a map of the call with anything, Ruby copies all of it.
      boolean copies =
          dialect == Dialect.RUBY && a instanceof Part part && part.shape() instanceof Read.Shape;
      return copies ? DECLINED : (Object) (strictly ? a == b : isNull(a) && isNull(b));
    }
    if ((a instanceof String && b instanceof String)
        || (a instanceof Boolean && b instanceof Boolean)) {
      return a.equals(b);
    }
    if (a instanceof Character || b instanceof Character) {
      return (a instanceof String ? a : b) instanceof String text && text.length() == 1
          ? (Object) a.toString().equals(b.toString())
          : DECLINED;
    }
    // Groovy takes a single letter for its code, and JavaScript's == reads digits.
    if ((a instanceof String ? a : b) instanceof String text
        && Numbers.isWhole(a instanceof String ? b : a)
        && (dialect == Dialect.RUBY
            || strictly
            || (dialect == Dialect.GROOVY && text.length() != 1))) {
      return false;
    }
    if (dialect == Dialect.RUBY || strictly) {
      // Whether a BigInt is identical to a number depends on how either is written.
      if ((a instanceof Big) != (b instanceof Big)) {
        return Numbers.isWhole(a)
                && Numbers.isWhole(b)
                && (double) Numbers.whole(a) != (double) Numbers.whole(b)
            ? (Object) false
            : DECLINED;
      }
      if (a instanceof String || b instanceof String) {
        return DECLINED;
      }
    }
    return order(dialect, a, b) instanceof Integer order ? (Object) (order == 0) : DECLINED;
  }

  private static Object order(Dialect dialect, Object left, Object right) {
    if (left instanceof String a && right instanceof String b) {
      return Integer.signum(a.compareTo(b));
    }
    if ((left instanceof Big && right instanceof String)
        || (left instanceof String && right instanceof Big)) {
      return DECLINED;
    }
    Object a = Numbers.operand(dialect, left);
    Object b = Numbers.operand(dialect, right);
    if (Numbers.isWhole(a) && Numbers.isWhole(b)) {
      return Long.compare(Numbers.whole(a), Numbers.whole(b));
    }
    double x = Numbers.real(a);
    double y = Numbers.real(b);
    // The languages differ on NaN, and on whether the two zeros are equal.
    return Double.isNaN(x) || Double.isNaN(y) || (x == 0 && y == 0)
        ? DECLINED
        : (Object) Double.compare(x, y);
  }

  private static Object range(Dialect dialect, Object first, Object last, boolean exclusive) {
    boolean endless = last == NULL && dialect == Dialect.RUBY && !exclusive;
    return Numbers.isWhole(first) && (endless || Numbers.isWhole(last))
        ? new Span(
            Numbers.whole(first),
            endless ? Long.MAX_VALUE : Numbers.whole(last),
            exclusive,
            first instanceof Integer && last instanceof Integer)
        : DECLINED;
  }

  private static Object within(Span span, Object value) {
    // Groovy counts the items of a range in an int, and turns one round that runs backwards.
    if (!Numbers.isWhole(value) || span.first() > span.last()) {
      return DECLINED;
    }
    long whole = Numbers.whole(value);
    return !(span.ofInts() && value instanceof Long)
        && whole >= span.first()
        && (span.exclusive() ? whole < span.last() : whole <= span.last());
  }

  private static Object firstCase(Dialect dialect, Object subject, List<Object> cases) {
    for (int i = 0; i < cases.size(); i++) {
      Object choice = cases.get(i);
      Object matches =
          choice instanceof Span span
              ? within(span, subject)
              : choice instanceof Regex regex && dialect != Dialect.JAVASCRIPT
                  ? subject instanceof String text
                      ? regex.apply(
                          dialect == Dialect.RUBY ? Op.FINDS : Op.MATCHES, dialect, text, NULL)
                      : DECLINED
                  // Groovy compares a text with the text of anything.
                  : dialect == Dialect.GROOVY
                          && choice instanceof String
                          && Numbers.isWhole(subject)
                      ? (Object) choice.equals(Texts.of(subject))
                      : equal(dialect, choice, subject, dialect == Dialect.JAVASCRIPT);
      if (!matches.equals(false)) {
        return matches == DECLINED ? DECLINED : dialect.of(i);
      }
    }
    return dialect.of(-1);
  }
}
