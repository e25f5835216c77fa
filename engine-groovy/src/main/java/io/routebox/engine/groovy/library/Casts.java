package io.routebox.engine.groovy.library;

import io.routebox.engine.ArgumentView;
import io.routebox.engine.View;
import io.routebox.engine.internal.derived.Deferred;
import io.routebox.engine.internal.library.JavaValues;
import io.routebox.engine.internal.library.Overloads;
import io.routebox.engine.internal.library.Regexes;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.codehaus.groovy.runtime.DefaultGroovyMethods;
import org.codehaus.groovy.runtime.StringGroovyMethods;
import org.codehaus.groovy.runtime.typehandling.DefaultTypeTransformation;
import org.jspecify.annotations.Nullable;

/** The casts that scripts may make. Groovy's own would also call any constructor, given a list. */
public final class Casts {
  private static final Map<Class<?>, Class<?>> COLLECTIONS =
      Map.of(
          Collection.class,
          ArrayList.class,
          Iterable.class,
          ArrayList.class,
          List.class,
          ArrayList.class,
          ArrayList.class,
          ArrayList.class,
          LinkedList.class,
          LinkedList.class,
          Set.class,
          LinkedHashSet.class,
          HashSet.class,
          HashSet.class,
          LinkedHashSet.class,
          LinkedHashSet.class,
          TreeSet.class,
          TreeSet.class);
  private static final Set<Class<?>> FUNCTIONS =
      Set.of(Comparator.class, Predicate.class, Function.class);

  private Casts() {}

  public static boolean isTrue(@Nullable Object value) {
    if (value instanceof Boolean truth) {
      return truth;
    }
    if (value instanceof CharSequence text) {
      return text.length() > 0;
    }
    if (value instanceof Collection<?> items) {
      return !items.isEmpty();
    }
    return value != null
        && (View.of(value) != null
            || value instanceof RuleClosure
            || value instanceof ScriptBody
            || value instanceof Deferred
            || value instanceof Class
            || value instanceof java.time.temporal.TemporalAccessor
            || DefaultTypeTransformation.castToBoolean(value));
  }

  public static Number number(@Nullable Object value) {
    if (value instanceof Number number) {
      return number;
    }
    if (value instanceof Character || (value instanceof String text && text.length() == 1)) {
      return (int) value.toString().charAt(0);
    }
    throw mismatch(value, Number.class);
  }

  /** Whether a value may be passed for a parameter of a type. */
  public static boolean passesAs(@Nullable Object value, Class<?> type) {
    if (value == null) {
      return !type.isPrimitive();
    }
    if (Overloads.boxed(type).isInstance(value)
        || (value instanceof RuleClosure && FUNCTIONS.contains(type))
        || (value instanceof ArgumentView && value instanceof List && type.isArray())) {
      return true;
    }
    Class<?> target = Overloads.boxed(type);
    boolean whole = value instanceof Integer || value instanceof Long;
    return value instanceof Number
        && (target == Double.class
            || target == Float.class
            || (whole
                && (target == Long.class
                    || target == BigDecimal.class
                    || target == BigInteger.class)));
  }

  /** Casts a value; {@code explicit} is {@code as}, which also parses strings. */
  public static @Nullable Object cast(
      GroovyRun state, @Nullable Object value, Class<?> type, boolean explicit) {
    Class<?> target = Overloads.boxed(type);
    if (type == boolean.class || (target == Boolean.class && value != null)) {
      return isTrue(value);
    }
    if (target.isInstance(value) || (value == null && !type.isPrimitive()) || type == void.class) {
      return value;
    }
    if (value == null) {
      throw mismatch(null, type);
    }
    if (target == String.class) {
      return ScriptValues.text(state, value);
    }
    if (Number.class.isAssignableFrom(target) || target == Character.class) {
      Object number =
          value instanceof String text && (explicit || target == Character.class)
              ? StringGroovyMethods.asType(ScriptValues.numeral(state, text), target)
              : DefaultTypeTransformation.castToType(number(value), target);
      return JavaValues.admit(state, number);
    }
    if (value instanceof RuleClosure closure && FUNCTIONS.contains(type)) {
      return DefaultGroovyMethods.asType(closure, type);
    }
    if (target == Pattern.class && value instanceof String source) {
      return Regexes.compile(source, 0);
    }
    boolean many =
        value instanceof Collection
            || value.getClass().isArray()
            || (explicit
                && value instanceof String
                && (type == List.class || type == char[].class));
    if (many && type.isArray()) {
      List<?> items = ScriptValues.itemsOf(state, value);
      Object array = java.lang.reflect.Array.newInstance(type.getComponentType(), items.size());
      IntStream.range(0, items.size())
          .forEach(
              i ->
                  java.lang.reflect.Array.set(
                      array, i, cast(state, items.get(i), type.getComponentType(), explicit)));
      return array;
    }
    if (many && COLLECTIONS.containsKey(type)) {
      boolean unordered = explicit && type == Set.class && value.getClass().isArray();
      return state.call(
          unordered ? HashSet.class : COLLECTIONS.get(type),
          "new",
          new Object[] {ScriptValues.itemsOf(state, value)});
    }
    if (value instanceof Map && Map.class.isAssignableFrom(type)) {
      return state.call(type, "new", new Object[] {value});
    }
    // With `as`, Groovy would try a constructor, or make a proxy.
    throw explicit || value instanceof RuleClosure
        ? state.deny(ScriptValues.describe(value) + " as " + type.getSimpleName())
        : mismatch(value, type);
  }

  private static ClassCastException mismatch(@Nullable Object value, Class<?> type) {
    return new ClassCastException(
        "cannot cast " + ScriptValues.describe(value) + " to " + type.getSimpleName());
  }
}
