package io.routebox.engine.internal.derived;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.routebox.engine.Read;
import io.routebox.engine.View;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.Collection;
import java.util.Date;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The values of terms, beside strings, booleans, numbers, views, zones and the times of {@code
 * java.time}. All are immutable.
 */
public final class Values {
  /** The longest text that an operation takes, so that a script pays next to nothing for it. */
  static final int MAX_TEXT = 512;

  private Values() {}

  /** An object of the scripts' library that has no state, so that a constant can stand for it. */
  public interface Stateless {
    Special asSpecial();
  }

  /** The values that are singletons. */
  public enum Special {
    /**
     * The operands are outside the domain in which an operation is known to agree with the
     * language.
     */
    DECLINED,
    /** An operand that is left out. */
    NONE,
    NULL,
    /** JavaScript's. */
    UNDEFINED,
    /** A generator that draws from the run's random numbers. */
    GENERATOR,
    /** Groovy's {@code JsonSlurper}. */
    JSON_PARSER,
    UTF_8
  }

  /** A BigInt of JavaScript's that fits 64 bits. */
  public record Big(long value) {}

  /** One of Ruby's. The call's maps take it for the key that it spells. */
  public record Symbol(String name) {}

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

  /** An array of bytes, with a character for each. */
  public record Bytes(String latin1) {
    static Bytes of(byte[] bytes) {
      return new Bytes(new String(bytes, ISO_8859_1));
    }

    byte[] array() {
      return latin1.getBytes(ISO_8859_1);
    }
  }

  /** A digest, or without an algorithm a CRC32, with the bytes that it has taken so far. */
  record Digest(String algorithm, String taken) {}

  /** A list, map or object in the call, with the answer that its read got. */
  record Part(Read read, Object shape) {}

  /** A new "array", "list" or "match", such as the pieces of a text. */
  record Copy(String kind, List<Object> items) {}

  /**
   * Whether a value can be handed to a script, which cannot tell it from one that it computed
   * itself.
   */
  public static boolean isScalar(Object value) {
    return value instanceof Boolean
        || value instanceof String
        || value instanceof Number
        || value instanceof Big
        || value instanceof Character
        || value instanceof DayOfWeek
        || value == Special.NULL
        || value == Special.UNDEFINED;
  }

  /** Whether a value may stand in a step, and so has to cross from a worker. */
  static boolean isConstant(Object value) {
    return value instanceof Boolean
        || value instanceof String
        || Numbers.isWhole(value)
        || value instanceof Double
        || value instanceof Special
        || value instanceof Span
        || value instanceof Regex
        || value instanceof ZoneId;
  }

  /** About how much memory a value takes. */
  public static long bytesOf(Object value) {
    if (value instanceof ConstantSet members) {
      return members.items().stream().mapToLong(item -> 64 + bytesOf(item)).sum();
    }
    return value instanceof String text
        ? 40 + 2L * text.length()
        : value instanceof Regex
            ? 8192
            : value instanceof Bytes bytes ? 56 + bytes.latin1().length() : 24;
  }

  /** A copy of a value of one of Java's types that a script holds, or {@link Special#DECLINED}. */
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
    if (value instanceof Stateless object) {
      return object.asSpecial();
    }
    if (StandardCharsets.UTF_8.equals(value)) {
      return Special.UTF_8;
    }
    if (value instanceof byte[] bytes && bytes.length <= MAX_TEXT) {
      return Bytes.of(bytes);
    }
    if (dialect == Dialect.GROOVY) {
      if (value instanceof BigDecimal decimal && decimal.precision() <= 15) {
        return decimal;
      }
      if (value instanceof BigInteger whole && whole.bitLength() < Integer.SIZE) {
        return whole;
      }
      if (value instanceof Pattern pattern && pattern.flags() == 0) {
        return Regex.of(dialect, pattern.pattern(), "");
      }
      // An array finds a single letter by its code too.
      if (value instanceof String[] texts
          && Arrays.stream(texts).noneMatch(text -> text == null || text.length() == 1)) {
        return membersOf(dialect, ConstantSet.Kind.JAVAS, Arrays.asList(texts));
      }
    }
    // Any other collection may have an equality or an order of its own, or read the call.
    String type = value == null ? "" : value.getClass().getName();
    if (type.startsWith("java.util.")
        && !type.contains("$Unmodifiable")
        && !type.contains("SubList")) {
      if (value instanceof HashMap<?, ?> map) {
        return membersOf(dialect, ConstantSet.Kind.OBJECT, map.keySet());
      }
      if (value instanceof Collection<?> items
          && (items instanceof List
              || items instanceof HashSet
              || type.contains("ImmutableCollections"))) {
        return membersOf(
            dialect,
            type.contains("Immutable")
                ? ConstantSet.Kind.JAVAS
                : items instanceof List ? ConstantSet.Kind.LIST : ConstantSet.Kind.SET,
            items);
      }
    }
    return dialect.of(value);
  }

  /**
   * JavaScript and Ruby choose the type of a number that they hand to Java, so it may equal no
   * item.
   */
  private static Object membersOf(Dialect dialect, ConstantSet.Kind kind, Collection<?> items) {
    return items.size() > ConstantSet.MAX_ITEMS
        ? Special.DECLINED
        : ConstantSet.of(
            kind,
            items.stream()
                .map(
                    item ->
                        dialect == Dialect.GROOVY
                                || kind == ConstantSet.Kind.OBJECT
                                || item instanceof String
                                || (dialect == Dialect.JAVASCRIPT && item instanceof Integer)
                            ? dialect.of(item)
                            : Special.DECLINED)
                .toList());
  }
}
