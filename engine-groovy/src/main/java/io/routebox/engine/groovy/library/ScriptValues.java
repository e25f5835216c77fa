package io.routebox.engine.groovy.library;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.routebox.engine.RuleException;
import io.routebox.engine.View;
import io.routebox.engine.internal.library.JavaKinds;
import io.routebox.engine.internal.library.JavaValues;
import io.routebox.engine.internal.run.Bounds;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.stream.Stream;
import org.codehaus.groovy.runtime.FormatHelper;
import org.jspecify.annotations.Nullable;

/** Checks, converts and describes the values that scripts hold. */
public final class ScriptValues {

  private ScriptValues() {}

  /**
   * A range may stand for more items than a collection may hold, so it passes the library's check
   * in a wrapper.
   */
  private record RangeInTransit(Object range) implements JavaValues.Guest {}

  static @Nullable Object wrapped(@Nullable Object result) {
    return result instanceof groovy.lang.Range ? new RangeInTransit(result) : result;
  }

  static @Nullable Object unwrapped(@Nullable Object result) {
    return result instanceof RangeInTransit wrapper ? wrapper.range() : result;
  }

  /** Checks that a text is short enough to be parsed as a number, which takes quadratic time. */
  static String numeral(GroovyRun state, String text) {
    if (text.length() > Bounds.DIGITS) {
      throw Bounds.tooManyDigits(state);
    }
    return text;
  }

  /** Copies the items that a spread operator goes over, and pays for that. */
  public static List<@Nullable Object> itemsOf(GroovyRun state, Object value) {
    if (value instanceof Iterator
        || value instanceof Optional
        || value instanceof Matcher
        || value instanceof java.util.stream.BaseStream
        || value instanceof StringBuilder
        || value instanceof Class) {
      throw state.deny("spreading " + describe(value));
    }
    state.java().scan(value);
    if (value instanceof String letters) {
      state.java().items(letters.length());
    }
    Collection<?> items =
        value instanceof Collection<?> many
            ? many
            : value instanceof Map<?, ?> map
                ? map.entrySet()
                : value.getClass().isArray()
                    ? JavaValues.asList(value)
                    : value instanceof String text
                        ? org.codehaus.groovy.runtime.StringGroovyMethods.toList(text)
                        : List.of(value);
    return new ArrayList<>(items);
  }

  /** A value as Groovy prints it. */
  static String text(GroovyRun state, @Nullable Object value) {
    if (value instanceof String text) {
      return text;
    }
    if (value instanceof View) {
      return value.toString();
    }
    state.java().print(value, /* arraysHaveText= */ true);
    return (String) requireNonNull(JavaValues.admit(state, FormatHelper.toString(value)));
  }

  /** Groovy's own exceptions print their operands, in full, when they are asked for a message. */
  public static String messageOf(Throwable thrown) {
    boolean plain =
        thrown.getClass().getName().startsWith("java.")
            || thrown instanceof RuleException
            || thrown.getClass() == groovy.lang.GroovyRuntimeException.class;
    return plain ? String.valueOf(thrown.getMessage()) : "the operands do not fit";
  }

  public static Class<?>[] classesOf(@Nullable Object[] values) {
    return Stream.of(values)
        .map(value -> value == null ? null : value.getClass())
        .toArray(Class<?>[]::new);
  }

  public static boolean haveClasses(@Nullable Object[] values, Class<?>[] classes) {
    if (values.length != classes.length) {
      return false;
    }
    for (int i = 0; i < values.length; i++) {
      Object value = values[i];
      if ((value == null ? null : value.getClass()) != classes[i]) {
        return false;
      }
    }
    return true;
  }

  public static String describe(@Nullable Object... values) {
    return Stream.of(values)
        .limit(8)
        .map(
            value ->
                value == null
                    ? "null"
                    : value instanceof RuleClosure
                        ? "Closure"
                        : View.of(value) != null
                            ? String.valueOf(View.of(value))
                            : JavaKinds.of(value).get(0).getSimpleName())
        .collect(joining(", ", "(", ")"));
  }
}
