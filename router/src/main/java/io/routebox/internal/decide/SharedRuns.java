package io.routebox.internal.decide;

import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Request coalescing ("single flight") for one {@link ReadTree}. After a change of providers, every
 * calling thread misses at once. Those that fall off the tree at the same place would store the
 * same next step, so one runs the script while the others wait and then look again.
 *
 * <p>A waiter never takes the other call's result, only what it finds in the tree. So sharing can
 * cost time, and never an answer.
 */
final class SharedRuns {
  /** A run may be stuck on its own odd input or worker. Each time this passes, one more starts. */
  private static final long PATIENCE_NANOS = TimeUnit.MILLISECONDS.toNanos(250);

  /** A run that others wait for. Close it once its result is stored. */
  final class Flight implements AutoCloseable {
    private final Object place;
    private final CompletableFuture<Boolean> ended = new CompletableFuture<>();
    private final AtomicLong lastStartedAt = new AtomicLong(System.nanoTime());

    private Flight(Object place) {
      this.place = place;
    }

    @Override
    public void close() {
      flights.remove(place, this);
      ended.complete(true);
    }
  }

  private final Map<Object, Flight> flights = new ConcurrentHashMap<>();

  /**
   * Returns a flight if the caller is to run the script, and null after it has waited for another
   * call's run. An interrupt is the caller's business, and does not end the wait.
   */
  @Nullable Flight leadOrAwait(Object place) {
    Flight own = new Flight(place);
    Flight other = flights.putIfAbsent(place, own);
    if (other == null) {
      return own;
    }
    boolean interrupted = false;
    try {
      while (!other.ended.isDone()) {
        long startedAt = other.lastStartedAt.get();
        long now = System.nanoTime();
        long left = startedAt + PATIENCE_NANOS - now;
        if (left <= 0 && other.lastStartedAt.compareAndSet(startedAt, now)) {
          return other;
        }
        try {
          other.ended.get(left, TimeUnit.NANOSECONDS);
        } catch (InterruptedException e) {
          interrupted = true;
        } catch (TimeoutException | ExecutionException e) {
          // The loop sees which it was.
        }
      }
      return null;
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
