package io.routebox.spring.cloud;

import static org.assertj.core.api.Assertions.assertThat;

import io.routebox.ConsumerStatus;
import io.routebox.internal.adapter.Baggage;
import io.routebox.policy.Policy;
import io.routebox.spring.internal.StatusSource;
import io.routebox.testkit.AdapterContract;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.cloud.client.loadbalancer.DefaultRequest;
import org.springframework.cloud.client.loadbalancer.LoadBalanced;
import org.springframework.cloud.client.loadbalancer.Request;
import org.springframework.cloud.client.loadbalancer.RequestData;
import org.springframework.cloud.client.loadbalancer.RequestDataContext;
import org.springframework.cloud.loadbalancer.core.ServiceInstanceListSupplier;
import org.springframework.cloud.loadbalancer.support.LoadBalancerClientFactory;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Primary;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.reactive.function.client.WebClient;
import reactor.blockhound.BlockHound;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.ReactorBlockHoundIntegration;
import reactor.core.scheduler.Schedulers;

/** A gateway on Netty with health checks, while BlockHound watches its event loops. */
final class GatewayTest extends AdapterContract {
  private static final List<String> BLOCKED = new CopyOnWriteArrayList<>();

  @EnableAutoConfiguration
  @Import(Front.class)
  static class Application {
    @Bean
    @LoadBalanced
    WebClient.Builder webClient() {
      return WebClient.builder();
    }

    @Bean
    @Primary
    WebClient.Builder webClientBuilder() {
      return WebClient.builder();
    }
  }

  @RestController
  static class Front {
    private final WebClient client;

    Front(@LoadBalanced WebClient.Builder builder) {
      client = builder.build();
    }

    @GetMapping("/through")
    Mono<String> through() {
      return Mono.delay(Duration.ofMillis(1))
          .then(client.get().uri("http://shop/items").retrieve().bodyToMono(String.class));
    }

    /** What a Dubbo call from another thread would carry. */
    @GetMapping("/carried")
    Mono<String> carried() {
      return Mono.fromCallable(() -> Baggage.current().toString())
          .subscribeOn(Schedulers.boundedElastic());
    }
  }

  private Shop shop;
  private ConfigurableApplicationContext application;

  @Override
  protected void start(Map<String, String> settings) throws IOException {
    // Spring itself blocks there as it loads classes, so only what has Routebox below it counts.
    BlockHound.builder()
        .with(new ReactorBlockHoundIntegration())
        .blockingMethodCallback(
            method -> {
              List<String> frames =
                  Stream.of(new Throwable().getStackTrace())
                      .map(StackTraceElement::getClassName)
                      .toList();
              if (frames.stream()
                      .skip(1)
                      .anyMatch(
                          name -> name.startsWith("io.routebox.") && !name.contains("GatewayTest"))
                  && frames.stream().noneMatch(name -> name.contains("ClassLoader"))) {
                BLOCKED.add(method + " in " + frames);
              }
            })
        .install();
    shop = new Shop(PROVIDERS);
    Map<String, String> all = new HashMap<>(settings);
    String route = "spring.cloud.gateway.server.webflux.routes[0].";
    all.putAll(
        Map.of(
            route + "id",
            "shop",
            route + "uri",
            "lb://shop",
            route + "predicates[0]",
            "Path=/items",
            "spring.reactor.context-propagation",
            "auto",
            "spring.cloud.loadbalancer.configurations",
            "health-check",
            "spring.cloud.loadbalancer.health-check.interval",
            "500ms",
            "spring.cloud.loadbalancer.health-check.update-results-list",
            "false",
            "spring.cloud.loadbalancer.eager-load.clients",
            "shop",
            "spring.autoconfigure.exclude",
            "org.springframework.boot.tomcat.autoconfigure.reactive.TomcatReactiveWebServerAutoConfiguration"));
    application = shop.start(Application.class, "reactive", all);
  }

  @AfterEach
  void nothingBlockedAnEventLoop() {
    assertThat(BLOCKED).isEmpty();
  }

  @AfterAll
  void stop() {
    shop.close();
  }

  @Override
  protected String call(Map<String, String> headers) {
    return Shop.get(
        application,
        "/items",
        headers.entrySet().stream()
            .flatMap(header -> Stream.of(header.getKey(), header.getValue()))
            .toArray(String[]::new));
  }

  @Override
  protected ConsumerStatus status() {
    return application.getBean(StatusSource.class).status();
  }

  @Test
  @SuppressWarnings({"rawtypes", "unchecked"}) // Spring's signature.
  void aHitIsAnsweredInPlaceAndAMissElsewhere() throws Exception {
    applyLanes();
    ServiceInstanceListSupplier supplier =
        application
            .getBean(LoadBalancerClientFactory.class)
            .getInstance("shop", ServiceInstanceListSupplier.class);
    Function<String, String> threadFor =
        lane -> {
          HttpHeaders headers = new HttpHeaders();
          headers.set("x-lane", lane);
          Request request =
              new DefaultRequest(
                  new RequestDataContext(
                      new RequestData(
                          HttpMethod.GET, URI.create("http://shop/"), headers, null, Map.of())));
          return Mono.delay(Duration.ofMillis(1))
              .then(Mono.defer(() -> supplier.get(request).next()))
              .map(list -> Thread.currentThread().getName())
              .block();
        };
    // A health check may bring a new list between any two calls.
    assertThat(Stream.generate(() -> threadFor.apply("gray")).limit(20))
        .anyMatch(name -> name.startsWith("parallel"));
    apply(
        "{name: whole, type: groovy, script: \"[invocation.getAttachment('x-lane')].toString().size() > 0 ? invokers : []\"}");
    assertThat(IntStream.range(0, 20).mapToObj(i -> threadFor.apply("new" + i)))
        .anyMatch(name -> name.startsWith("boundedElastic"));
    assertThat(BLOCKED).isEmpty();

    // The watch does see Routebox block on such a thread.
    Mono.delay(Duration.ofMillis(1)).doOnNext(unused -> Policy.defaults()).block();
    assertThat(BLOCKED).isNotEmpty();
    BLOCKED.clear();
  }

  @Test
  void theLaneTravelsThroughReactorsContext() throws Exception {
    applyLanes();
    assertThat(Shop.get(application, "/through", "X-Lane", "gray", "X-Other", "1")).isEqualTo("c");
    assertThat(shop.lastHeaders).containsEntry("x-lane", "gray").doesNotContainKey("x-other");
    assertThat(application.getBeansOfType(Object.class).values())
        .anyMatch(bean -> bean.getClass().getSimpleName().equals("NettyReactiveWebServerFactory"));
    assertThat(Shop.get(application, "/carried", "X-Lane", "gray")).isEqualTo("{x-lane=gray}");
  }

  @Test
  void rulesComeAfterHealthChecksAndCanCountWhatThoseRemoved() throws Exception {
    apply(
        "{name: count, type: groovy, script: \"invokers.findAll { it.url.getParameter('name') == (routing.registered().size() > invokers.size() ? 'c' : 'b') }\"}");
    for (String expected : List.of("b", "c", "b")) {
      shop.unhealthy.clear();
      shop.unhealthy.addAll(expected.equals("c") ? List.of("a") : List.of());
      for (int i = 0; i < 200 && !call(Map.of()).equals(expected); i++) {
        Thread.sleep(50);
      }
      assertThat(call(Map.of())).isEqualTo(expected);
    }
  }
}
