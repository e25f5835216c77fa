package io.routebox.benchmarks;

import io.micrometer.core.instrument.Measurement;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.routebox.Call;
import io.routebox.Capture;
import io.routebox.Routebox;
import io.routebox.Router;
import io.routebox.micrometer.RouteboxMeters;
import io.routebox.micrometer.RuleMeters;
import io.routebox.rule.Rule;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.IntSupplier;

/** Times a cached decision with each way of watching it, by turns with the same one unwatched. */
final class Meters {
  private Meters() {}

  static boolean run() throws IOException {
    try (ScratchFolder folder = new ScratchFolder();
        Routebox plain = Routebox.create()) {
      Capture capture =
          new Capture(
              folder.path().resolve("calls.jsonl"),
              List.of("method"),
              List.of("arguments[0]"),
              "",
              List.of(),
              0.01,
              1L << 30);
      System.out.printf("%-24s %9s %9s %9s%n", "with", "ns", "plain, ns", "ratio");
      measure("nothing", plain, (builder, registry) -> {});
      measure(
          "the meters for each rule",
          plain,
          (builder, registry) -> builder.onStatus(new RuleMeters(registry)));
      measure("a capture of 1%", plain, (builder, registry) -> builder.capture(capture));
      measure(
          "the timer too",
          plain,
          (builder, registry) -> builder.onDecision(new RouteboxMeters(registry)));
    }
    return true;
  }

  /** Every meter is read ten times a second meanwhile. */
  @SuppressWarnings("FutureReturnValueIgnored") // The scrapes end with the executor.
  private static void measure(
      String name, Routebox plain, BiConsumer<Routebox.Builder, MeterRegistry> setUp) {
    MeterRegistry registry = new SimpleMeterRegistry();
    Routebox.Builder builder = Routebox.builder();
    setUp.accept(builder, registry);
    ScheduledExecutorService scraper = Executors.newSingleThreadScheduledExecutor();
    scraper.scheduleWithFixedDelay(
        () -> registry.forEachMeter(meter -> meter.measure().forEach(Measurement::getValue)),
        0,
        100,
        TimeUnit.MILLISECONDS);
    try (Routebox watched = builder.build()) {
      double[] nanos = Stopwatch.nanosOf(callsOf(watched), callsOf(plain), 3_000, 200);
      System.out.printf(
          Locale.ROOT, "%-24s %9.0f %9.0f %9.2f%n", name, nanos[0], nanos[1], nanos[0] / nanos[1]);
    } finally {
      scraper.shutdown();
    }
  }

  private static IntSupplier callsOf(Routebox routebox) {
    Router<String> router = routebox.router(Zones.CONSUMER, url -> url);
    router.setProviders(CanaryRules.providers(100));
    router.setRules(
        List.of(
            Rule.script(
                    "groovy", CanaryRules.script(CanaryRules.all().get(0), "groovy", false, false))
                .withRuntime(true)));
    Object[] arguments = {0L};
    Call call = Call.of("find", Arrays.asList(arguments), Map.of());
    return () -> {
      arguments[0] = (Long) arguments[0] + 1;
      return router.route(call).selected().size();
    };
  }
}
