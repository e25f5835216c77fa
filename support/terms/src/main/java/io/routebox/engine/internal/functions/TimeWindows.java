package io.routebox.engine.internal.functions;

import java.time.LocalTime;

/** Windows in the time of day, such as 22:00 to 06:00. */
public final class TimeWindows {
  private TimeWindows() {}

  /**
   * Whether a second of the day is in a window, which includes its start but not its end, and may
   * span midnight.
   */
  public static boolean contains(long now, long from, long to) {
    return from <= to ? now >= from && now < to : now >= from || now < to;
  }

  /** The second of the day for a time such as {@code 6:00}, {@code 22:00:30} or {@code 24:00}. */
  public static long secondOf(String time) {
    return time.matches("24:00(:00)?")
        ? 86_400
        : LocalTime.parse(time.matches("[0-9]:.*") ? "0" + time : time).toSecondOfDay();
  }
}
