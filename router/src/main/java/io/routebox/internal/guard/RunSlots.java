package io.routebox.internal.guard;

import io.routebox.engine.Limit;
import io.routebox.engine.RuleError;
import io.routebox.engine.RuleException;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * A bulkhead: it lets a script run on about as many threads at once as there are processors. More
 * would finish no sooner, and each could hold a whole budget of memory. The others wait, up to a
 * limit.
 */
public final class RunSlots {
  private static final int SLOTS = Math.max(2, Runtime.getRuntime().availableProcessors());
  private static final long MAX_WAIT_SECONDS = 10;
  private static final long LONG_WAIT_NANOS = TimeUnit.MILLISECONDS.toNanos(50);
  private static final RuleError STOPPED =
      new RuleError(
          RuleError.Kind.LIMIT,
          "the rule is stopped for all calls, because one of its runs went far past limits.cpuMillis and could not be ended",
          0,
          0);

  private final Semaphore slots = new Semaphore(SLOTS, /* fair= */ true);

  /**
   * A call may take a free slot ahead of those that wait, which spares a switch of threads. That
   * stops while they wait long, so that none starves.
   */
  private volatile boolean inOrder;

  private final long maxRuns;
  private final AtomicLong runs = new AtomicLong();
  private final AtomicBoolean stopped = new AtomicBoolean();

  public RunSlots(long maxRuns) {
    this.maxRuns = maxRuns;
  }

  /**
   * Turns away all later runs, and those that wait. Returns the error that they get, unless it was
   * stopped already.
   */
  public Optional<RuleError> stop() {
    if (stopped.getAndSet(true)) {
      return Optional.empty();
    }
    // Each waiter that this wakes hands the slot on.
    slots.release();
    return Optional.of(STOPPED);
  }

  /** The error of every call, if the script is stopped. */
  public @Nullable RuleError stopped() {
    return stopped.get() ? STOPPED : null;
  }

  public void enter() {
    if (runs.incrementAndGet() > maxRuns) {
      runs.decrementAndGet();
      throw Limit.CONCURRENT_RUNS.exceeded(maxRuns);
    }
    if ((inOrder || !slots.tryAcquire()) && !await()) {
      runs.decrementAndGet();
      // No limit of the rule's: the runs ahead may be waiting for a worker to boot.
      throw RuleException.passing(
          RuleError.Kind.FAILED,
          "the call waited " + MAX_WAIT_SECONDS + " s for other runs of the rule to end");
    }
    if (stopped.get()) {
      leave();
      throw new RuleException(STOPPED);
    }
  }

  /**
   * Waits for a slot. An interrupt does not end the wait, since it must not change where the call
   * goes.
   */
  private boolean await() {
    long startedAt = System.nanoTime();
    long deadline = startedAt + TimeUnit.SECONDS.toNanos(MAX_WAIT_SECONDS);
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
      inOrder = System.nanoTime() - startedAt > LONG_WAIT_NANOS;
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
