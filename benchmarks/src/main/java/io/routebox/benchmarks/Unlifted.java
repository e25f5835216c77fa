package io.routebox.benchmarks;

import java.util.List;
import java.util.Locale;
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
        "%-22s %12s %12s %14s %10s%n",
        "rule", "adapter, us", "Dubbo, us", "Dubbo's speed", "2 threads");
    for (String language : Zones.LANGUAGES) {
      long warmMillis = 12_000;
      for (String way : List.of("helper", "pattern", "loop", "available")) {
        if (only.matcher(language + " " + way).find()) {
          Supplier<IntSupplier> adapter = callsOf("adapter", language, way, providers);
          double[] nanos =
              Stopwatch.nanosOf(
                  adapter.get(), callsOf("dubbo", language, way, providers).get(), warmMillis, 60);
          double scaling =
              way.equals("helper") ? Stopwatch.scalingOf(adapter, 4_000, 100) : Double.NaN;
          System.out.println(
              String.format(
                      Locale.ROOT,
                      "%-22s %12.1f %12.1f %14.2f %10.2f",
                      language + " " + way,
                      nanos[0] / 1000,
                      nanos[1] / 1000,
                      nanos[1] / nanos[0],
                      scaling)
                  .replace("NaN", "  -"));
          warmMillis = 2_000;
        }
      }
    }
    return true;
  }

  private static Supplier<IntSupplier> callsOf(
      String side, String language, String way, List<Invoker<Object>> providers) {
    Function<Invocation, List<Invoker<Object>>> router =
        Contenders.of(side, language, Zones.text(language, way), providers, Zones.CONSUMER);
    Zones.check(
        router.apply(Contenders.invocation("z1:0")).stream()
            .map(provider -> provider.getUrl().getAddress())
            .toList(),
        providers.size());
    return () -> {
      Invocation invocation = Contenders.invocation("");
      return () -> {
        invocation.getArguments()[0] = "z1:" + ThreadLocalRandom.current().nextLong(1L << 40);
        return router.apply(invocation).size();
      };
    };
  }
}
