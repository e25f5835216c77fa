package io.routebox.engine.groovy.library;

import groovy.lang.Range;
import io.routebox.engine.View;
import io.routebox.engine.internal.cost.Cost;
import io.routebox.engine.internal.library.JavaValues;
import io.routebox.engine.internal.library.JavaWeigher;
import io.routebox.engine.internal.run.Bounds;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.codehaus.groovy.runtime.ScriptBytecodeAdapter;
import org.codehaus.groovy.runtime.typehandling.DefaultTypeTransformation;
import org.jspecify.annotations.Nullable;

/** The operators that Groovy does not turn into plain calls. */
public final class Operators {
  private static final int SHORT_TEXT = 256;

  private Operators() {}

  public static boolean equal(@Nullable Object left, @Nullable Object right) {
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
    // Groovy would throw and catch an exception here, which is slow. A one-letter string equals its
    // character code.
    if (isOpaque(left)
        || isOpaque(right)
        || isWordAndScalar(left, right)
        || isWordAndScalar(right, left)) {
      return left.equals(right);
    }
    JavaWeigher weigher = GroovyRun.current().java();
    // Groovy compares sets item by item against each other.
    if (JavaValues.isContainer(left)
        && JavaValues.isContainer(right)
        && !(left instanceof List<?> items && weigher.weigh(items).items() == items.size())) {
      Cost.pairs(weigher, left, right);
      Comparisons.payForSets(GroovyRun.current(), left, right);
    } else {
      weigher.weigh(left);
      weigher.weigh(right);
    }
    return DefaultTypeTransformation.compareEqual(left, right);
  }

  private static boolean isWordAndScalar(Object one, Object other) {
    return one instanceof String text
        && (other instanceof Boolean || (other instanceof Number && text.length() != 1));
  }

  private static boolean isOpaque(Object value) {
    return View.of(value) != null
        || value instanceof ScriptBody
        || value instanceof Class
        || value instanceof RuleClosure;
  }

  public static int compare(@Nullable Object left, @Nullable Object right) {
    if (left instanceof Integer a && right instanceof Integer b) {
      return Integer.compare(a, b);
    }
    if (left == null || right == null || left == right) {
      return left == right ? 0 : left == null ? -1 : 1;
    }
    for (Object operand : new Object[] {left, right}) {
      if (!(operand instanceof Comparable) || operand instanceof View) {
        throw new IllegalArgumentException("cannot compare " + ScriptValues.describe(left, right));
      }
      GroovyRun.current().java().weigh(operand);
    }
    try {
      return DefaultTypeTransformation.compareTo(left, right);
    } catch (RuntimeException e) {
      throw GroovyRun.current().java().screened(e);
    }
  }

  /** {@code switch}, {@code in} and {@code grep}. */
  public static boolean isCase(GroovyRun state, @Nullable Object pattern, @Nullable Object value) {
    if (pattern instanceof Class<?> type) {
      return value instanceof Class<?> other
          ? type.isAssignableFrom(other)
          : JavaValues.isInstance(value, type);
    }
    if (pattern instanceof Pattern) {
      return value != null && find(state, pattern, value).matches();
    }
    if (pattern instanceof RuleClosure closure) {
      return Casts.isTrue(closure.invoke(new Object[] {value}));
    }
    if (pattern instanceof Map) {
      return Casts.isTrue(state.call(pattern, "get", new Object[] {value}));
    }
    if (pattern instanceof String text) {
      return value != null && text.equals(ScriptValues.text(state, value));
    }
    Object items = pattern instanceof Object[] ? JavaValues.asList(pattern) : pattern;
    return JavaValues.isContainer(items)
        ? Casts.isTrue(state.call(items, "contains", new Object[] {value}))
        : (pattern instanceof Number && value instanceof Number)
            ? equal(pattern, value)
            : pattern == null ? value == null : pattern.equals(value);
  }

  /** The operator {@code =~}. */
  public static Matcher find(GroovyRun state, @Nullable Object pattern, @Nullable Object text) {
    return TextBuiltins.matcher(state, pattern, text);
  }

  /** Makes a range. Only those are allowed whose size is known without walking them. */
  public static List<?> range(
      GroovyRun state, Object from, Object to, boolean leftOpen, boolean rightOpen) {
    boolean letters =
        from instanceof String a && a.length() == 1 && to instanceof String b && b.length() == 1;
    if (!letters && !(from instanceof Number && to instanceof Number)) {
      throw state.deny("a range over " + ScriptValues.describe(from, to));
    }
    if (!letters && !Double.isFinite(((Number) from).doubleValue() - ((Number) to).doubleValue())) {
      throw state.deny("a range without two ends");
    }
    try {
      List<?> range = ScriptBytecodeAdapter.createRange(from, to, leftOpen, rightOpen);
      if (!letters && !(isWhole(from) && isWhole(to))) {
        state.java().items(Math.abs(((Number) to).doubleValue() - ((Number) from).doubleValue()));
      }
      if (!letters
          && Math.max(
                  Math.abs(((Number) from).doubleValue()), Math.abs(((Number) to).doubleValue()))
              > 1e15
          && !(isWhole(from) && isWhole(to))) {
        throw Bounds.tooManyDigits(state);
      }
      return letters ? new ArrayList<>(ScriptValues.itemsOf(state, range)) : range;
    } catch (Throwable e) {
      throw JavaValues.<RuntimeException>rethrow(e);
    }
  }

  private static boolean isWhole(@Nullable Object value) {
    return value instanceof Integer || value instanceof Long;
  }

  static boolean inRange(GroovyRun state, Range<?> range, @Nullable Object value) {
    if (range instanceof groovy.lang.IntRange || range.isEmpty()) {
      // As in Groovy, a range of ints holds no Long.
      return (value instanceof Integer || value instanceof BigInteger)
          && !range.isEmpty()
          && within(range, value);
    }
    if (isWhole(range.getFrom()) && isWhole(range.getTo()) && isWhole(value)) {
      // Groovy has no getter for whether a range leaves out an end, so that is read from its text.
      String written = range.toString();
      boolean leftOut =
          (written.contains("<..")
                  && equal(value, range.isReverse() ? range.getTo() : range.getFrom()))
              || (written.contains("..<")
                  && equal(value, range.isReverse() ? range.getFrom() : range.getTo()));
      return !leftOut && within(range, value);
    }
    return ScriptValues.itemsOf(state, range).stream().anyMatch(item -> equal(item, value));
  }

  private static boolean within(Range<?> range, @Nullable Object value) {
    return compare(range.getFrom(), value) <= 0 && compare(value, range.getTo()) <= 0;
  }
}
