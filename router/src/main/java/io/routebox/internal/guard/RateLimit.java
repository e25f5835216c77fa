package io.routebox.internal.guard;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;

/** A token bucket that starts full. */
public final class RateLimit {
  private final double capacity;
  private final double perNano;
  private final LongSupplier clock;

  @GuardedBy("this")
  private double tokens;

  @GuardedBy("this")
  private long refilledAt;

  @GuardedBy("this")
  private long refusals;

  public RateLimit(long perMinute, LongSupplier clock) {
    this.capacity = (double) perMinute;
    this.perNano = capacity / (double) TimeUnit.MINUTES.toNanos(1);
    this.clock = clock;
    this.tokens = capacity;
    this.refilledAt = clock.getAsLong();
  }

  /** Takes a token. Returns how many were refused since the last one, or -1 if this one is. */
  public synchronized long take() {
    long now = clock.getAsLong();
    tokens = Math.min(capacity, tokens + (double) (now - refilledAt) * perNano);
    refilledAt = now;
    if (tokens < 1) {
      refusals++;
      return -1;
    }
    tokens--;
    long missed = refusals;
    refusals = 0;
    return missed;
  }
}
