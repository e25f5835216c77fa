package io.routebox.benchmarks;

import io.routebox.Call;
import io.routebox.Decision;
import io.routebox.Routebox;
import io.routebox.Router;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/** How long calls wait while rules and providers change under load. */
final class Changes {
  private static final int PROVIDERS = 1000;
  private static final int CHANGES = 32;
  private static final long PAUSE_MILLIS = 250;
  private static final long SLOW_NANOS = TimeUnit.MILLISECONDS.toNanos(100);
  private static final Call CALL = Call.of("find", "z1");

  private final int threads;
  private boolean sound = true;

  Changes(Map<String, String> settings) {
    threads = Integer.parseInt(settings.getOrDefault("threads", "200"));
  }

  boolean run() {
    try (Routebox routebox = Routebox.create()) {
      for (String language : Zones.LANGUAGES) {
        try (Router<String> router = routebox.router(Zones.CONSUMER, url -> url)) {
          router.setProviders(Zones.providers(PROVIDERS));
          router.setRules(List.of(Zones.variant("condition", 0)));
          underLoad(
              language + ", its first rule",
              router,
              () -> router.setRules(List.of(Zones.variant(language, 0))));
          underLoad(
              language + ", " + CHANGES + " provider lists",
              router,
              () -> {
                for (int i = 1; i <= CHANGES; i++) {
                  router.setProviders(Zones.providers(PROVIDERS + i % 2));
                  LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(PAUSE_MILLIS));
                }
              });
        }
      }
    }
    return sound;
  }

  /** Each thread rests 5 ms between calls, as if it waited for the provider. */
  private void underLoad(String name, Router<String> router, Runnable change) {
    Latencies times = new Latencies();
    LongAdder slow = new LongAdder();
    LongAdder unrouted = new LongAdder();
    AtomicBoolean done = new AtomicBoolean();
    Runnable caller =
        () -> {
          while (!done.get()) {
            long start = System.nanoTime();
            Decision<String> decision = router.route(CALL);
            long nanos = System.nanoTime() - start;
            times.add(nanos);
            slow.add(nanos > SLOW_NANOS ? 1 : 0);
            unrouted.add(decision.hasErrors() || decision.selected().size() >= PROVIDERS ? 1 : 0);
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(5));
          }
        };
    long runsBefore = runsOf(router);
    String ruleBefore = router.status().rules().get(0).rule().hash();
    List<CompletableFuture<Void>> callers =
        Stream.generate(() -> CompletableFuture.runAsync(caller, work -> new Thread(work).start()))
            .limit(threads)
            .toList();
    long start = System.nanoTime();
    change.run();
    long took = System.nanoTime() - start;
    LockSupport.parkNanos(TimeUnit.SECONDS.toNanos(1));
    done.set(true);
    callers.forEach(CompletableFuture::join);
    boolean sameRule = ruleBefore.equals(router.status().rules().get(0).rule().hash());
    System.out.printf(
        "%-32s %.1f s, %d calls, %d runs, p99 %.3f ms, p99.9 %.1f ms, worst %.0f ms, %d over 100 ms, %d unrouted%n",
        name,
        took / 1e9,
        times.count(),
        runsOf(router) - (sameRule ? runsBefore : 0),
        times.p99Micros() / 1000,
        times.microsOfSlowest(1000) / 1000,
        times.microsOfSlowest(Long.MAX_VALUE) / 1000,
        slow.sum(),
        unrouted.sum());
    sound &= unrouted.sum() == 0;
  }

  private static long runsOf(Router<String> router) {
    return router.status().rules().get(0).counts().getOrDefault("runs", 0L);
  }
}
