package io.routebox.benchmarks;

import static java.util.Objects.requireNonNull;

import io.routebox.Call;
import io.routebox.Routebox;
import io.routebox.Router;
import io.routebox.engine.ServiceUrl;
import io.routebox.policy.Policy;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.dubbo.rpc.Invocation;
import org.apache.dubbo.rpc.Invoker;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/**
 * One decision, under the default policy. A side is {@code ROUTER-INPUTS-LANGUAGE}: the router is
 * {@code java}, {@code dubbo}, Routebox's {@code adapter}, its {@code api}, or that with a {@code
 * worker}; the inputs are {@code seen} before or {@code new}.
 */
@State(org.openjdk.jmh.annotations.Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
public class Routing {
  @Param("java-seen-java")
  public String side = "";

  @Param("100")
  public int providers;

  private boolean fresh;
  private @Nullable Function<Invocation, List<Invoker<Object>>> dubbo;
  private @Nullable Router<ServiceUrl> router;
  private @Nullable Routebox routebox;

  /** One thread's calls. Each object serves many calls, so that making it is not measured. */
  @State(org.openjdk.jmh.annotations.Scope.Thread)
  public static class Caller {
    private final String[] seen =
        IntStream.range(0, 16).mapToObj(i -> "z1:" + i).toArray(String[]::new);
    private final Invocation invocation = Contenders.invocation("z1");
    private final Object[] arguments = invocation.getArguments();
    private final Call call = Call.of("find", Arrays.asList(arguments), Map.of());
    private long serial = ThreadLocalRandom.current().nextLong(1L << 50);
  }

  @Setup
  public void start() {
    List<String> parts = List.of(side.split("-", -1));
    fresh = !parts.get(1).equals("seen");
    String language = parts.get(2);
    String text = language.equals("java") ? "" : Zones.text(language);
    if (parts.get(0).matches("api|worker")) {
      routebox =
          Routebox.builder()
              .isolation(
                  parts.get(0).equals("api") ? Policy.Isolation.EMBEDDED : Policy.Isolation.PROCESS)
              .build();
      router = routebox.router(ServiceUrl.parse(Zones.CONSUMER), url -> url, url -> true);
      router.setProviders(Zones.providers(providers).stream().map(ServiceUrl::parse).toList());
      router.setRules(List.of(Zones.rule(language)));
    } else {
      dubbo =
          Contenders.of(
              parts.get(0),
              language,
              text,
              Contenders.invokers(Zones.providers(providers)),
              Zones.CONSUMER);
    }
    check();
    // On one thread, because two would leave a small machine's JIT compiler no CPU.
    Caller caller = new Caller();
    long end =
        System.nanoTime() + TimeUnit.SECONDS.toNanos(fresh && !side.endsWith("condition") ? 9 : 1);
    while (System.nanoTime() < end) {
      route(caller);
    }
  }

  private void check() {
    Zones.check(
        route(new Caller()).stream()
            .map(
                chosen ->
                    chosen instanceof ServiceUrl url
                        ? url.address()
                        : ((Invoker<?>) chosen).getUrl().getAddress())
            .toList(),
        providers);
  }

  @TearDown
  public void stop() {
    check();
    if (routebox != null) {
      routebox.close();
    }
  }

  @Benchmark
  public List<?> route(Caller caller) {
    long serial = caller.serial++;
    caller.arguments[0] = fresh ? "z1:" + serial : caller.seen[(int) (serial & 15)];
    return router != null
        ? router.route(caller.call).selected()
        : requireNonNull(dubbo).apply(caller.invocation);
  }
}
