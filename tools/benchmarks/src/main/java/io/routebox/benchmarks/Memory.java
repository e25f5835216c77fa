package io.routebox.benchmarks;

import java.lang.management.ManagementFactory;

/** What the JVM holds after a full collection. */
record Memory(long heap, long metaspace, int threads) {
  static Memory now() {
    // Class loaders go a collection later than what referred to them.
    for (int i = 0; i < 3; i++) {
      ManagementFactory.getMemoryMXBean().gc();
    }
    return new Memory(
        ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed(),
        ManagementFactory.getMemoryPoolMXBeans().stream()
            .filter(pool -> pool.getName().equals("Metaspace"))
            .mapToLong(pool -> pool.getUsage().getUsed())
            .sum(),
        ManagementFactory.getThreadMXBean().getThreadCount());
  }

  /** Prints the change since earlier. Returns whether it stayed within an allowance. */
  boolean flatSince(Memory before, String what, int heapMegabytes) {
    boolean flat =
        heap - before.heap < (long) heapMegabytes << 20
            && metaspace - before.metaspace < 8 << 20
            && threads <= before.threads + 4;
    System.out.printf(
        "%-44s heap %.1f to %.1f MB, metaspace %.1f to %.1f MB, threads %d to %d: %s%n",
        what,
        before.heap / 1e6,
        heap / 1e6,
        before.metaspace / 1e6,
        metaspace / 1e6,
        before.threads,
        threads,
        flat ? "flat" : "GROWS");
    return flat;
  }
}
