package io.routebox.examples.cloud;

import static java.util.Objects.requireNonNull;

import java.net.URI;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.cloud.client.ServiceInstance;
import org.springframework.cloud.client.loadbalancer.DefaultRequest;
import org.springframework.cloud.client.loadbalancer.Request;
import org.springframework.cloud.client.loadbalancer.RequestData;
import org.springframework.cloud.client.loadbalancer.RequestDataContext;
import org.springframework.cloud.loadbalancer.core.DelegatingServiceInstanceListSupplier;
import org.springframework.cloud.loadbalancer.core.HintBasedServiceInstanceListSupplier;
import org.springframework.cloud.loadbalancer.core.ServiceInstanceListSupplier;
import org.springframework.cloud.loadbalancer.support.LoadBalancerClientFactory;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.util.LinkedMultiValueMap;
import reactor.core.publisher.Flux;

/**
 * Times one choice among 100 instances: by a cached rule, by Spring's supplier for hints, and by a
 * filter written by hand. The three take turns.
 */
@SuppressWarnings({"rawtypes", "unchecked"}) // Spring's signatures.
public final class SupplierBenchmark {
  private static final int ROUNDS = 21;
  private static final int CALLS = 100_000;

  @EnableAutoConfiguration
  static final class Application {}

  private static long sink;

  private SupplierBenchmark() {}

  /**
   * Prints the median times. With {@code -Droutebox.metrics.timer=false} in {@code
   * JAVA_TOOL_OPTIONS}, no timer runs.
   */
  public static void main(String[] arguments) {
    Map<String, Object> settings =
        new HashMap<>(
            Map.of(
                "spring.main.web-application-type",
                "none",
                "spring.main.banner-mode",
                "off",
                "spring.cloud.gateway.server.webflux.enabled",
                false,
                "spring.cloud.inetutils.ignored-interfaces",
                ".*",
                "spring.cloud.loadbalancer.hint-header-name",
                "x-lane",
                "routebox.bundles",
                "file:examples/spring-cloud/rules",
                "routebox.cache",
                "examples/spring-cloud/target/bundles"));
    for (int i = 0; i < 100; i++) {
      String key = "spring.cloud.discovery.client.simple.instances.shop[" + i + "].";
      String lane = i % 10 == 0 ? "blue" : "stable";
      settings.putAll(
          Map.of(
              key + "uri",
              "http://10.0.0." + (i + 1) + ":80",
              key + "metadata.lane",
              lane,
              key + "metadata.hint",
              lane));
    }
    try (ConfigurableApplicationContext context =
        new SpringApplicationBuilder(Application.class).properties(settings).run()) {
      LoadBalancerClientFactory factory = context.getBean(LoadBalancerClientFactory.class);
      DelegatingServiceInstanceListSupplier routebox =
          (DelegatingServiceInstanceListSupplier)
              requireNonNull(factory.getInstance("shop", ServiceInstanceListSupplier.class));
      ServiceInstanceListSupplier cached = routebox.getDelegate();
      ServiceInstanceListSupplier hints = new HintBasedServiceInstanceListSupplier(cached, factory);
      Map<String, Function<Request, Flux<List<ServiceInstance>>>> sides = new LinkedHashMap<>();
      sides.put("Routebox", routebox::get);
      sides.put("Spring's hints", hints::get);
      sides.put(
          "by hand",
          request ->
              cached
                  .get(request)
                  .map(
                      all ->
                          byHand(
                              all,
                              ((RequestDataContext) request.getContext())
                                  .getClientRequest()
                                  .getHeaders()
                                  .getFirst("x-lane"))));
      sides.put("no routing", cached::get);
      report(
          sides,
          Stream.of("blue", "stable").map(SupplierBenchmark::requestFor).toArray(Request[]::new));
    }
  }

  private static List<ServiceInstance> byHand(List<ServiceInstance> all, @Nullable String lane) {
    List<ServiceInstance> own = new ArrayList<>();
    for (ServiceInstance instance : all) {
      if (Objects.equals(lane, instance.getMetadata().get("lane"))) {
        own.add(instance);
      }
    }
    return own.isEmpty() ? all : own;
  }

  private static Request requestFor(String lane) {
    HttpHeaders headers = new HttpHeaders();
    headers.set("x-lane", lane);
    return new DefaultRequest(
        new RequestDataContext(
            new RequestData(
                HttpMethod.GET,
                URI.create("http://shop/items"),
                headers,
                new LinkedMultiValueMap<>(),
                Map.of())));
  }

  private static void report(
      Map<String, Function<Request, Flux<List<ServiceInstance>>>> sides, Request[] requests) {
    sides.forEach(
        (name, side) -> {
          if (requireNonNull(side.apply(requests[0]).blockFirst()).size()
              != (name.equals("no routing") ? 100 : 10)) {
            throw new IllegalStateException(name + " selects other instances");
          }
        });
    Map<String, double[]> nanos = new LinkedHashMap<>();
    for (int round = -ROUNDS / 2; round < ROUNDS; round++) {
      for (Map.Entry<String, Function<Request, Flux<List<ServiceInstance>>>> side :
          sides.entrySet()) {
        long start = System.nanoTime();
        for (int i = 0; i < CALLS; i++) {
          sink += requireNonNull(side.getValue().apply(requests[i & 1]).next().block()).size();
        }
        nanos.computeIfAbsent(side.getKey(), unused -> new double[ROUNDS])[Math.max(0, round)] =
            (double) (System.nanoTime() - start) / CALLS;
      }
    }
    nanos.values().forEach(Arrays::sort);
    double own = requireNonNull(nanos.get("Routebox"))[ROUNDS / 2];
    nanos.forEach(
        (name, all) ->
            System.out.printf(
                Locale.ROOT,
                "%-16s %6.0f ns   Routebox takes %.2f of that%n",
                name,
                all[ROUNDS / 2],
                own / all[ROUNDS / 2]));
    System.out.println(sink + " instances were selected");
  }
}
