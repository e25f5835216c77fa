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

/** The shims that would read the host's clock, zone, locale or random numbers. They ask the run. */
@SuppressWarnings({
  "UnusedMethod",
  "JavaUtilDate"
}) // JavaLibrary finds them, and scripts ask for these types.
final class ClockShims {
  /** A field of one or two letters for a year or a week's year, or one for a zone. */
  private static final Pattern READS_THE_HOST =
      Pattern.compile("(?<!y)y{1,2}(?!y)|(?<!Y)Y{1,2}(?!Y)|[zZ]");

  private ClockShims() {}

  @Shim("System.currentTimeMillis")
  static long millis() {
    return JavaRun.current().run().clock();
  }

  @Shim({
    "Instant.now",
    "LocalDate.now",
    "LocalTime.now",
    "LocalDateTime.now",
    "ZonedDateTime.now",
    "OffsetDateTime.now"
  })
  static Object now(Class<?> type) throws ReflectiveOperationException {
    return now(type, ScriptLocale.zone());
  }

  @Shim({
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

  @Shim("Date.new")
  static Date date() {
    return new Date(millis());
  }

  @Shim("Date.new")
  static Date date(long millis) {
    return new Date(millis);
  }

  @Shim("Calendar.getInstance")
  static Calendar calendar() {
    return calendar(ScriptLocale.timeZone());
  }

  @Shim("Calendar.getInstance")
  static Calendar calendar(TimeZone zone) {
    Calendar calendar = Calendar.getInstance(zone, ScriptLocale.FOR_DATES);
    calendar.setTimeInMillis(millis());
    return calendar;
  }

  @Shim("ZoneId.systemDefault")
  static ZoneId zone() {
    return ScriptLocale.zone();
  }

  @Shim("TimeZone.getDefault")
  static TimeZone timeZone() {
    return ScriptLocale.timeZone();
  }

  @Shim("SimpleDateFormat.new")
  static SimpleDateFormat format() {
    return ScriptLocale.inZone(
        (SimpleDateFormat)
            java.text.DateFormat.getDateTimeInstance(
                java.text.DateFormat.SHORT, java.text.DateFormat.SHORT, ScriptLocale.FOR_DATES));
  }

  @Shim("SimpleDateFormat.new")
  static SimpleDateFormat format(String pattern) {
    return ScriptLocale.format(pattern);
  }

  @Shim("SimpleDateFormat.new")
  static SimpleDateFormat format(String pattern, Locale locale) {
    return ScriptLocale.inZone(new SimpleDateFormat(pattern, locale));
  }

  @Shim("DateTimeFormatter.ofPattern")
  static DateTimeFormatter formatter(String pattern) {
    return formatter(pattern, ScriptLocale.FOR_DATES);
  }

  @Shim("DateTimeFormatter.ofPattern")
  static DateTimeFormatter formatter(String pattern, Locale locale) {
    return DateTimeFormatter.ofPattern(pattern, locale);
  }

  /**
   * Denies a pattern with a two-digit year, whose century would follow the real clock, or with a
   * zone's name.
   */
  @Shim("SimpleDateFormat.parse")
  static Date parse(SimpleDateFormat self, String text) throws ParseException {
    if (READS_THE_HOST.matcher(self.toPattern()).find()) {
      throw JavaRun.current().deny("parsing a year of two digits or the name of a zone");
    }
    return self.parse(text);
  }

  @Shim("Math.random")
  static double fraction() {
    return JavaRun.current().run().random().nextDouble();
  }

  @Shim({"Random.new", "ThreadLocalRandom.current"})
  static Random random() {
    return new RunRandom(JavaRun.current().run());
  }

  @Shim("Random.new")
  static Random random(long seed) {
    return new Random(seed);
  }

  @Shim("UUID.randomUUID")
  static UUID uuid() {
    return new UUID(
        (random().nextLong() & ~0xF000L) | 0x4000, (random().nextLong() >>> 2) | Long.MIN_VALUE);
  }

  @Shim("Collections.shuffle")
  static void shuffle(List<?> list) {
    Collections.shuffle(list, random());
  }

  @Shim("Collections.shuffle")
  static void shuffle(List<?> list, Random random) {
    Collections.shuffle(list, random);
  }
}
