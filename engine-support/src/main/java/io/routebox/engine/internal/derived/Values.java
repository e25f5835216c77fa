package io.routebox.engine.internal.derived;

import io.routebox.engine.Read;
import io.routebox.engine.View;
import io.routebox.engine.internal.run.RunRandom;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.Collection;
import java.util.Date;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The values of terms, beside strings, booleans, numbers, views, zones and the times of {@code
 * java.time}.
 */
public final class Values {
  /** The longest text that an operation takes, so that a script pays next to nothing for it. */
  static final int MAX_TEXT = 512;

  /** The most items of a script's own list that a term takes in. */
  public static final int MAX_MEMBERS = 1000;

  private Values() {}

  /** Values without parts. */
  public enum Special {
    /**
     * The operands are outside the domain in which an operation is known to agree with the
     * language.
     */
    DECLINED,
    NULL,
    /** JavaScript's, and an operand that is left out. */
    UNDEFINED,
    /** A generator that draws from the run's random numbers. */
    GENERATOR
  }

  /** A BigInt of JavaScript's that fits 64 bits. */
  public record Big(long value) {}

  /**
   * A range of whole numbers as it was written. One without an end has the largest. Groovy's ranges
   * of ints hold no Long.
   */
  public record Span(long first, long last, boolean exclusive, boolean ofInts) {
    public Span(long first, long last, boolean exclusive) {
      this(first, last, exclusive, false);
    }
  }

  /** A date or a time of the script's own. It is only compared, since its zone is not known. */
  public record Moment(String kind, long millis) {
    /** The kind of a {@link Date} in JavaScript. */
    static final String JAVAS = "java date";
  }

  /** A list, map or object in the call, with the answer that its read got. */
  record Part(Read read, Object shape) {}

  /** A new "array" or "list", with the items of one of the call's, or the pieces of a text. */
  record Copy(String kind, List<Object> items) {}

  /** A script's own list or set of constants. */
  public static final class Members {
    private final List<Object> items;
    private final Map<Object, Integer> positions = new HashMap<>();

    private Members(List<Object> items) {
      this.items = List.copyOf(items);
      for (int i = 0; i < items.size(); i++) {
        positions.putIfAbsent(items.get(i), i);
      }
    }

    /** Declines unless there are few items, and each is one that only its equal is equal to. */
    public static Object of(List<Object> items) {
      return items.size() <= MAX_MEMBERS
              && items.stream().allMatch(item -> isDiscrete(item) || item instanceof Span)
          ? new Members(items)
          : Special.DECLINED;
    }

    static boolean isDiscrete(Object value) {
      return value instanceof String
          || value instanceof Integer
          || value instanceof Long
          || value == Special.NULL
          || (value instanceof Big big && !Dialect.isSafe(big.value()));
    }

    public List<Object> items() {
      return items;
    }

    /** Some of Java's lists throw when they are asked for null. */
    boolean canSeek(Object value) {
      return value != Special.NULL && isDiscrete(value);
    }

    int positionOf(Object value) {
      return positions.getOrDefault(value, -1);
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Members members && items.equals(members.items);
    }

    @Override
    public int hashCode() {
      return items.hashCode();
    }
  }

  /** A value of one of Java's types that a script holds, as a term takes it in. */
  @SuppressWarnings("JavaUtilDate") // Scripts use it.
  public static Object ofJava(Dialect dialect, @Nullable Object value) {
    if (value instanceof View
        || value instanceof ZoneId
        || value instanceof LocalTime
        || value instanceof LocalDate
        || value instanceof LocalDateTime
        || value instanceof Instant) {
      return value;
    }
    if (value instanceof Date date && date.getClass() == Date.class) {
      return new Moment(dialect == Dialect.GROOVY ? "date" : Moment.JAVAS, date.getTime());
    }
    if (value instanceof RunRandom) {
      return Special.GENERATOR;
    }
    if (value instanceof BigDecimal decimal
        && dialect == Dialect.GROOVY
        && decimal.precision() <= 15) {
      return decimal;
    }
    if (value instanceof String[] texts
        && dialect == Dialect.GROOVY
        && texts.length <= MAX_MEMBERS) {
      // An array finds a single letter by its code too.
      return Members.of(
          Stream.of(texts)
              .map(
                  item ->
                      item != null && item.length() == 1
                          ? Special.DECLINED
                          : memberOf(dialect, item))
              .toList());
    }
    // Any other collection may have an equality of its own, or read the call.
    if (value instanceof Collection<?> items
        && (items instanceof List || items instanceof HashSet)
        && items.getClass().getName().startsWith("java.util.")
        && !items.getClass().getName().contains("$Unmodifiable")
        && !items.getClass().getName().contains("SubList")
        && items.size() <= MAX_MEMBERS) {
      return Members.of(items.stream().map(item -> memberOf(dialect, item)).toList());
    }
    return dialect.of(value);
  }

  /**
   * JavaScript and Ruby choose the type of a number that they hand to Java, so it may equal no
   * item.
   */
  private static Object memberOf(Dialect dialect, @Nullable Object item) {
    boolean comparable =
        dialect == Dialect.GROOVY
            || item instanceof String
            || (dialect == Dialect.JAVASCRIPT && item instanceof Integer);
    return comparable && item != null ? dialect.of(item) : Special.DECLINED;
  }
}
