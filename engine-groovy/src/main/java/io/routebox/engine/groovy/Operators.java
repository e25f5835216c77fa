package io.routebox.engine.groovy;

import groovy.lang.Range;
import io.routebox.engine.View;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import org.codehaus.groovy.runtime.ScriptBytecodeAdapter;
import org.codehaus.groovy.runtime.typehandling.DefaultTypeTransformation;
import org.jspecify.annotations.Nullable;

/** The operators that Groovy does not turn into plain calls. */
final class Operators {
  private static final int SHORT_TEXT = 256;

  private Operators() {}

  static boolean equal(@Nullable Object left, @Nullable Object right) {
    if (left == right) {
      return true;
    }
    if (left == null || right == null) {
      return false;
    }
    if (left instanceof String text && right instanceof String && text.length() < SHORT_TEXT) {
      return text.equals(right);
    }
    if (left instanceof Integer && right instanceof Integer) {
      return left.equals(right);
    }
    if (isOpaque(left) || isOpaque(right)) {
      return left.equals(right);
    }
    Scales scales = Session.current().scales();
    // Groovy compares sets item by item against each other.
    if (left instanceof Set || left instanceof Map) {
      scales.pairs(left, right);
    } else {
      scales.weigh(Arrays.asList(left, right));
    }
    return DefaultTypeTransformation.compareEqual(left, right);
  }

  private static boolean isOpaque(Object value) {
    return View.of(value) != null
        || value instanceof Body
        || value instanceof Class
        || value instanceof RuleClosure;
  }

  static int compare(@Nullable Object left, @Nullable Object right) {
    if (left instanceof Integer a && right instanceof Integer b) {
      return Integer.compare(a, b);
    }
    for (Object operand : new Object[] {left, right}) {
      if (!Values.isScalar(operand) && !(operand instanceof Character)) {
        throw new IllegalArgumentException("cannot compare " + Values.describe(left, right));
      }
      Session.current().scales().weigh(operand);
    }
    return DefaultTypeTransformation.compareTo(left, right);
  }

  /** {@code switch}, {@code in} and {@code grep}. */
  static boolean isCase(Session session, @Nullable Object pattern, @Nullable Object value) {
    if (pattern instanceof Class<?> type) {
      return type.isInstance(value);
    }
    if (pattern instanceof Pattern) {
      return value != null && Regexes.matcher(session, pattern, value).matches();
    }
    if (pattern instanceof RuleClosure closure) {
      return Casts.isTrue(closure.invoke(new Object[] {value}));
    }
    if (pattern instanceof Map) {
      return Casts.isTrue(Gate.call(session, pattern, "get", new Object[] {value}));
    }
    if (pattern instanceof String text) {
      return value != null && text.equals(Values.text(session, value));
    }
    return Values.isContainer(pattern)
        ? Casts.isTrue(Gate.call(session, pattern, "contains", new Object[] {value}))
        : equal(pattern, value);
  }

  /** Only ranges whose size is known without walking them. */
  static List<?> range(
      Session session, Object from, Object to, boolean leftOpen, boolean rightOpen) {
    boolean letters =
        from instanceof String a && a.length() == 1 && to instanceof String b && b.length() == 1;
    if (!letters && !(from instanceof Number && to instanceof Number)) {
      throw session.deny("a range over " + Values.describe(from, to));
    }
    try {
      List<?> range = ScriptBytecodeAdapter.createRange(from, to, leftOpen, rightOpen);
      if (!letters && !(isWhole(from) && isWhole(to))) {
        session
            .scales()
            .items((long) Math.abs(((Number) to).doubleValue() - ((Number) from).doubleValue()));
      }
      if (!letters
          && Math.max(
                  Math.abs(((Number) from).doubleValue()), Math.abs(((Number) to).doubleValue()))
              > 1e15
          && !(isWhole(from) && isWhole(to))) {
        throw Values.tooManyDigits(session);
      }
      return letters ? new ArrayList<>(Values.itemsOf(session, range)) : range;
    } catch (Throwable e) {
      throw Values.<RuntimeException>rethrow(e);
    }
  }

  private static boolean isWhole(@Nullable Object value) {
    return value instanceof Integer || value instanceof Long;
  }

  static boolean inRange(Session session, Range<?> range, @Nullable Object value) {
    if (range instanceof groovy.lang.IntRange || range.isEmpty()) {
      return (value instanceof Integer || value instanceof BigInteger || value instanceof Long)
          && !range.isEmpty()
          && within(range, value);
    }
    if (isWhole(range.getFrom())
        && isWhole(range.getTo())
        && isWhole(value)
        && !Objects.equals(value, range.getFrom())
        && !Objects.equals(value, range.getTo())) {
      return within(range, value);
    }
    if (isWhole(value)
        && range.size() > 1
        && (equal(value, range.getFrom()) || equal(value, range.getTo()))
        && range instanceof groovy.lang.NumberRange numbers) {
      return numbers.containsWithinBounds(value);
    }
    return Values.itemsOf(session, range).stream().anyMatch(item -> equal(item, value));
  }

  private static boolean within(Range<?> range, @Nullable Object value) {
    return compare(range.getFrom(), value) <= 0 && compare(value, range.getTo()) <= 0;
  }
}
