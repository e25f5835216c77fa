package io.routebox.policy.internal.meter;

import static java.util.Objects.requireNonNullElse;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.routebox.engine.Budget;
import io.routebox.engine.Limit;
import io.routebox.engine.RuleException;
import io.routebox.engine.Sandbox;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The {@link Budget} of one run. The technique is fuel metering, also called gas metering: code
 * pays steps before it works, and stops when they run out. Each engine adds the charges to the
 * script:
 *
 * <pre>
 * while (busy) work()                  as written
 * while (busy) { charge(1); work() }   as it runs
 *
 * 'x'.repeat(n)                        as written
 * charge(cost of n); 'x'.repeat(n)     as it runs, after n was checked against stringLength
 * </pre>
 *
 * <p>Steps are exact, and the same on every machine. CPU time and allocated memory are backstops
 * for a cost that was misjudged. The run's own thread counts steps and call depth. The {@link
 * Watchdog}'s thread reads its CPU time, which costs too much to read on every run. Both check its
 * memory.
 */
public final class Meter implements Budget {
  private static final int STEPS_BETWEEN_MEMORY_CHECKS = 1024;

  /** The most CPU time that a run is forgiven for the JVM's loading of classes. */
  private static final long MAX_FORGIVEN_NANOS = TimeUnit.MILLISECONDS.toNanos(500);

  /**
   * A run is overdue once it has used this much, and another whole allowance, since it was told to
   * stop.
   */
  private static final long GRACE_NANOS = TimeUnit.MILLISECONDS.toNanos(500);

  public record Allowance(
      long steps, long depth, Limit memoryLimit, long bytes, Limit cpuLimit, long cpuNanos) {
    public static Allowance forRun(Sandbox sandbox) {
      return new Allowance(
          sandbox.limit(Limit.STEPS),
          sandbox.limit(Limit.CALL_DEPTH),
          Limit.ALLOCATED_BYTES,
          sandbox.limit(Limit.ALLOCATED_BYTES),
          Limit.CPU_MILLIS,
          TimeUnit.MILLISECONDS.toNanos(sandbox.limit(Limit.CPU_MILLIS)));
    }

    public static Allowance forCompile(Sandbox sandbox) {
      return new Allowance(
          Long.MAX_VALUE,
          Long.MAX_VALUE,
          Limit.COMPILE_BYTES,
          sandbox.limit(Limit.COMPILE_BYTES),
          Limit.COMPILE_MILLIS,
          TimeUnit.MILLISECONDS.toNanos(sandbox.limit(Limit.COMPILE_MILLIS)));
    }
  }

  private final Sandbox sandbox;
  private final Allowance allowance;
  private final Watchdog watchdog;
  private final Runnable interrupt;
  private final Thread thread = Thread.currentThread();
  private final long allocatedAtStart = ThreadUsage.allocatedByCurrentThread();
  private volatile @Nullable RuleException breach;

  @GuardedBy("this")
  private boolean closed;

  private volatile boolean stopped;

  // Used by the run's thread alone.
  private long stepsLeft;
  private long nextMemoryCheck;
  private long depth;

  // Used by the watchdog alone.
  private long lastCpuNanos = -1;
  private long usedNanos;
  private long forgivenNanos;
  private long overdueNanos;

  private Meter(Sandbox sandbox, Allowance allowance, Watchdog watchdog, Runnable interrupt) {
    this.sandbox = sandbox;
    this.allowance = allowance;
    this.watchdog = watchdog;
    this.interrupt = interrupt;
    stepsLeft = allowance.steps();
    nextMemoryCheck = Math.max(0, stepsLeft - STEPS_BETWEEN_MEMORY_CHECKS);
  }

  public static Meter start(
      Sandbox sandbox, Allowance allowance, Watchdog watchdog, Runnable interrupt) {
    Meter meter = new Meter(sandbox, allowance, watchdog, interrupt);
    watchdog.watch(meter);
    return meter;
  }

  @Override
  public void charge(long steps) {
    // A cost that overflowed, or is negative, must not pay the script back.
    stepsLeft = steps < 0 || steps > stepsLeft ? -1 : stepsLeft - steps;
    if (stepsLeft < nextMemoryCheck || breach != null) {
      review();
    }
  }

  private void review() {
    if (stepsLeft < 0) {
      exceed(Limit.STEPS);
    }
    checkOwnMemory();
    RuleException ended = breach;
    // A new exception, so that its stack shows where the script was.
    if (ended != null) {
      throw ended.repeatable() ? new RuleException(ended.error()) : ended;
    }
    nextMemoryCheck = Math.max(0, stepsLeft - STEPS_BETWEEN_MEMORY_CHECKS);
  }

  @Override
  public void enter() {
    charge(1);
    if (++depth > allowance.depth()) {
      throw exceed(Limit.CALL_DEPTH);
    }
  }

  @Override
  public void leave() {
    depth--;
  }

  @Override
  public void check(Limit limit, long amount) {
    if (amount > sandbox.limit(limit)) {
      throw exceed(limit);
    }
  }

  @Override
  public synchronized RuleException abort(RuleException error) {
    RuleException first = requireNonNullElse(breach, error);
    breach = first;
    return first;
  }

  @Override
  public @Nullable RuleException breach() {
    return breach;
  }

  @Override
  public void close() {
    synchronized (this) {
      closed = true;
    }
    watchdog.forget(this);
    checkOwnMemory();
  }

  /** Called by the watchdog on each of its rounds. */
  void inspect(boolean classesWereLoaded) {
    long cpuNanos = ThreadUsage.cpuNanosOf(thread);
    long spent = lastCpuNanos < 0 ? 0 : cpuNanos - lastCpuNanos;
    lastCpuNanos = cpuNanos;
    if (stopped) {
      overdueNanos += classesWereLoaded ? 0 : spent;
      if (overdueNanos > GRACE_NANOS + allowance.cpuNanos() && watchdog.forget(this)) {
        sandbox.reportOverdue();
      }
      return;
    }
    // The first script to use a feature pays for loading it, which is the JVM's doing.
    if (classesWereLoaded && forgivenNanos < MAX_FORGIVEN_NANOS) {
      forgivenNanos += spent;
    } else {
      usedNanos += spent;
    }
    if (usedNanos > allowance.cpuNanos()) {
      stop(errorFor(allowance.cpuLimit()));
    } else if (ThreadUsage.allocatedBy(thread) - allocatedAtStart > allowance.bytes()) {
      stop(errorFor(allowance.memoryLimit()));
    }
  }

  /** Ends the run from outside, unless it is over. */
  synchronized void stop(RuleException error) {
    if (!closed && !stopped) {
      stopped = true;
      abort(error);
      interrupt.run();
    }
  }

  private void checkOwnMemory() {
    if (ThreadUsage.allocatedByCurrentThread() - allocatedAtStart > allowance.bytes()) {
      exceed(allowance.memoryLimit());
    }
  }

  private RuleException exceed(Limit limit) {
    RuleException ended = breach;
    return ended != null ? ended : abort(errorFor(limit));
  }

  private RuleException errorFor(Limit limit) {
    return limit.exceeded(sandbox.limit(limit));
  }
}
