package io.routebox.benchmarks;

import static java.util.Objects.requireNonNull;

import io.routebox.AuditEvent;
import io.routebox.Call;
import io.routebox.Decision;
import io.routebox.Routebox;
import io.routebox.Router;
import io.routebox.policy.Policy;
import io.routebox.rule.Rule;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;

/**
 * Many threads route while rules and providers churn, and every decision is checked. In every other
 * period, a neighbour service is sent a new runaway rule each second, and is called without pause.
 */
final class Soak {
  private static final int PERIOD_SECONDS = 5;
  private static final Map<String, List<String>> RUNAWAYS =
      Map.of(
          "javascript",
              List.of(
                  "while (true) {}",
                  "var s = 'x'; while (true) s += s",
                  "/(a+)+$/.test('a'.repeat(50) + '!')"),
          "groovy",
              List.of(
                  "while (true) {}", "def a = [1]; while (true) a += a", "def f() { f() }; f()"),
          "ruby",
              List.of(
                  "loop {}",
                  "a = [1]; 60.times { a = [a, a] }; a.flatten",
                  "('a' * 50 + '!') =~ /(a|aa)+$/"));

  /** A provider that knows its list, so that a decision can be checked on its own. */
  private record Server(String url, int zone, int listSize) {}

  private final int seconds;
  private final int threads;
  private final boolean virtual;
  private final Routebox routebox;
  private final List<Router<Server>> services = new ArrayList<>();
  private final Router<Server> neighbour;
  private final Latencies alone = new Latencies();
  private final Latencies besideHostile = new Latencies();
  private final Queue<String> faults = new ArrayBlockingQueue<>(10);
  private final LongAdder breaches = new LongAdder();
  private final Random random = new Random(1);
  private volatile boolean hostile;
  private volatile boolean measuring;
  private volatile boolean running = true;

  Soak(Map<String, String> settings) {
    seconds = Integer.parseInt(settings.getOrDefault("seconds", "600"));
    threads = Integer.parseInt(settings.getOrDefault("threads", "4"));
    virtual = Boolean.parseBoolean(settings.get("virtual"));
    routebox =
        Routebox.builder()
            .isolation(
                Policy.Isolation.valueOf(
                    settings.getOrDefault("isolation", "embedded").toUpperCase(Locale.ROOT)))
            .onAudit(event -> breaches.add(event.type() == AuditEvent.Type.LIMIT ? 1 : 0))
            .build();
    neighbour = service();
  }

  private Router<Server> service() {
    Router<Server> router = routebox.router(Zones.CONSUMER, Server::url);
    router.setProviders(servers());
    return router;
  }

  private List<Server> servers() {
    int size = Zones.COUNT * (20 + random.nextInt(10));
    return IntStream.range(0, size)
        .mapToObj(i -> new Server(Zones.provider(i), i % Zones.COUNT, size))
        .toList();
  }

  boolean run() throws ReflectiveOperationException, InterruptedException {
    for (String language : Zones.LANGUAGES) {
      services.add(service());
      services.get(services.size() - 1).setRules(List.of(Zones.rule(language).withPriority(1)));
    }
    ExecutorService callers =
        virtual
            ? (ExecutorService)
                Executors.class.getMethod("newVirtualThreadPerTaskExecutor").invoke(null)
            : Executors.newCachedThreadPool();
    IntStream.range(0, threads).forEach(i -> callers.execute(() -> repeat(this::callService)));
    callers.execute(() -> repeat(this::callNeighbour));
    // The first quarter fills the caches and the pools.
    churn(0, seconds / 4);
    Memory before = Memory.now();
    measuring = true;
    churn(seconds / 4, seconds);
    boolean flat = Memory.now().flatSince(before, "soak", 48);
    running = false;
    callers.shutdown();
    if (!callers.awaitTermination(1, TimeUnit.MINUTES)) {
      faults.offer("a call never returned");
    }
    routebox.close();
    System.out.printf(
        "%d decisions checked on %d %s threads, %d runs stopped by a limit%n",
        alone.count() + besideHostile.count(),
        threads,
        virtual ? "virtual" : "platform",
        breaches.sum());
    System.out.printf(
        "p99 of good rules: %.0f us alone, %.0f us beside a hostile neighbour, ratio %.2f%n",
        alone.p99Micros(),
        besideHostile.p99Micros(),
        besideHostile.p99Micros() / alone.p99Micros());
    faults.forEach(fault -> System.out.println("FAULT: " + fault));
    return flat && faults.isEmpty() && breaches.sum() > 0;
  }

  private void churn(int fromSecond, int toSecond) throws InterruptedException {
    long start = System.nanoTime();
    for (int tick = fromSecond * 5, second = fromSecond;
        second < toSecond;
        tick++,
            second = fromSecond + (int) TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - start)) {
      hostile = second / PERIOD_SECONDS % 2 == 1;
      int which = random.nextInt(services.size());
      String language = Zones.LANGUAGES.get(which);
      List<Rule> rules =
          new ArrayList<>(
              List.of(
                  Zones.variant(language, tick).withPriority(1),
                  Rule.script(language, "broken ( " + tick),
                  Rule.condition("=> port != " + tick % 100)));
      if (hostile && tick % 5 == 0) {
        neighbour.setRules(List.of(runaway(language, tick)));
        rules.add(runaway(language, -tick));
      }
      if (tick % 2 == 0) {
        services.get(which).setRules(rules);
      } else {
        services.get(which).setProviders(servers());
      }
      Thread.sleep(200);
    }
  }

  private Rule runaway(String language, int number) {
    List<String> scripts = requireNonNull(RUNAWAYS.get(language));
    // The neighbour's reads the call, so that no input is known to be bad.
    return Rule.script(
            language,
            (number > 0 ? "input = invocation.getArguments()[0];" : "")
                + "serial = "
                + number
                + ";\n"
                + scripts.get(random.nextInt(scripts.size())))
        .withRuntime(true);
  }

  private void repeat(Runnable call) {
    for (int calls = 1; running; calls++) {
      try {
        call.run();
      } catch (RuntimeException | Error e) {
        faults.offer(e.toString());
      }
      if (calls % 16 == 0) {
        // As a caller that waits for its providers does.
        LockSupport.parkNanos(200_000);
      }
    }
  }

  private void callNeighbour() {
    if (!hostile) {
      LockSupport.parkNanos(10_000_000);
    } else if (neighbour.route(Call.of("find", System.nanoTime())).selected().isEmpty()) {
      faults.offer("a runaway rule blocked a call");
    }
  }

  /**
   * One call in ten has an input that never repeats, so the p99 is that of calls that run a script.
   */
  private void callService() {
    ThreadLocalRandom dice = ThreadLocalRandom.current();
    int zone = dice.nextInt(Zones.COUNT);
    Call call = Call.of("find", "z" + zone + ":" + (dice.nextInt(10) == 0 ? dice.nextLong() : 0));
    Router<Server> router = services.get(dice.nextInt(services.size()));
    long start = System.nanoTime();
    Decision<Server> decision = router.route(call);
    if (measuring) {
      (hostile ? besideHostile : alone).add(System.nanoTime() - start);
    }
    List<Server> chosen = decision.selected();
    if (chosen.isEmpty()
        || !chosen.stream()
            .allMatch(
                server ->
                    server.zone() == zone && server.listSize() == chosen.size() * Zones.COUNT)) {
      faults.offer(
          "a wrong decision: "
              + decision.rules().stream()
                  .map(rule -> rule.outcome() + " " + rule.error())
                  .toList());
    }
  }
}
