package io.routebox.engine.internal.derived;

import static io.routebox.engine.internal.derived.Values.Special.DECLINED;
import static io.routebox.engine.internal.derived.Values.Special.GENERATOR;
import static io.routebox.engine.internal.derived.Values.Special.NONE;

import io.routebox.engine.Read;
import io.routebox.engine.internal.derived.Values.Moment;
import io.routebox.engine.internal.derived.Values.Span;
import io.routebox.engine.internal.functions.TimeWindows;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.Temporal;
import java.util.Random;
import java.util.SplittableRandom;

/** The operations on the clock and on random numbers. */
public final class Times {
  /** The zone that the engines start in. Local time declines once the JVM has another. */
  public static final ZoneId HOME = ZoneId.systemDefault();

  private static final Read CLOCK = new Read(Read.Kind.CLOCK, null, null);
  private static final Read RANDOM = new Read(Read.Kind.RANDOM, null, null);

  /** A time as an object of some kind, by the names in the table of meanings. */
  record Time(String kind, long millis, ZoneId zone) {
    LocalDateTime local() {
      return LocalDateTime.ofInstant(Instant.ofEpochMilli(millis), zone);
    }

    /** A Java date has all the fields that a JavaScript date has. */
    boolean is(Object wanted) {
      return kind.equals(wanted) || (kind.equals(Moment.JAVAS) && wanted.equals("date"));
    }
  }

  private Times() {}

  static Object time(Op op, Dialect dialect, Read.Source call, Object a, Object b, Object c) {
    return switch (op) {
      case CLOCK -> call.answer(CLOCK);
      case ZONE ->
          a instanceof String name
                  && (dialect != Dialect.RUBY
                      || b.equals(true)
                      || name.matches("[+-]\\d\\d:\\d\\d|UTC"))
              ? ZoneId.of(name)
              : DECLINED;
      case TIME ->
          a instanceof Long millis && isNear(millis) ? make(millis, (String) b, c) : DECLINED;
      case IN_ZONE ->
          a instanceof Time time && time.kind().equals("ruby") && b instanceof ZoneId zone
              ? new Time("ruby", time.millis(), zone)
              : DECLINED;
      case MILLIS ->
          a instanceof Instant instant && (b.equals("instant") || b.equals("seconds"))
              ? dialect.of(b.equals("instant") ? instant.toEpochMilli() : instant.getEpochSecond())
              : a instanceof Time time && time.is(b) ? (Object) time.millis() : DECLINED;
      case TIME_OF_DAY ->
          localOf(a, "stamp") instanceof LocalDateTime local ? local.toLocalTime() : DECLINED;
      case FIELD -> field(dialect, localOf(a, (String) b), c);
      case SECOND_OF -> a instanceof String text ? (Object) TimeWindows.secondOf(text) : DECLINED;
      case WITHIN ->
          a instanceof LocalTime now
              ? (Object) TimeWindows.contains(now.toSecondOfDay(), (Long) b, (Long) c)
              : DECLINED;
      default ->
          (c instanceof String kind ? orderOfKind(kind, a, b) : orderOfJavas(a, b))
                  instanceof Integer order
              ? (Object) (order < 0)
              : DECLINED;
    };
  }

  /** Whether a time is between 1970 and 2286, in which all the languages' calendars agree. */
  private static boolean isNear(long millis) {
    return millis >= 0 && millis < 10_000_000_000_000L;
  }

  /** Ruby's time plus or minus seconds. */
  static Object shift(Op op, Object a, Object b) {
    if (!(a instanceof Time time)
        || !(b instanceof Long seconds)
        || (op != Op.ADD && op != Op.SUBTRACT)) {
      return DECLINED;
    }
    long millis = time.millis() + Math.multiplyExact(seconds, op == Op.ADD ? 1000 : -1000);
    return isNear(millis) ? new Time(time.kind(), millis, time.zone()) : DECLINED;
  }

  /** How two times compare under {@code <}. JavaScript takes a date for a number there. */
  static Object order(Dialect dialect, Object a, Object b) {
    return switch (dialect) {
      case JAVASCRIPT ->
          orderOfKind(
              "date",
              a instanceof Long millis ? new Moment("date", millis) : a,
              b instanceof Long millis ? new Moment("date", millis) : b);
      case GROOVY -> a instanceof Temporal ? orderOfJavas(a, b) : orderOfKind("date", a, b);
      case RUBY -> orderOfKind("ruby", a, b);
    };
  }

  private static Object orderOfKind(String kind, Object a, Object b) {
    return millisOf(kind, a) instanceof Long x && millisOf(kind, b) instanceof Long y
        ? (Object) Long.compare(x, y)
        : DECLINED;
  }

  @SuppressWarnings("unchecked") // They are of one class.
  private static Object orderOfJavas(Object a, Object b) {
    return a instanceof Temporal && a.getClass() == b.getClass()
        ? (Object) ((Comparable<Object>) a).compareTo(b)
        : DECLINED;
  }

  private static Object millisOf(String kind, Object value) {
    return value instanceof Time time && time.kind().equals(kind)
        ? (Object) time.millis()
        : value instanceof Moment own && own.kind().equals(kind) ? (Object) own.millis() : DECLINED;
  }

  static String kindOf(Object value) {
    return value instanceof Time time
        ? time.kind()
        : value instanceof LocalTime
            ? "time"
            : value instanceof Instant
                ? "instant"
                : value instanceof LocalDateTime
                    ? "local"
                    : value instanceof LocalDate ? "day" : "";
  }

  private static Object make(long millis, String kind, Object where) {
    if (kind.equals("instant")) {
      return Instant.ofEpochMilli(millis);
    }
    if (!((where == NONE && ZoneId.systemDefault().equals(HOME) ? HOME : where)
        instanceof ZoneId zone)) {
      return DECLINED;
    }
    Time time = new Time(kind, millis, zone);
    return switch (kind) {
      case "time" -> time.local().toLocalTime();
      case "day" -> time.local().toLocalDate();
      case "local" -> time.local();
      default -> time;
    };
  }

  private static Object localOf(Object value, String kind) {
    if (!(value instanceof Time time)) {
      return value instanceof Temporal && kind.equals("stamp") ? value : DECLINED;
    }
    return kind.equals("utc") && time.kind().equals("date")
        ? new Time(kind, time.millis(), ZoneOffset.UTC).local()
        : time.is(kind) ? time.local() : DECLINED;
  }

  private static Object field(Dialect dialect, Object local, Object name) {
    if (local instanceof LocalDateTime both) {
      Object field = ofDay(dialect, both.toLocalTime(), name);
      return field == DECLINED ? ofDate(dialect, both.toLocalDate(), name) : field;
    }
    return local instanceof LocalTime time
        ? ofDay(dialect, time, name)
        : local instanceof LocalDate date ? ofDate(dialect, date, name) : DECLINED;
  }

  /** A field of a date or a calendar. A calendar names its fields by number. */
  private static Object ofDate(Dialect dialect, LocalDate date, Object name) {
    int weekday = date.getDayOfWeek().getValue() % 7;
    return switch (name.toString()) {
      case "day" -> dialect.of(date.getDayOfMonth());
      case "month" -> dialect.of(date.getMonthValue());
      case "year" -> dialect.of(date.getYear());
      case "weekday" -> dialect.of(weekday);
      case "7" -> dialect.of(weekday + 1);
      case "dayOfWeek" -> date.getDayOfWeek();
      default -> DECLINED;
    };
  }

  private static Object ofDay(Dialect dialect, LocalTime time, Object name) {
    return switch (name.toString()) {
      case "hour", "11" -> dialect.of(time.getHour());
      case "minute", "12" -> dialect.of(time.getMinute());
      case "second", "13" -> dialect.of(time.getSecond());
      default -> DECLINED;
    };
  }

  /** Operand 0 of a draw is its index in the run. */
  static Object chance(Op op, Dialect dialect, Read.Source call, Object a, Object b, Object c) {
    if (op == Op.GENERATOR) {
      return b == GENERATOR ? a : DECLINED;
    }
    if (!(a instanceof Integer turn) || !(call.answer(RANDOM) instanceof Long seed)) {
      return DECLINED;
    }
    // As Run.random has it.
    Random random = new Random(new SplittableRandom(seed + turn).nextLong());
    return switch (op) {
      case FRACTION -> dialect.of(random.nextDouble());
      case COIN -> random.nextBoolean();
      case BELOW ->
          !Numbers.isIndex(dialect, b)
              ? DECLINED
              : c == NONE
                  ? dialect.of(random.nextInt((int) Numbers.whole(b)))
                  : Numbers.isIndex(dialect, c)
                      ? dialect.of(random.nextInt((int) Numbers.whole(c), (int) Numbers.whole(b)))
                      : DECLINED;
      default ->
          inRuby(random.nextDouble(), b instanceof Long bound ? new Span(0, bound, true) : b);
    };
  }

  private static Object inRuby(double fraction, Object bound) {
    if (!(bound instanceof Span span)
        || Math.abs((double) span.first()) > 1e9
        || Math.abs((double) span.last()) > 1e9) {
      return DECLINED;
    }
    long length = span.last() - span.first() + (span.exclusive() ? 0 : 1);
    return length > 0 ? (Object) (span.first() + (long) (fraction * (double) length)) : DECLINED;
  }
}
