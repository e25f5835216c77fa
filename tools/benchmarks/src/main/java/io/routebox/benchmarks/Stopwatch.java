package io.routebox.benchmarks;

import java.util.Arrays;
import java.util.Comparator;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Times many small things in one JVM, where a JVM for each would take hours. */
final class Stopwatch {
  private static final int ROUNDS = 5;

  /** Keeps the compiler from dropping the work. */
  private static volatile long sink;

  private Stopwatch() {}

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
   * Two calls' nanoseconds, from rounds that take turns so that a busy machine slows both. They are
   * those of the round with the median ratio.
   */
  static double[] nanosOf(IntSupplier one, IntSupplier other, long warmMillis, long roundMillis) {
    for (int i = 0; i < 4; i++) {
      round(one, warmMillis / 4);
      round(other, warmMillis / 4);
    }
    return IntStream.range(0, 2 * ROUNDS + 1)
        .mapToObj(i -> new double[] {round(one, roundMillis), round(other, roundMillis)})
        .sorted(Comparator.comparingDouble(pair -> pair[0] / pair[1]))
        .toList()
        .get(ROUNDS);
  }

  /**
   * How many times one thread's calls two threads make. Each gets its own call from {@code calls}.
   */
  static double scalingOf(Supplier<IntSupplier> calls, long warmMillis, long roundMillis) {
    ExecutorService second = Executors.newSingleThreadExecutor();
    IntSupplier mine = calls.get();
    IntSupplier its = CompletableFuture.supplyAsync(calls, second).join();
    double[] ratios = new double[2 * ROUNDS + 1];
    for (int i = -1; i < ratios.length; i++) {
      long millis = i < 0 ? warmMillis : roundMillis;
      double alone = round(mine, i < 0 ? warmMillis / 2 : roundMillis);
      CompletableFuture<Double> other =
          CompletableFuture.supplyAsync(() -> round(its, millis), second);
      ratios[Math.max(0, i)] = alone / round(mine, millis) + alone / other.join();
    }
    second.shutdown();
    Arrays.sort(ratios);
    return ratios[ROUNDS];
  }
}
