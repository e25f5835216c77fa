package io.routebox.benchmarks;

import io.routebox.Call;
import io.routebox.Decision;
import io.routebox.Routebox;
import io.routebox.Router;
import io.routebox.policy.Policy;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.stream.IntStream;

/** Shows that dropped rules and unending arguments leave nothing behind. */
final class MemorySoak {
  private static final int WARM_UP_RULES = 1000;

  private MemorySoak() {}

  static boolean run(int rules) {
    boolean flat = true;
    // Only the rate of compiling is raised, so that the command ends in minutes.
    try (Routebox routebox =
        Routebox.builder()
            .policy(Policy.parse("soak", "version: 1\nlimits: {compilesPerMinute: 1000000}"))
            .build()) {
      Router<String> router = routebox.router(Zones.CONSUMER, url -> url);
      router.setProviders(Zones.providers(8));
      for (String language : Zones.LANGUAGES) {
        load(router, language, 0, WARM_UP_RULES);
        Memory before = Memory.now();
        load(router, language, WARM_UP_RULES, WARM_UP_RULES + rules);
        flat &= Memory.now().flatSince(before, rules + " " + language + " rules", 4);
      }
      router.setRules(List.of(Zones.rule("groovy")));
      Memory before = Memory.now();
      for (int i = 0; i < 1_000_000; i++) {
        // Each is used twice, so that the cache finds them worth keeping.
        route(router, "z1:" + i);
        route(router, "z1:" + i);
      }
      flat &= Memory.now().flatSince(before, "a million distinct arguments", 8);
      String padding = "x".repeat(500_000);
      IntStream.range(0, 5000).forEach(i -> route(router, "z1:" + i + padding));
      return Memory.now().flatSince(before, "5,000 arguments of 500,000 characters", 8) && flat;
    }
  }

  private static void load(Router<String> router, String language, int from, int to) {
    for (int i = from; i < to; i++) {
      router.setRules(List.of(Zones.variant(language, i)));
      route(router, "z1");
      if (i >= to - 3) {
        // Weak tables drop their entries when they are next used after a collection.
        ManagementFactory.getMemoryMXBean().gc();
      }
    }
  }

  private static void route(Router<String> router, String argument) {
    Decision<String> decision = router.route(Call.of("find", argument));
    if (decision.selected().size() != 2) {
      throw new IllegalStateException("a wrong decision: " + decision.rules());
    }
  }
}
