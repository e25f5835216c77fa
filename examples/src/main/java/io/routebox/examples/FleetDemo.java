package io.routebox.examples;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpServer;
import io.routebox.dubbo.RouteboxStatus;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.dubbo.common.utils.JsonUtils;
import org.apache.dubbo.config.ReferenceConfig;
import org.apache.dubbo.rpc.model.ApplicationModel;

/**
 * Three consumers, of which one has a stricter policy. {@code routebox status} names the one that
 * refuses a rule.
 */
public final class FleetDemo {
  private static final String BUNDLE = "examples/fleet";
  private static final Map<String, String> POLICIES =
      new TreeMap<>(Map.of("web-1", "default", "web-2", "default", "payments", "strict"));

  private FleetDemo() {}

  /**
   * Fails unless the report names just that consumer, and all is well once the rule is disabled.
   */
  public static void main(String[] arguments) throws Exception {
    System.out.println("Starting ZooKeeper, three providers and three consumers on loopback");
    System.setProperty("routebox.cache", "examples/target/bundles");
    HttpServer endpoints =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    endpoints.start();
    try (DemoCluster cluster = new DemoCluster()) {
      String registry = cluster.address().replaceFirst("\\?.*", "");
      List<String> status = new ArrayList<>(List.of("status", "--consumer"));
      List<Greeter> greeters = new ArrayList<>();
      POLICIES.forEach(
          (name, policy) -> {
            System.setProperty("routebox.policy", policy);
            ReferenceConfig<Greeter> reference = DemoCluster.reference(Greeter.class);
            serve(
                endpoints,
                name,
                cluster.application(name).reference(reference).start().getApplicationModel());
            greeters.add(reference.get());
            status.add("http://127.0.0.1:" + endpoints.getAddress().getPort() + "/" + name);
          });
      status.addAll(List.of("--expect", BUNDLE, "--wait"));

      Commands.routebox(
          0, "providers", "--service", Greeter.class.getName(), "--registry", registry);
      Commands.routebox(0, "bundle", "apply", BUNDLE, "--registry", registry);
      awaitRules(greeters);
      String report =
          Commands.routebox(
              1, Stream.concat(status.stream(), Stream.of("2s")).toArray(String[]::new));
      if (!report.contains("/payments: default/sample is refused")
          || !report.contains("2 with revision")) {
        throw new IllegalStateException(
            "the report does not name the consumer with the strict policy");
      }
      Commands.routebox(0, "bundle", "disable", "sample", "--registry", registry);
      Commands.routebox(0, Stream.concat(status.stream(), Stream.of("1m")).toArray(String[]::new));
    } finally {
      endpoints.stop(0);
    }
  }

  /** Calls until each consumer keeps to the east, so that the report has counts to show. */
  private static void awaitRules(List<Greeter> greeters) throws InterruptedException {
    for (int i = 0;
        i < 600
            && greeters.stream()
                .anyMatch(
                    greeter ->
                        IntStream.range(0, 100)
                            .mapToObj(greeter::greet)
                            .anyMatch("west-1"::equals));
        i++) {
      Thread.sleep(100);
    }
  }

  /** Under Spring Boot, the starter serves this as {@code /actuator/routebox}. */
  private static void serve(HttpServer server, String name, ApplicationModel consumer) {
    server.createContext(
        "/" + name,
        request -> {
          try (request) {
            byte[] body =
                JsonUtils.toJson(RouteboxStatus.ofAll(List.of(consumer)).toMap()).getBytes(UTF_8);
            request.sendResponseHeaders(200, body.length);
            request.getResponseBody().write(body);
          }
        });
  }
}
