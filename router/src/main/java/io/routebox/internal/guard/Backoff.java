package io.routebox.internal.guard;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.lang.management.ManagementFactory;
import java.util.concurrent.TimeUnit;

/**
 * Exponential back-off for work that the machine kept from succeeding. The pause stays short, so
 * that the end of a fault shows soon, unless the attempts themselves are costly. Thread-safe.
 */
public final class Backoff {
  private static final long FIRST_PAUSE_NANOS = TimeUnit.MILLISECONDS.toNanos(250);
  private static final long MAX_PAUSE_NANOS = TimeUnit.SECONDS.toNanos(1);

  /** Retries take at most one part in so many of a processor. */
  private static final int DUTY_CYCLE = 20;

  @GuardedBy("this")
  private long pauseNanos;

  @GuardedBy("this")
  private long dueAt;

  /** Notes a failed attempt, and the CPU time that it took. */
  public synchronized void failed(long cpuNanos) {
    // The first attempt also pays for loading classes, and for the rules that did compile.
    long rest = pauseNanos == 0 ? 0 : DUTY_CYCLE * cpuNanos;
    pauseNanos = Math.max(FIRST_PAUSE_NANOS, Math.min(MAX_PAUSE_NANOS, 2 * pauseNanos));
    dueAt = System.nanoTime() + Math.max(pauseNanos, rest);
  }

  public synchronized void reset() {
    pauseNanos = 0;
  }

  public synchronized boolean isDue() {
    return pauseNanos > 0 && System.nanoTime() - dueAt >= 0;
  }

  /** The CPU time of the current thread, or -1 where the JVM does not count it. */
  public static long cpuNanos() {
    return ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
  }
}
