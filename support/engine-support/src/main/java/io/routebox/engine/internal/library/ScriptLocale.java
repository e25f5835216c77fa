package io.routebox.engine.internal.library;

import io.routebox.engine.Sandbox;
import java.text.SimpleDateFormat;
import java.time.ZoneId;
import java.util.Calendar;
import java.util.Date;
import java.util.Locale;
import java.util.TimeZone;

/** The locale and the time zone of a script that names none. The JVM's locale never counts. */
@SuppressWarnings("JavaUtilDate") // Scripts ask for it.
public final class ScriptLocale {
  /** The root locale would shorten the names of days and months. */
  static final Locale FOR_DATES = Locale.US;

  private ScriptLocale() {}

  static ZoneId zone() {
    return JavaRun.current().run().sandbox().timeZone().orElseGet(ZoneId::systemDefault);
  }

  static TimeZone timeZone() {
    return timeZone(JavaRun.current().run().sandbox());
  }

  public static TimeZone timeZone(Sandbox sandbox) {
    return sandbox.timeZone().map(TimeZone::getTimeZone).orElseGet(TimeZone::getDefault);
  }

  public static SimpleDateFormat format(String pattern) {
    return inZone(new SimpleDateFormat(pattern, FOR_DATES));
  }

  static SimpleDateFormat inZone(SimpleDateFormat format) {
    format.setTimeZone(timeZone());
    return format;
  }

  /** A date whose fields and text are those of the policy's zone. */
  static Date dateIn(JavaRun state, Date date) {
    return date instanceof ZonedDate || state.run().sandbox().timeZone().isEmpty()
        ? date
        : new ZonedDate(date.getTime());
  }

  @SuppressWarnings({"serial", "deprecation"}) // Never serialized, and scripts call these.
  private static final class ZonedDate extends Date {
    ZonedDate(long millis) {
      super(millis);
    }

    private int field(int field) {
      Calendar calendar = Calendar.getInstance(timeZone(), FOR_DATES);
      calendar.setTime(this);
      return calendar.get(field);
    }

    @Override
    public int getHours() {
      return field(Calendar.HOUR_OF_DAY);
    }

    @Override
    public int getMinutes() {
      return field(Calendar.MINUTE);
    }

    @Override
    public int getDay() {
      return field(Calendar.DAY_OF_WEEK) - Calendar.SUNDAY;
    }

    @Override
    public String toString() {
      return format("EEE MMM dd HH:mm:ss zzz ").format(this) + field(Calendar.YEAR);
    }
  }
}
