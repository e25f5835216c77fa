package io.routebox.benchmarks;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Function;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.apache.dubbo.rpc.Invocation;
import org.apache.dubbo.rpc.Invoker;

/**
 * Times the adapter beside Dubbo on rules that run for every call, since no derived read covers
 * them.
 */
final class Unlifted {
  private Unlifted() {}

  static boolean run(Map<String, String> settings) {
    Pattern only = Pattern.compile(settings.getOrDefault("only", ""));
    List<Invoker<Object>> providers =
        Contenders.invokers(
            Zones.providers(Integer.parseInt(settings.getOrDefault("providers", "100"))));
    System.out.printf(
        "%-22s %12s %12s %14s%n", "rule", "adapter, us", "Dubbo, us", "Dubbo's speed");
    for (String language : Zones.LANGUAGES) {
      long warmMillis = 12_000;
      for (String way : List.of("helper", "pattern", "loop", "available")) {
        if (only.matcher(language + " " + way).find()) {
          double[] nanos =
              Stopwatch.nanosOf(
                  callsOf("adapter", language, way, providers).get(),
                  callsOf("dubbo", language, way, providers).get(),
                  warmMillis,
                  60);
          System.out.printf(
              "%-22s %12.1f %12.1f %14.2f%n",
              language + " " + way, nanos[0] / 1000, nanos[1] / 1000, nanos[1] / nanos[0]);
          warmMillis = 2_000;
        }
      }
    }
    return true;
  }

  static String newId() {
    return "z1:" + ThreadLocalRandom.current().nextLong(1L << 40);
  }

  static Supplier<IntSupplier> callsOf(
      String side, String language, String way, List<Invoker<Object>> providers) {
    Function<Invocation, List<Invoker<Object>>> router =
        Contenders.of(
            side,
            language,
            side.equals("java") ? "" : Zones.text(language, way),
            providers,
            Zones.CONSUMER);
    Zones.check(
        router.apply(Contenders.invocation("z1:0")).stream()
            .map(provider -> provider.getUrl().getAddress())
            .toList(),
        providers.size());
    return () -> {
      Invocation invocation = Contenders.invocation("");
      return () -> {
        invocation.getArguments()[0] = newId();
        return router.apply(invocation).size();
      };
    };
  }
}
