package io.routebox.internal.guard;

import io.routebox.engine.Limit;
import io.routebox.engine.RuleError;
import io.routebox.engine.RuleException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Lets a script run on about as many threads at once as there are processors. More would finish no
 * sooner, and each could hold a whole budget of memory. The others wait, up to a limit.
 */
public final class RunSlots {
  private static final int SLOTS = Math.max(2, Runtime.getRuntime().availableProcessors());
  private static final long MAX_WAIT_SECONDS = 10;

  private final Semaphore slots;
  private final long maxRuns;
  private final AtomicLong runs = new AtomicLong();

  public RunSlots(long maxRuns) {
    this.slots = new Semaphore(SLOTS);
    this.maxRuns = maxRuns;
  }

  public void enter() {
    if (runs.incrementAndGet() > maxRuns) {
      runs.decrementAndGet();
      throw Limit.CONCURRENT_RUNS.exceeded(maxRuns);
    }
    if (!slots.tryAcquire() && !await()) {
      runs.decrementAndGet();
      throw RuleException.passing(
          RuleError.Kind.LIMIT,
          "the call waited " + MAX_WAIT_SECONDS + " s for other runs of the rule to end");
    }
  }

  /** An interrupt is the caller's business, and must not change where the call goes. */
  private boolean await() {
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(MAX_WAIT_SECONDS);
    boolean interrupted = false;
    try {
      while (true) {
        try {
          return slots.tryAcquire(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
        } catch (InterruptedException e) {
          interrupted = true;
        }
      }
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  public void leave() {
    slots.release();
    runs.decrementAndGet();
  }
}
