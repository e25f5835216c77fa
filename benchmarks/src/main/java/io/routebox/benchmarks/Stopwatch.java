package io.routebox.benchmarks;

import java.util.concurrent.CompletableFuture;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Times many small things in one JVM, where a JVM for each would take hours. */
final class Stopwatch {
  private static final int ROUNDS = 5;

  /** Keeps the compiler from dropping the work. */
  private static volatile long sink;

  private Stopwatch() {}

  /** The nanoseconds of one call, as the median of a few rounds after one to warm up. */
  static double nanosOf(IntSupplier call, long warmMillis, long roundMillis) {
    round(call, warmMillis);
    return IntStream.range(0, ROUNDS)
        .mapToDouble(i -> round(call, roundMillis))
        .sorted()
        .toArray()[ROUNDS / 2];
  }

  private static double round(IntSupplier call, long millis) {
    long start = System.nanoTime();
    long calls = 0;
    long sum = 0;
    long elapsed = 0;
    for (int batch = 1; elapsed < millis * 1_000_000; batch = Math.min(256, batch * 2)) {
      for (int i = 0; i < batch; i++) {
        sum += call.getAsInt();
      }
      calls += batch;
      elapsed = System.nanoTime() - start;
    }
    sink = sink ^ sum;
    return (double) elapsed / (double) calls;
  }

  /**
   * How many times one thread's calls two threads make. Each gets its own call from {@code calls}.
   */
  static double scalingOf(Supplier<IntSupplier> calls, long roundMillis) {
    double alone = nanosOf(calls.get(), roundMillis, roundMillis);
    CompletableFuture<Double> other =
        CompletableFuture.supplyAsync(
            () -> nanosOf(calls.get(), roundMillis, roundMillis), work -> new Thread(work).start());
    return alone / nanosOf(calls.get(), roundMillis, roundMillis) + alone / other.join();
  }
}
