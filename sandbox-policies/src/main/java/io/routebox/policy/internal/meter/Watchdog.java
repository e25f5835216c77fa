package io.routebox.policy.internal.meter;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.routebox.engine.RuleError;
import io.routebox.engine.RuleException;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * One thread that inspects every run under way. It sleeps while there is none. Nothing that is
 * thrown ends it, and no run starts without it.
 */
public final class Watchdog {
  private static final long ROUND_NANOS = TimeUnit.MILLISECONDS.toNanos(4);
  private static final int IDLE_ROUNDS_BEFORE_SLEEP = 50;

  /** Allocated in advance, because it is needed when the heap is full. */
  private final RuleException unmetered =
      RuleException.passing(RuleError.Kind.LIMIT, "the run could not be metered");

  private final Set<Meter> meters = ConcurrentHashMap.newKeySet();

  @GuardedBy("this")
  private @Nullable Thread thread;

  private volatile boolean asleep = true;
  private volatile boolean closed;

  void watch(Meter meter) {
    meters.add(meter);
    if (closed) {
      forget(meter);
      throw closedError();
    }
    if (asleep) {
      try {
        wake();
      } catch (RuntimeException | Error e) {
        forget(meter);
        throw RuleException.passing(
            RuleError.Kind.FAILED,
            "no script runs without the watchdog, whose thread cannot be started: " + e);
      }
    }
  }

  /** Returns whether the meter was still being watched. */
  boolean forget(Meter meter) {
    return meters.remove(meter);
  }

  private synchronized void wake() {
    if (thread == null || !thread.isAlive()) {
      thread =
          new Thread(null, this::monitor, "routebox-watchdog", 0, /* inheritThreadLocals= */ false);
      thread.setDaemon(true);
      thread.start();
    }
    LockSupport.unpark(thread);
  }

  private void monitor() {
    try {
      while (!closed) {
        try {
          makeRounds();
        } catch (Throwable e) {
          // Most likely an OutOfMemoryError that something else caused. The watchdog must outlive
          // it.
          LockSupport.parkNanos(ROUND_NANOS);
        }
      }
    } finally {
      asleep = true;
    }
  }

  private void makeRounds() {
    asleep = false;
    long classes = ThreadUsage.classesLoaded();
    int idleRounds = 0;
    while (!closed) {
      // A stray interrupt would turn every pause into a spin.
      Thread.interrupted();
      idleRounds = meters.isEmpty() ? idleRounds + 1 : 0;
      if (idleRounds > IDLE_ROUNDS_BEFORE_SLEEP) {
        sleep();
        idleRounds = 0;
      }
      long classesNow = ThreadUsage.classesLoaded();
      for (Meter meter : meters) {
        inspect(meter, classesNow != classes);
      }
      classes = classesNow;
      LockSupport.parkNanos(ROUND_NANOS);
    }
  }

  private void sleep() {
    asleep = true;
    while (meters.isEmpty() && !closed && !Thread.interrupted()) {
      LockSupport.park();
    }
    asleep = false;
  }

  private void inspect(Meter meter, boolean classesWereLoaded) {
    try {
      meter.inspect(classesWereLoaded);
    } catch (Throwable e) {
      // The other runs still need watching. This one ends at its next charge.
      meter.abort(unmetered);
    }
  }

  public void close() {
    closed = true;
    meters.forEach(meter -> meter.stop(closedError()));
    Thread running;
    synchronized (this) {
      running = thread;
    }
    if (running != null) {
      LockSupport.unpark(running);
      try {
        running.join(TimeUnit.SECONDS.toMillis(5));
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private static RuleException closedError() {
    return RuleException.passing(RuleError.Kind.FAILED, "Routebox is closed");
  }
}
