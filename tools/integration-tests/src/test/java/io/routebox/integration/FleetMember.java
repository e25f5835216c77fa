package io.routebox.integration;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.Gson;
import com.sun.net.httpserver.HttpServer;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.routebox.Call;
import io.routebox.Routebox;
import io.routebox.Router;
import io.routebox.bundle.Bundles;
import io.routebox.micrometer.RuleMeters;
import io.routebox.policy.Policy;
import io.routebox.rule.Rule;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/**
 * A consumer of two services that follows a folder, and serves its status and its meters on
 * loopback.
 */
final class FleetMember implements AutoCloseable {
  private final PrometheusMeterRegistry meters =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
  private final Bundles bundles;
  private final Routebox routebox;
  private final List<Router<String>> routers = new ArrayList<>();
  private final HttpServer server =
      HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);

  /** Put after each sample, such as a time at which it was taken. */
  volatile String stamp = "";

  FleetMember(Path folder, String policy) throws IOException {
    bundles = Bundles.follow(List.of("file:" + folder), null, null);
    routebox =
        Routebox.builder()
            .policy(Policy.parse("test", "version: 1\n" + policy))
            .onStatus(new RuleMeters(meters))
            .build();
    for (String service : List.of("a.Shop", "b.Stock")) {
      Router<String> router = routebox.router("consumer://10.0.0.9/" + service, url -> url);
      router.setProviders(List.of("dubbo://10.0.0.1:1/S?zone=a", "dubbo://10.0.0.2:1/S?zone=b"));
      router.follow(bundles);
      router.whenLoaded().join();
      routers.add(router);
    }
    serve("/actuator/routebox", () -> new Gson().toJson(routebox.consumerStatus().toMap()));
    serve("/metrics", () -> meters.scrape().replaceAll("(?m)^[^#\n].*", "$0" + stamp));
    server.start();
  }

  private void serve(String path, Supplier<String> text) {
    server.createContext(
        path,
        request -> {
          try (request) {
            byte[] body = text.get().getBytes(UTF_8);
            request.getResponseHeaders().set("Content-Type", "text/plain; version=0.0.4");
            request.getResponseHeaders().set("Connection", "close");
            request.sendResponseHeaders(200, body.length);
            request.getResponseBody().write(body);
          }
        });
  }

  String address() {
    return "127.0.0.1:" + server.getAddress().getPort();
  }

  /** Calls each service once. */
  void call(String method) {
    routers.forEach(router -> router.route(Call.of(method)));
  }

  void setOwnRules(Rule... rules) {
    routers.get(0).setRules(List.of(rules));
  }

  @Override
  public void close() {
    server.stop(0);
    bundles.close();
    routebox.close();
  }
}
