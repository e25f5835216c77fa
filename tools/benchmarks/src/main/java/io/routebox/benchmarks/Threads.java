package io.routebox.benchmarks;

import io.routebox.Call;
import io.routebox.Routebox;
import io.routebox.Router;
import io.routebox.engine.ServiceUrl;
import io.routebox.policy.Policy.Isolation;
import io.routebox.rule.Rule;
import java.util.List;
import java.util.Map;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.apache.dubbo.rpc.Invoker;

/** Compares the calls of two threads with those of one, on each path that a decision can take. */
final class Threads {
  private static final int PROVIDERS = 100;

  /** A second thread gets a context or a worker of its own, which the JIT has to compile anew. */
  private static final long WARM_FOR_RUNS = 15_000;

  private static final long WARM = 2_000;

  private final Pattern only;

  Threads(Map<String, String> settings) {
    only = Pattern.compile(settings.getOrDefault("only", ""));
  }

  boolean run() {
    System.out.printf("%-40s %s%n", "path, on ids that never repeat", "2 threads over 1");
    adapter("java", "java", "", WARM);
    adapter("adapter", "condition", "", WARM);
    for (String language : Zones.LANGUAGES) {
      adapter("adapter", language, "derived", WARM);
      adapter("adapter", language, "derived available", WARM);
      api(Isolation.EMBEDDED, language, "derived", WARM);
      adapter("adapter", language, "helper", WARM_FOR_RUNS);
    }
    api(Isolation.PROCESS, "groovy", "derived", WARM);
    api(Isolation.PROCESS, "groovy", "helper", WARM_FOR_RUNS);
    return true;
  }

  private void adapter(String side, String language, String way, long warmMillis) {
    String name = side + " " + language + " " + way;
    if (only.matcher(name).find()) {
      List<Invoker<Object>> providers = Contenders.invokers(Zones.providers(PROVIDERS));
      report(name, Unlifted.callsOf(side, language, way, providers), warmMillis);
    }
  }

  private void api(Isolation isolation, String language, String way, long warmMillis) {
    String name = (isolation == Isolation.EMBEDDED ? "api " : "worker ") + language + " " + way;
    if (!only.matcher(name).find()) {
      return;
    }
    try (Routebox routebox = Routebox.builder().isolation(isolation).build();
        Router<ServiceUrl> router =
            routebox.router(ServiceUrl.parse(Zones.CONSUMER), url -> url, url -> true)) {
      router.setProviders(Zones.providers(PROVIDERS).stream().map(ServiceUrl::parse).toList());
      router.setRules(List.of(Rule.script(language, Zones.text(language, way)).withRuntime(true)));
      Zones.check(
          router.route(Call.of("find", "z1:0")).selected().stream()
              .map(ServiceUrl::address)
              .toList(),
          PROVIDERS);
      report(
          name,
          () -> () -> router.route(Call.of("find", Unlifted.newId())).selected().size(),
          warmMillis);
    }
  }

  private static void report(String name, Supplier<IntSupplier> calls, long warmMillis) {
    System.out.printf("%-40s %.2f%n", name, Stopwatch.scalingOf(calls, warmMillis, 200));
  }
}
