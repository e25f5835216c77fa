package io.routebox.internal.guard;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.routebox.engine.Limit;
import io.routebox.engine.RuleError;
import io.routebox.engine.Sandbox;
import io.routebox.policy.PolicySandbox;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A circuit breaker, which keeps calls from each paying the whole budget of a rule that keeps
 * passing limits.
 *
 * <p>After a few breaches, an input that is known to breach fails at once. Any other input still
 * runs, on a small budget that ordinary runs fit, so one caller's odd input cannot switch the rule
 * off for the others. At growing intervals, one input that failed gets the whole budget again; if
 * it succeeds, the quarantine ends.
 */
public final class Quarantine {
  private static final int STRIKES = 3;
  private static final long FIRST_PAUSE_NANOS = TimeUnit.SECONDS.toNanos(1);
  private static final long MAX_PAUSE_NANOS = TimeUnit.SECONDS.toNanos(64);
  private static final long FORGET_NANOS = TimeUnit.MINUTES.toNanos(5);

  private final LongSupplier clock;

  @GuardedBy("this")
  private int strikes;

  @GuardedBy("this")
  private long struckAt;

  @GuardedBy("this")
  private long pauseNanos;

  private volatile long retryAt;
  private volatile boolean active;
  private volatile @Nullable RuleError error;

  public Quarantine(LongSupplier clock) {
    this.clock = clock;
  }

  /** The limits for an input that is new to a rule in quarantine. */
  public static Sandbox probation(PolicySandbox sandbox, int providers) {
    return sandbox.lowered(
        Map.of(
            Limit.STEPS, Math.max(1000, sandbox.limit(Limit.STEPS) / 100) + 100L * providers,
            Limit.CPU_MILLIS, Math.max(25, sandbox.limit(Limit.CPU_MILLIS) / 10) + providers / 100,
            Limit.ALLOCATED_BYTES,
                Math.max(4 << 20, sandbox.limit(Limit.ALLOCATED_BYTES) / 16) + 4096L * providers));
  }

  public boolean active() {
    return active;
  }

  /** The error of a call that is turned away. */
  public RuleError error() {
    return requireNonNull(error);
  }

  /** Counts a breach of the whole budget. Returns the pause, if the rule is in quarantine now. */
  public synchronized Optional<Duration> strike(RuleError breach) {
    long now = clock.getAsLong();
    if (now - struckAt > FORGET_NANOS && !active) {
      strikes = 0;
      pauseNanos = 0;
    }
    struckAt = now;
    if (!active) {
      if (++strikes < STRIKES) {
        return Optional.empty();
      }
      lengthenPause(now);
    }
    error =
        new RuleError(
            breach.kind(),
            "in quarantine, because " + breach.message(),
            breach.line(),
            breach.column());
    active = true;
    return Optional.of(Duration.ofNanos(pauseNanos));
  }

  /** Whether a retry is due. Only one of the calls that ask gets it. */
  public boolean takeRetry() {
    long now = clock.getAsLong();
    if (now - retryAt < 0) {
      return false;
    }
    synchronized (this) {
      boolean due = now - retryAt >= 0;
      if (due) {
        lengthenPause(now);
      }
      return due;
    }
  }

  @GuardedBy("this")
  private void lengthenPause(long now) {
    pauseNanos = Math.max(FIRST_PAUSE_NANOS, Math.min(MAX_PAUSE_NANOS, pauseNanos * 2));
    retryAt = now + pauseNanos;
  }

  public synchronized void release() {
    active = false;
    strikes = 0;
  }
}
