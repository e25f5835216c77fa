package io.routebox.engine.internal.derived;

import static io.routebox.engine.internal.derived.Values.Special.DECLINED;
import static io.routebox.engine.internal.derived.Values.Special.GENERATOR;
import static io.routebox.engine.internal.derived.Values.Special.UNDEFINED;

import io.routebox.engine.Read;
import io.routebox.engine.internal.derived.Values.Span;
import io.routebox.engine.internal.library.Routing;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Random;
import java.util.SplittableRandom;

/** The operations on the clock and on random numbers. */
public final class Moments {
  /** The zone that the engines start in. Local time declines once the JVM has another. */
  public static final ZoneId HOME = ZoneId.systemDefault();

  private static final Read CLOCK = new Read(Read.Kind.CLOCK, null, null);
  private static final Read RANDOM = new Read(Read.Kind.RANDOM, null, null);

  /** A time as an object of some kind, by the names in the table of meanings. */
  private record Time(String kind, long millis, ZoneId zone) {
    LocalDateTime local() {
      return LocalDateTime.ofInstant(Instant.ofEpochMilli(millis), zone);
    }
  }

  private Moments() {}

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
      case TIME -> make((Long) a, (String) b, c);
      case IN_ZONE ->
          a instanceof Time time && time.kind().equals("ruby") && b instanceof ZoneId zone
              ? new Time("ruby", time.millis(), zone)
              : DECLINED;
      case MILLIS ->
          a instanceof Instant instant && b.equals("instant")
              ? (Object) instant.toEpochMilli()
              : a instanceof Time time && time.kind().equals(b) ? (Object) time.millis() : DECLINED;
      case TIME_OF_DAY ->
          a instanceof Time time && time.kind().equals("stamp")
              ? time.local().toLocalTime()
              : DECLINED;
      case FIELD -> field(dialect, a, (String) b, c);
      case SECOND_OF -> a instanceof String text ? (Object) Routing.secondOf(text) : DECLINED;
      case WITHIN ->
          a instanceof LocalTime now
              ? (Object) Routing.isWithin(now.toSecondOfDay(), (Long) b, (Long) c)
              : DECLINED;
      default ->
          a instanceof LocalTime x && b instanceof LocalTime y
              ? (Object) x.isBefore(y)
              : a instanceof Instant x && b instanceof Instant y
                  ? (Object) x.isBefore(y)
                  : DECLINED;
    };
  }

  static String kindOf(Object value) {
    return value instanceof Time time
        ? time.kind()
        : value instanceof LocalTime ? "time" : value instanceof Instant ? "instant" : "";
  }

  private static Object make(long millis, String kind, Object where) {
    if (kind.equals("instant")) {
      return Instant.ofEpochMilli(millis);
    }
    if (!((where == UNDEFINED && ZoneId.systemDefault().equals(HOME) ? HOME : where)
        instanceof ZoneId zone)) {
      return DECLINED;
    }
    Time time = new Time(kind, millis, zone);
    return kind.equals("time") ? time.local().toLocalTime() : time;
  }

  private static Object field(Dialect dialect, Object value, String kind, Object name) {
    if (value instanceof LocalTime time && kind.equals("stamp")) {
      return ofDay(dialect, time, name);
    }
    if (!(value instanceof Time time) || !time.kind().equals(kind.equals("utc") ? "date" : kind)) {
      return DECLINED;
    }
    LocalDateTime local =
        (kind.equals("utc") ? new Time(kind, time.millis(), ZoneOffset.UTC) : time).local();
    int weekday = local.getDayOfWeek().getValue() % 7;
    // A calendar's fields go by number.
    return switch (name.toString()) {
      case "day" -> dialect.of(local.getDayOfMonth());
      case "weekday" -> dialect.of(weekday);
      case "7" -> dialect.of(weekday + 1);
      case "dayOfWeek" -> local.getDayOfWeek();
      default -> ofDay(dialect, local.toLocalTime(), name);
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

  /**
   * The first operand of a draw is its turn, which {@code GENERATOR} passes on if its own second
   * operand is one.
   */
  static Object chance(Op op, Dialect dialect, Read.Source call, Object a, Object b, Object c) {
    if (op == Op.GENERATOR) {
      return a == UNDEFINED ? GENERATOR : b == GENERATOR ? a : DECLINED;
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
              : c == UNDEFINED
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
