package io.routebox.engine.groovy;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.routebox.engine.ArgumentView;
import io.routebox.engine.Limit;
import io.routebox.engine.Provider;
import io.routebox.engine.RuleError;
import io.routebox.engine.RuleException;
import io.routebox.engine.View;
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
final class Values {
  private static final int MAX_BITS = 4096;
  private static final int MAX_DIGITS = 1000;

  private Values() {}

  /** Lets a member's result reach the script if it is of a known family, and within the limits. */
  static @Nullable Object admit(Session session, @Nullable Object value) {
    if (value == null
        || value instanceof Integer
        || value instanceof Boolean
        || value instanceof Provider
        || value instanceof ArgumentView
        || value instanceof groovy.lang.Range) {
      return value;
    }
    if (value instanceof CharSequence || isContainer(value)) {
      session
          .budget()
          .check(
              value instanceof CharSequence ? Limit.STRING_LENGTH : Limit.COLLECTION_SIZE,
              Scales.sizeOf(value));
      return value;
    }
    if (value instanceof BigInteger number && number.bitLength() > MAX_BITS) {
      throw tooManyDigits(session);
    }
    if (value instanceof BigDecimal number
        && (number.unscaledValue().bitLength() > MAX_BITS
            || Math.abs((long) number.scale()) > MAX_DIGITS)) {
      throw tooManyDigits(session);
    }
    if (value instanceof Stream || value instanceof IntStream) {
      return session.scales().drawn((BaseStream<?, ?>) value);
    }
    boolean known =
        value instanceof Number
            || View.of(value) != null
            || value instanceof RuleClosure
            || Family.of(value) != Family.Object
            || (value instanceof Class<?> type && session.members().types().allows(type.getName()));
    if (!known) {
      throw session.deny("holding a " + value.getClass().getName());
    }
    return value;
  }

  /** Text that is short enough to be read as a number, which takes quadratic time. */
  static String numeral(Session session, String text) {
    if (text.length() > MAX_DIGITS) {
      throw tooManyDigits(session);
    }
    return text;
  }

  static RuleException tooManyDigits(Session session) {
    return session
        .budget()
        .abort(
            new RuleException(
                RuleError.Kind.LIMIT,
                "the rule needs a number of more than " + MAX_DIGITS + " digits"));
  }

  static boolean isScalar(@Nullable Object value) {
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
  static List<@Nullable Object> asList(Object array) {
    final class ArrayView extends AbstractList<@Nullable Object> implements RandomAccess {
      @Override
      public @Nullable Object get(int index) {
        return java.lang.reflect.Array.get(array, index);
      }

      @Override
      public @Nullable Object set(int index, @Nullable Object item) {
        Object before = get(index);
        Session.current().scales().touched(array);
        java.lang.reflect.Array.set(
            array,
            index,
            Casts.cast(Session.current(), item, array.getClass().getComponentType(), false));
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
  static List<@Nullable Object> itemsOf(Session session, Object value) {
    session.scales().walk(value);
    Collection<?> items =
        value instanceof Collection<?> many
            ? many
            : value instanceof Map<?, ?> map
                ? map.entrySet()
                : value.getClass().isArray() ? asList(value) : List.of(value);
    return new ArrayList<>(items);
  }

  /** A value as Groovy prints it. */
  static String text(Session session, @Nullable Object value) {
    if (value instanceof String text) {
      return text;
    }
    session.scales().print(value);
    return (String)
        requireNonNull(
            admit(
                session,
                value instanceof RuleClosure || value instanceof View
                    ? value.toString()
                    : FormatHelper.toString(value)));
  }

  /** Groovy's own exceptions print their operands, in full, when they are asked for a message. */
  static String messageOf(Throwable thrown) {
    boolean plain =
        thrown.getClass().getName().startsWith("java.")
            || thrown instanceof RuleException
            || thrown.getClass() == groovy.lang.GroovyRuntimeException.class;
    return plain ? String.valueOf(thrown.getMessage()) : "the operands do not fit";
  }

  static Class<?>[] classesOf(@Nullable Object[] values) {
    return Stream.of(values)
        .map(value -> value == null ? null : value.getClass())
        .toArray(Class<?>[]::new);
  }

  static boolean haveClasses(@Nullable Object[] values, Class<?>[] classes) {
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

  static String describe(@Nullable Object... values) {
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
                            : Family.of(value).toString())
        .collect(joining(", ", "(", ")"));
  }

  /** Scripts throw checked exceptions without declaring them. */
  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
  static <E extends Throwable> E rethrow(Throwable thrown) throws E {
    throw (E) thrown;
  }
}
