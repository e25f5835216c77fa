package io.routebox.spring.cloud;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.http.client.SimpleClientHttpRequestFactory;
import org.springframework.util.ClassUtils;
import org.springframework.web.client.RestClient;

/**
 * Instances of the service {@code shop} on loopback, each of which answers with its name, and
 * applications that call them.
 */
final class Shop implements AutoCloseable {
  /** The headers of the last request that an instance got, by their names in lower case. */
  volatile Map<String, String> lastHeaders = Map.of();

  final Set<String> unhealthy = ConcurrentHashMap.newKeySet();

  private final Map<String, String> discovery = new HashMap<>();
  private final List<HttpServer> servers = new ArrayList<>();
  private final List<ConfigurableApplicationContext> applications = new ArrayList<>();

  Shop(List<Map<String, String>> instances) throws IOException {
    System.setProperty("sun.net.httpserver.nodelay", "true");
    for (Map<String, String> metadata : instances) {
      HttpServer server =
          HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
      server.createContext(
          "/",
          request -> {
            try (request) {
              boolean health = request.getRequestURI().getPath().contains("health");
              if (!health) {
                lastHeaders =
                    request.getRequestHeaders().entrySet().stream()
                        .collect(
                            Collectors.toMap(
                                header -> header.getKey().toLowerCase(Locale.ROOT),
                                header -> String.join(",", header.getValue())));
              }
              request.getResponseHeaders().set("Content-Type", "text/plain");
              request.sendResponseHeaders(
                  health && unhealthy.contains(metadata.get("name")) ? 503 : 200, 1);
              request.getResponseBody().write(metadata.get("name").getBytes(UTF_8));
            }
          });
      server.start();
      String key = "spring.cloud.discovery.client.simple.instances.shop[" + servers.size() + "].";
      servers.add(server);
      discovery.put(key + "uri", addressOf(servers.size() - 1));
      metadata.forEach((name, value) -> discovery.put(key + "metadata." + name, value));
    }
  }

  String addressOf(int instance) {
    return "http://127.0.0.1:" + servers.get(instance).getAddress().getPort();
  }

  ConfigurableApplicationContext start(
      Class<?> application, String kind, Map<String, String> settings) {
    Map<String, Object> all = new HashMap<>(discovery);
    all.putAll(
        Map.of(
            "server.address",
            "127.0.0.1",
            "server.port",
            "0",
            "spring.main.banner-mode",
            "off",
            "spring.main.web-application-type",
            kind,
            "spring.cloud.gateway.server.webflux.enabled",
            kind.equals("reactive"),
            "spring.cloud.inetutils.ignored-interfaces",
            ".*",
            "management.endpoints.web.exposure.include",
            "routebox,health,metrics",
            "management.endpoint.health.show-details",
            "always"));
    all.putAll(settings);
    applications.add(
        new SpringApplicationBuilder(application)
            .properties(all)
            .initializers(
                (GenericApplicationContext context) -> {
                  // Boot 3 prefers Tomcat to Netty where it has both.
                  String netty =
                      "org.springframework.boot.web.embedded.netty.NettyReactiveWebServerFactory";
                  if (kind.equals("reactive") && ClassUtils.isPresent(netty, null)) {
                    context.registerBean(ClassUtils.resolveClassName(netty, null));
                  }
                })
            .run());
    return applications.get(applications.size() - 1);
  }

  /**
   * The body of the answer to a request, with headers as names and values by turns. Throws unless
   * it succeeds.
   */
  static String get(ConfigurableApplicationContext application, String path, String... headers) {
    RestClient.RequestHeadersSpec<?> request =
        RestClient.builder()
            .requestFactory(new SimpleClientHttpRequestFactory())
            .build()
            .get()
            .uri(
                URI.create(
                    "http://127.0.0.1:"
                        + application.getEnvironment().getProperty("local.server.port")
                        + path));
    for (int i = 0; i < headers.length; i += 2) {
      request.header(headers[i], headers[i + 1]);
    }
    return request.retrieve().body(String.class);
  }

  @Override
  public void close() {
    applications.forEach(ConfigurableApplicationContext::close);
    servers.forEach(server -> server.stop(0));
  }
}
