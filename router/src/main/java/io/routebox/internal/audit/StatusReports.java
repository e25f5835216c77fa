package io.routebox.internal.audit;

import io.routebox.ConsumerStatus;
import io.routebox.StatusListener;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Tells the status listeners, on a thread of its own. Changes that come together make one report.
 */
public final class StatusReports implements AutoCloseable {
  private static final long PERIOD_MILLIS = 1000;

  /** Reports take at most one part in so many of a processor, unless one takes a whole period. */
  private static final int DUTY_CYCLE = 10;

  private final List<StatusListener> listeners;
  private final Audit audit;
  private final Semaphore changes = new Semaphore(0);
  private final CountDownLatch closed = new CountDownLatch(1);

  public StatusReports(List<StatusListener> listeners, Audit audit) {
    this.listeners = listeners;
    this.audit = audit;
  }

  public boolean isWanted() {
    return !listeners.isEmpty();
  }

  public void changed() {
    if (changes.availablePermits() == 0) {
      changes.release();
    }
  }

  /** Runs until this is closed. */
  public void run(Supplier<ConsumerStatus> status) {
    try {
      for (long pause = 0; !closed.await(pause, TimeUnit.MILLISECONDS); ) {
        long start = System.nanoTime();
        tell(listener -> listener.onChange(status));
        pause =
            Math.min(
                PERIOD_MILLIS,
                DUTY_CYCLE * TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start));
        if (changes.tryAcquire(PERIOD_MILLIS - pause, TimeUnit.MILLISECONDS)) {
          changes.drainPermits();
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    tell(listener -> listener.onClose(status));
  }

  private void tell(Consumer<StatusListener> report) {
    for (StatusListener listener : listeners) {
      try {
        report.accept(listener);
      } catch (RuntimeException | Error e) {
        audit.listenerFailed(e);
      }
    }
  }

  @Override
  public void close() {
    closed.countDown();
    changes.release();
  }
}
