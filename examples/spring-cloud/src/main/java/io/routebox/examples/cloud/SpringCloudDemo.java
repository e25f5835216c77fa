package io.routebox.examples.cloud;

import io.routebox.loopback.LoopbackZooKeeper;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.curator.test.InstanceSpec;
import org.apache.dubbo.config.ApplicationConfig;
import org.apache.dubbo.config.ProtocolConfig;
import org.apache.dubbo.config.ReferenceConfig;
import org.apache.dubbo.config.RegistryConfig;
import org.apache.dubbo.config.ServiceConfig;
import org.apache.dubbo.config.bootstrap.DubboBootstrap;
import org.apache.dubbo.rpc.model.FrameworkModel;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.web.embedded.netty.NettyReactiveWebServerFactory;
import org.springframework.context.ApplicationContextInitializer;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.core.env.Environment;
import org.springframework.http.client.SimpleClientHttpRequestFactory;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.client.RestClient;

/**
 * Sends requests through a gateway, an HTTP service and a Dubbo service on loopback, all under one
 * bundle. No code here handles the lane.
 */
public final class SpringCloudDemo {
  /** The Dubbo service. */
  public interface Stock {
    String lane();
  }

  /** The HTTP service. */
  @RestController
  @EnableAutoConfiguration
  static final class Orders {
    private final Stock stock;
    private final String lane;

    Orders(Stock stock, Environment environment) {
      this.stock = stock;
      this.lane = environment.getRequiredProperty("lane");
    }

    @GetMapping("/orders")
    String order() {
      return "orders: " + lane + ", stock: " + stock.lane();
    }
  }

  @EnableAutoConfiguration
  static final class Gateway {}

  private SpringCloudDemo() {}

  /**
   * Fails unless each request stays in its lane, and takes the stable one where that has no
   * instance.
   */
  public static void main(String[] arguments) throws Exception {
    Map.of(
            "routebox.bundles",
            "file:examples/spring-cloud/rules",
            "routebox.propagate",
            "x-lane",
            "routebox.cache",
            "examples/spring-cloud/target/bundles",
            "dubbo.application.enable-file-cache",
            "false",
            "dubbo.service.shutdown.wait",
            "1000")
        .forEach(System::setProperty);
    System.out.println(
        "Starting a gateway, orders in the lanes stable and blue, and stock in stable, blue and green");
    List<ConfigurableApplicationContext> applications = new ArrayList<>();
    try (LoopbackZooKeeper zooKeeper = new LoopbackZooKeeper()) {
      try {
        Stock stock = startStock(zooKeeper.address() + "?file.cache=false");
        String route = "spring.cloud.gateway.server.webflux.routes[0].";
        Map<String, Object> gateway =
            new HashMap<>(
                Map.of(
                    "spring.main.web-application-type",
                    "reactive",
                    route + "id",
                    "orders",
                    route + "uri",
                    "lb://orders",
                    route + "predicates[0]",
                    "Path=/orders"));
        for (String lane : List.of("stable", "blue")) {
          String instance =
              "spring.cloud.discovery.client.simple.instances.orders[" + applications.size() + "].";
          applications.add(
              start(
                  Orders.class,
                  Map.of("lane", lane, "spring.cloud.gateway.server.webflux.enabled", false),
                  context -> context.registerBean(Stock.class, () -> stock)));
          gateway.putAll(
              Map.of(
                  instance + "uri",
                  addressOf(applications.get(applications.size() - 1)),
                  instance + "metadata.lane",
                  lane));
        }
        applications.add(
            start(
                Gateway.class,
                gateway,
                context -> context.registerBean(NettyReactiveWebServerFactory.class)));
        RestClient client =
            RestClient.builder()
                .requestFactory(new SimpleClientHttpRequestFactory())
                .baseUrl(addressOf(applications.get(2)))
                .build();
        expect(client, "", "orders: stable, stock: stable");
        expect(client, "blue", "orders: blue, stock: blue");
        expect(client, "green", "orders: stable, stock: green");
        expect(client, "red", "orders: stable, stock: stable");
      } finally {
        applications.forEach(ConfigurableApplicationContext::close);
        FrameworkModel.destroyAll();
      }
    }
  }

  private static Stock startStock(String registry) {
    Function<String, DubboBootstrap> application =
        name ->
            DubboBootstrap.newInstance(new FrameworkModel())
                .application(new ApplicationConfig(name))
                .registry(new RegistryConfig(registry));
    for (String lane : List.of("stable", "blue", "green")) {
      ServiceConfig<Stock> service = new ServiceConfig<>();
      service.setInterface(Stock.class);
      service.setParameters(new HashMap<>(Map.of("lane", lane)));
      service.setRef(() -> lane);
      application
          .apply("stock")
          .protocol(new ProtocolConfig("dubbo", InstanceSpec.getRandomPort()))
          .service(service)
          .start();
    }
    ReferenceConfig<Stock> reference = new ReferenceConfig<>();
    reference.setInterface(Stock.class);
    reference.setTimeout(20_000);
    reference.setParameters(new HashMap<>(Map.of("migration.step", "FORCE_INTERFACE")));
    application.apply("orders").reference(reference).start();
    return reference.get();
  }

  private static ConfigurableApplicationContext start(
      Class<?> type,
      Map<String, Object> settings,
      ApplicationContextInitializer<GenericApplicationContext> beans) {
    return new SpringApplicationBuilder(type)
        .properties(
            "server.address=127.0.0.1",
            "server.port=0",
            "spring.main.banner-mode=off",
            "spring.cloud.inetutils.ignored-interfaces=.*")
        .properties(settings)
        .initializers(beans)
        .run();
  }

  private static String addressOf(ConfigurableApplicationContext application) {
    return "http://127.0.0.1:" + application.getEnvironment().getProperty("local.server.port");
  }

  private static void expect(RestClient client, String lane, String expected) {
    List<String> answers =
        Stream.generate(
                () ->
                    String.valueOf(
                        client
                            .get()
                            .uri("/orders")
                            .header("X-Lane", lane)
                            .retrieve()
                            .body(String.class)))
            .limit(20)
            .distinct()
            .toList();
    System.out.printf("20 requests with X-Lane: %-6s -> %s%n", lane, String.join(" | ", answers));
    if (!answers.equals(List.of(expected))) {
      throw new IllegalStateException("expected only " + expected);
    }
  }
}
