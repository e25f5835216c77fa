package io.routebox.benchmarks;

import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;

/** A histogram of times, in buckets that are 5% wide. Thread-safe. */
final class Latencies {
  private static final double WIDTH = Math.log(1.05);
  private final LongAdder[] buckets =
      Stream.generate(LongAdder::new).limit(600).toArray(LongAdder[]::new);

  void add(long nanos) {
    buckets[(int) Math.min(buckets.length - 1, Math.log((double) Math.max(1, nanos)) / WIDTH)]
        .increment();
  }

  long count() {
    return Stream.of(buckets).mapToLong(LongAdder::sum).sum();
  }

  double p99Micros() {
    return microsOfSlowest(100);
  }

  /** The time that one call in so many passes. */
  double microsOfSlowest(long oneIn) {
    long left = count() / oneIn;
    int bucket = buckets.length;
    while (bucket > 0 && left >= 0) {
      left -= buckets[--bucket].sum();
    }
    return Math.exp((bucket + 1) * WIDTH) / 1000;
  }
}
