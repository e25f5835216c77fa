package io.routebox.engine.internal.library;

import static java.util.Objects.requireNonNull;

import io.routebox.engine.internal.run.RunRandom;
import java.text.ParseException;
import java.text.SimpleDateFormat;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Calendar;
import java.util.Collections;
import java.util.Date;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.TimeZone;
import java.util.UUID;
import java.util.regex.Pattern;

/**
 * The stand-ins that would read the host's clock, zone, locale or random numbers. They ask the run.
 */
@SuppressWarnings({
  "UnusedMethod",
  "JavaUtilDate"
}) // JavaLibrary finds them, and scripts ask for these types.
final class ClockStandIns {
  /** A field of one or two letters for a year or a week's year, or one for a zone. */
  private static final Pattern READS_THE_HOST =
      Pattern.compile("(?<!y)y{1,2}(?!y)|(?<!Y)Y{1,2}(?!Y)|[zZ]");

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
    return now(type, Locality.zone());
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
    return calendar(Locality.timeZone());
  }

  @StandIn("Calendar.getInstance")
  static Calendar calendar(TimeZone zone) {
    Calendar calendar = Calendar.getInstance(zone, Locality.FOR_DATES);
    calendar.setTimeInMillis(millis());
    return calendar;
  }

  @StandIn("ZoneId.systemDefault")
  static ZoneId zone() {
    return Locality.zone();
  }

  @StandIn("TimeZone.getDefault")
  static TimeZone timeZone() {
    return Locality.timeZone();
  }

  @StandIn("SimpleDateFormat.new")
  static SimpleDateFormat format() {
    return Locality.inZone(
        (SimpleDateFormat)
            java.text.DateFormat.getDateTimeInstance(
                java.text.DateFormat.SHORT, java.text.DateFormat.SHORT, Locality.FOR_DATES));
  }

  @StandIn("SimpleDateFormat.new")
  static SimpleDateFormat format(String pattern) {
    return Locality.format(pattern);
  }

  @StandIn("SimpleDateFormat.new")
  static SimpleDateFormat format(String pattern, Locale locale) {
    return Locality.inZone(new SimpleDateFormat(pattern, locale));
  }

  @StandIn("DateTimeFormatter.ofPattern")
  static DateTimeFormatter formatter(String pattern) {
    return formatter(pattern, Locality.FOR_DATES);
  }

  @StandIn("DateTimeFormatter.ofPattern")
  static DateTimeFormatter formatter(String pattern, Locale locale) {
    return DateTimeFormatter.ofPattern(pattern, locale);
  }

  /** The century of a short year goes by the clock. */
  @StandIn("SimpleDateFormat.parse")
  static Date parse(SimpleDateFormat self, String text) throws ParseException {
    if (READS_THE_HOST.matcher(self.toPattern()).find()) {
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
