package io.routebox.benchmarks;

import io.routebox.Call;
import io.routebox.Routebox;
import io.routebox.Router;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** What is paid once: for a rule, for a provider list and for a command. Times are medians. */
final class Costs {
  private static final Call CALL = Call.of("find", "z1");
  private static final int RULES = 300;

  private Costs() {}

  static boolean run() {
    try (Routebox routebox = Routebox.create()) {
      for (String language : List.of("condition", "javascript", "groovy", "ruby")) {
        measure(routebox, language);
      }
    }
    for (String rules :
        List.of(
            "conditions/exclude-staging.rules",
            "canary/canary.js",
            "canary/canary.groovy",
            "canary/canary.rb")) {
      command(rules);
      System.out.printf(
          "routebox route with %-34s %.0f ms%n", rules, median(3, i -> command(rules)));
    }
    return true;
  }

  private static void measure(Routebox routebox, String language) {
    try (Router<String> router = routebox.router(Zones.CONSUMER, url -> url)) {
      router.setProviders(Zones.providers(100));
      IntConsumer arrive =
          i -> {
            router.setRules(List.of(Zones.variant(language, i)));
            router.route(CALL);
          };
      System.out.printf(
          "%-10s first rule %.0f ms, a later rule %.2f ms",
          language, median(1, i -> arrive.accept(99_999)), median(RULES, arrive));
      for (int size : new int[] {100, 10_000}) {
        // An equal list would change nothing.
        List<List<String>> lists = List.of(Zones.providers(size + 1), Zones.providers(size));
        System.out.printf(
            ", %d providers %.2f ms",
            size,
            median(
                31,
                i -> {
                  router.setProviders(lists.get(i % 2));
                  router.route(CALL);
                }));
      }
      router.setProviders(Zones.providers(100));
      // The first lot also flushes out what the measurements above left behind.
      Memory before = memoryWith(router, language, RULES);
      Memory after = memoryWith(router, language, 2 * RULES);
      System.out.printf(
          ", a loaded rule %d KB of heap and %d KB of metaspace%n",
          (after.heap() - before.heap()) / RULES / 1024,
          (after.metaspace() - before.metaspace()) / RULES / 1024);
    }
  }

  private static Memory memoryWith(Router<String> router, String language, int rules) {
    router.setRules(
        IntStream.range(0, rules).mapToObj(i -> Zones.variant(language, 1000 + i)).toList());
    // Weak tables drop their entries when they are next used after a collection.
    ManagementFactory.getMemoryMXBean().gc();
    router.route(CALL);
    return Memory.now();
  }

  private static void command(String rules) {
    try {
      Process process =
          new ProcessBuilder(
                  "./routebox",
                  "route",
                  "--rules",
                  "examples/" + rules,
                  "--providers",
                  "examples/providers.txt",
                  "--consumer",
                  Zones.CONSUMER)
              .redirectOutput(ProcessBuilder.Redirect.DISCARD)
              .redirectError(ProcessBuilder.Redirect.INHERIT)
              .start();
      if (process.onExit().join().exitValue() != 0) {
        throw new IllegalStateException("the command failed on " + rules);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static double median(int times, IntConsumer work) {
    long[] nanos = new long[times];
    for (int i = 0; i < times; i++) {
      long start = System.nanoTime();
      work.accept(i);
      nanos[i] = System.nanoTime() - start;
    }
    Arrays.sort(nanos);
    return nanos[times / 2] / 1e6;
  }
}
