package io.routebox.engine.groovy.library;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.routebox.engine.ArgumentView;
import io.routebox.engine.Limit;
import io.routebox.engine.Provider;
import io.routebox.engine.RuleException;
import io.routebox.engine.View;
import io.routebox.engine.internal.run.Bounds;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.RandomAccess;
import java.util.stream.BaseStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.codehaus.groovy.runtime.FormatHelper;
import org.jspecify.annotations.Nullable;

/** Checks, converts and describes the values that scripts hold. */
public final class ScriptValues {
  private static final int MAX_BITS = 4096;

  private ScriptValues() {}

  /** Lets a member's result reach the script if it is of a known family, and within the limits. */
  static @Nullable Object admit(GroovyRun state, @Nullable Object value) {
    if (value == null
        || value instanceof Integer
        || value instanceof Boolean
        || value instanceof Provider
        || value instanceof ArgumentView
        || value instanceof groovy.lang.Range) {
      return value;
    }
    if (value instanceof CharSequence || isContainer(value)) {
      state
          .budget()
          .check(
              value instanceof CharSequence ? Limit.STRING_LENGTH : Limit.COLLECTION_SIZE,
              state.weigher().sizeOf(value));
      return value;
    }
    if (value instanceof BigInteger number && number.bitLength() > MAX_BITS) {
      throw Bounds.tooManyDigits(state);
    }
    if (value instanceof BigDecimal number
        && (number.unscaledValue().bitLength() > MAX_BITS
            || Math.abs((long) number.scale()) > Bounds.DIGITS)) {
      throw Bounds.tooManyDigits(state);
    }
    if (value instanceof Stream || value instanceof IntStream) {
      return state.weigher().drawn((BaseStream<?, ?>) value);
    }
    boolean known =
        value instanceof Number
            || View.of(value) != null
            || value instanceof RuleClosure
            || ValueKind.of(value) != ValueKind.Object
            || (value instanceof Class<?> type && state.members().types().allows(type.getName()));
    if (!known) {
      throw state.deny("holding a " + value.getClass().getName());
    }
    return value;
  }

  /** Text that is short enough to be read as a number, which takes quadratic time. */
  static String numeral(GroovyRun state, String text) {
    if (text.length() > Bounds.DIGITS) {
      throw Bounds.tooManyDigits(state);
    }
    return text;
  }

  public static boolean isScalar(@Nullable Object value) {
    return value == null
        || value instanceof String
        || value instanceof Number
        || value instanceof Boolean;
  }

  static boolean isContainer(@Nullable Object value) {
    return value instanceof Collection
        || value instanceof Map
        || value instanceof Optional
        || (value != null && value.getClass().isArray());
  }

  /** A view of an array, which writes through. */
  public static List<@Nullable Object> asList(Object array) {
    final class ArrayView extends AbstractList<@Nullable Object> implements RandomAccess {
      @Override
      public @Nullable Object get(int index) {
        return java.lang.reflect.Array.get(array, index);
      }

      @Override
      public @Nullable Object set(int index, @Nullable Object item) {
        Object before = get(index);
        GroovyRun.current().weigher().touched(array);
        java.lang.reflect.Array.set(
            array,
            index,
            Casts.cast(GroovyRun.current(), item, array.getClass().getComponentType(), false));
        return before;
      }

      @Override
      public int size() {
        return java.lang.reflect.Array.getLength(array);
      }
    }
    return new ArrayView();
  }

  /** A paid copy of what a spread goes over. */
  public static List<@Nullable Object> itemsOf(GroovyRun state, Object value) {
    state.weigher().scan(value);
    Collection<?> items =
        value instanceof Collection<?> many
            ? many
            : value instanceof Map<?, ?> map
                ? map.entrySet()
                : value.getClass().isArray() ? asList(value) : List.of(value);
    return new ArrayList<>(items);
  }

  /** A value as Groovy prints it. */
  static String text(GroovyRun state, @Nullable Object value) {
    if (value instanceof String text) {
      return text;
    }
    state.weigher().print(value);
    return (String)
        requireNonNull(
            admit(
                state,
                value instanceof RuleClosure || value instanceof View
                    ? value.toString()
                    : FormatHelper.toString(value)));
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
                            : ValueKind.of(value).toString())
        .collect(joining(", ", "(", ")"));
  }

  /** Scripts throw checked exceptions without declaring them. */
  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
  public static <E extends Throwable> E rethrow(Throwable thrown) throws E {
    throw (E) thrown;
  }
}
