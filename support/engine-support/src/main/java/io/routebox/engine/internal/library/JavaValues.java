package io.routebox.engine.internal.library;

import static java.util.Objects.requireNonNull;

import io.routebox.engine.ArgumentView;
import io.routebox.engine.Budget;
import io.routebox.engine.Limit;
import io.routebox.engine.Provider;
import io.routebox.engine.ServiceUrl;
import io.routebox.engine.View;
import io.routebox.engine.internal.cost.Weigher;
import io.routebox.engine.internal.derived.Deferred;
import io.routebox.engine.internal.run.Bounds;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.charset.Charset;
import java.time.ZoneId;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalAmount;
import java.util.AbstractList;
import java.util.Collection;
import java.util.Date;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.RandomAccess;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.BaseStream;
import java.util.stream.Collector;
import org.jspecify.annotations.Nullable;

/** Checks and converts the Java values that scripts hold. */
public final class JavaValues {
  private static final int MAX_BITS = 4096;

  /** A script's own object, as the library sees it. It provides a safe text and hash itself. */
  public interface Guest {}

  private JavaValues() {}

  /** Lets a member's result reach the script if it is of a known kind, and within the limits. */
  public static @Nullable Object admit(JavaRun state, @Nullable Object value) {
    if (value == null
        || value instanceof Integer
        || value instanceof Boolean
        || value instanceof Provider
        || value instanceof ArgumentView) {
      return value;
    }
    if (value instanceof CharSequence || isContainer(value)) {
      state
          .budget()
          .check(
              value instanceof CharSequence ? Limit.STRING_LENGTH : Limit.COLLECTION_SIZE,
              state.java().sizeOf(value));
      return value;
    }
    if ((value instanceof BigInteger whole && whole.bitLength() > MAX_BITS)
        || (value instanceof BigDecimal decimal
            && (decimal.unscaledValue().bitLength() > MAX_BITS
                || Math.abs((long) decimal.scale()) > Bounds.DIGITS))) {
      throw Bounds.tooManyDigits(state);
    }
    if (value instanceof BaseStream<?, ?> stream) {
      return state.java().drawn(stream);
    }
    if (value instanceof Collector<?, ?, ?> collector) {
      return collector instanceof MeteredCollector
          ? value
          : new MeteredCollector(collector, state.java());
    }
    if (value instanceof Date date) {
      return ScriptLocale.dateIn(state, date);
    }
    if (value instanceof Throwable thrown) {
      state.messages().madeByScript(thrown);
    }
    if (value instanceof Iterator<?> iterator) {
      return iterator instanceof MeteredIterator
          ? value
          : new MeteredIterator(iterator, state.budget());
    }
    if (value instanceof Guest
        || value instanceof Deferred
        || value instanceof ScriptFunction
        || View.of(value) != null
        || JavaKinds.of(value).size() > 1
        || (value instanceof Class<?> type && state.library().allowsType(JavaKinds.nameOf(type)))) {
      return value;
    }
    throw state.deny("holding a " + value.getClass().getName());
  }

  /** A type test. For a part of the call, it is one of the application's own object. */
  public static boolean isInstance(@Nullable Object value, Class<?> type) {
    return (value instanceof ArgumentView view && type != Object.class)
        ? view.isInstanceOf(type)
        : type.isInstance(value);
  }

  public static boolean isScalar(@Nullable Object value) {
    return value == null
        || value instanceof String
        || value instanceof Number
        || value instanceof Boolean;
  }

  public static boolean isContainer(@Nullable Object value) {
    return value instanceof Collection
        || value instanceof Map
        || value instanceof Optional
        || (value != null && value.getClass().isArray());
  }

  /**
   * Whether a value that is no container has a hash, an order and a text that are the same in every
   * run and every process.
   */
  static boolean isPlain(@Nullable Object value) {
    return isScalar(value)
        || value instanceof Character
        || value instanceof Provider
        || value instanceof ServiceUrl
        || value instanceof ArgumentView
        || value instanceof Guest
        || value instanceof Deferred
        || ((value instanceof TemporalAccessor || value instanceof TemporalAmount)
            && !(value instanceof Enum))
        || value instanceof ZoneId
        || value instanceof Date
        || value instanceof UUID
        || value instanceof Locale
        || value instanceof Charset;
  }

  /** Whether a value that is no container has such a text. Others show their address. */
  static boolean hasText(@Nullable Object value) {
    return isPlain(value)
        || value instanceof CharSequence
        || value instanceof Enum
        || value instanceof Pattern
        || value instanceof Class
        || value instanceof OptionalInt
        || value instanceof OptionalLong
        || value instanceof OptionalDouble
        || (value instanceof Throwable && value.getClass().getName().startsWith("java."));
  }

  /** What Java's {@code String.valueOf} gives, paid for. */
  public static String text(JavaRun state, @Nullable Object value) {
    if (value instanceof String text) {
      return text;
    }
    state.java().print(value, /* arraysHaveText= */ false);
    return (String) requireNonNull(admit(state, String.valueOf(value)));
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
        JavaRun.current().java().touched(array);
        java.lang.reflect.Array.set(
            array, index, Overloads.convert(item, array.getClass().getComponentType()));
        return before;
      }

      @Override
      public int size() {
        return java.lang.reflect.Array.getLength(array);
      }
    }
    return new ArrayView();
  }

  /** Scripts throw checked exceptions without declaring them. */
  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
  public static <E extends Throwable> E rethrow(Throwable thrown) throws E {
    throw (E) thrown;
  }

  /** An iterator has no size to pay for beforehand, so it pays for each item. */
  private static final class MeteredIterator implements Iterator<@Nullable Object> {
    private final Iterator<?> items;
    private final Budget budget;
    private int drawn;

    MeteredIterator(Iterator<?> items, Budget budget) {
      this.items = items;
      this.budget = budget;
    }

    @Override
    public boolean hasNext() {
      return items.hasNext();
    }

    @Override
    public @Nullable Object next() {
      if (++drawn % Weigher.ITEMS_PER_STEP == 0) {
        budget.charge(1);
      }
      return items.next();
    }

    @Override
    public void remove() {
      items.remove();
    }
  }
}
