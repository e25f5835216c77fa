package io.routebox.engine.internal.library;

import static java.util.Objects.requireNonNull;

import io.routebox.engine.internal.run.RunRandom;
import java.text.ParseException;
import java.text.SimpleDateFormat;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Calendar;
import java.util.Collections;
import java.util.Date;
import java.util.List;
import java.util.Random;
import java.util.TimeZone;
import java.util.UUID;

/** The stand-ins that would read the host's clock or its random numbers. They ask the run. */
@SuppressWarnings({
  "UnusedMethod",
  "JavaUtilDate"
}) // JavaLibrary finds them, and scripts ask for these types.
final class ClockStandIns {
  private ClockStandIns() {}

  @StandIn("System.currentTimeMillis")
  static long millis() {
    return JavaRun.current().run().clock();
  }

  @StandIn({
    "Instant.now",
    "LocalDate.now",
    "LocalTime.now",
    "LocalDateTime.now",
    "ZonedDateTime.now",
    "OffsetDateTime.now"
  })
  static Object now(Class<?> type) throws ReflectiveOperationException {
    return now(type, ZoneId.systemDefault());
  }

  @StandIn({
    "LocalDate.now",
    "LocalTime.now",
    "LocalDateTime.now",
    "ZonedDateTime.now",
    "OffsetDateTime.now"
  })
  static Object now(Class<?> type, ZoneId zone) throws ReflectiveOperationException {
    return type.getMethod("now", Clock.class)
        .invoke(null, Clock.fixed(Instant.ofEpochMilli(millis()), requireNonNull(zone)));
  }

  @StandIn("Date.new")
  static Date date() {
    return new Date(millis());
  }

  @StandIn("Date.new")
  static Date date(long millis) {
    return new Date(millis);
  }

  @StandIn("Calendar.getInstance")
  static Calendar calendar() {
    return calendar(TimeZone.getDefault());
  }

  @StandIn("Calendar.getInstance")
  static Calendar calendar(TimeZone zone) {
    Calendar calendar = Calendar.getInstance(zone);
    calendar.setTimeInMillis(millis());
    return calendar;
  }

  /** The century of a short year goes by the clock. */
  @StandIn("SimpleDateFormat.parse")
  static Date parse(SimpleDateFormat self, String text) throws ParseException {
    if (self.toPattern().matches("(?is).*(?<!y)y{1,2}(?!y).*|.*z.*")) {
      throw JavaRun.current().deny("parsing a year of two digits or the name of a zone");
    }
    return self.parse(text);
  }

  @StandIn("Math.random")
  static double fraction() {
    return JavaRun.current().run().random().nextDouble();
  }

  @StandIn({"Random.new", "ThreadLocalRandom.current"})
  static Random random() {
    return new RunRandom(JavaRun.current().run());
  }

  @StandIn("Random.new")
  static Random random(long seed) {
    return new Random(seed);
  }

  @StandIn("UUID.randomUUID")
  static UUID uuid() {
    return new UUID(
        (random().nextLong() & ~0xF000L) | 0x4000, (random().nextLong() >>> 2) | Long.MIN_VALUE);
  }

  @StandIn("Collections.shuffle")
  static void shuffle(List<?> list) {
    Collections.shuffle(list, random());
  }

  @StandIn("Collections.shuffle")
  static void shuffle(List<?> list, Random random) {
    Collections.shuffle(list, random);
  }
}
