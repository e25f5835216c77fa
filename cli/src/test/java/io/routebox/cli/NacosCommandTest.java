package io.routebox.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.Gson;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URLDecoder;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Against a fake for the three requests of Nacos's HTTP API that the commands make. */
final class NacosCommandTest {
  private final Map<String, String> configs = new TreeMap<>();
  private HttpServer server;

  @TempDir Path folder;

  @BeforeEach
  void start() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/nacos/v1/auth/login",
        request ->
            reply(
                request,
                fields(request).get("password").equals("right") ? 200 : 403,
                "{\"accessToken\": \"t\"}"));
    server.createContext("/nacos/v1/cs/configs", this::configs);
    server.start();
  }

  @AfterEach
  void stop() {
    server.stop(0);
  }

  private static Map<String, String> fields(HttpExchange request) throws IOException {
    String form =
        requireNonNullElse(
            request.getRequestURI().getRawQuery(),
            new String(request.getRequestBody().readAllBytes(), UTF_8));
    return Stream.of(form.split("&"))
        .map(field -> field.split("=", 2))
        .collect(Collectors.toMap(pair -> pair[0], pair -> URLDecoder.decode(pair[1], UTF_8)));
  }

  private static void reply(HttpExchange request, int status, String text) throws IOException {
    try (request) {
      request.sendResponseHeaders(status, 0);
      request.getResponseBody().write(text.getBytes(UTF_8));
    }
  }

  private void configs(HttpExchange request) throws IOException {
    if (!"Bearer t".equals(request.getRequestHeaders().getFirst("Authorization"))) {
      reply(request, 403, "");
      return;
    }
    Map<String, String> fields = fields(request);
    String place = fields.get("tenant") + "/" + fields.get("group") + "/";
    String key = place + fields.get("dataId");
    if (request.getRequestMethod().equals("GET")) {
      List<Map<String, String>> found =
          configs.keySet().stream()
              .filter(one -> one.matches(key.replace("*", ".*")))
              .map(
                  one ->
                      Map.of("dataId", one.substring(place.length()), "content", configs.get(one)))
              .toList();
      int size = Integer.parseInt(fields.get("pageSize"));
      List<?> page =
          found.stream()
              .skip((Long.parseLong(fields.get("pageNo")) - 1) * size)
              .limit(size)
              .toList();
      reply(
          request,
          200,
          new Gson()
              .toJson(
                  Map.of("pagesAvailable", (found.size() + size - 1) / size, "pageItems", page)));
    } else {
      configs.compute(key, (unused, old) -> fields.get("content"));
      reply(request, 200, "true");
    }
  }

  private Cli run(String settings, Object... arguments) {
    String registry =
        "nacos://127.0.0.1:" + server.getAddress().getPort() + "?username=me&" + settings;
    return Cli.run(
        Stream.concat(Stream.of(arguments), Stream.of("--registry", registry)).toArray());
  }

  @ParameterizedTest
  @CsvSource({"a=b, ''", "group=prod, prod", "group=prod&namespace=dubbo, ''", "namespace=eu, eu"})
  void publishesListsChecksAndRemoves(String settings, String namespace) {
    String all = "password=right&" + settings;
    Path script = Cli.write(folder, "a.js", "// 灰度 a+b&c\ninvokers");
    IntStream.range(0, 120)
        .forEach(
            i -> configs.put(namespace + "/dubbo/app" + i + ".script-router", "script: invokers"));
    assertThat(run(all, "rules", "publish", script, "--application", "shop").expect(0).out())
        .contains("at data id shop.script-router, group dubbo");
    assertThat(configs).containsKey(namespace + "/dubbo/shop.script-router");
    assertThat(run(all, "rules", "list").expect(0).out()).contains("灰度 a+b&c", "121 rules");
    assertThat(run(all, "check").expect(0).out()).contains("121 rules: 0 errors");
    run(all, "rules", "remove", "--application", "shop").expect(0);
    assertThat(configs).doesNotContainKey(namespace + "/dubbo/shop.script-router");

    run(all, "rules", "rollback").expect(0);
    run(
            all,
            "rules",
            "publish",
            Cli.write(folder, "b.js", "invokers // next"),
            "--application",
            "shop",
            "--shadow")
        .expect(0);
    assertThat(configs.get(namespace + "/dubbo/shop.script-router")).contains("灰度");
    run(all, "rules", "promote").expect(0);
    assertThat(configs.get(namespace + "/dubbo/shop.script-router")).contains("next");
    assertThat(configs).doesNotContainKey(namespace + "/dubbo/shop.script-shadow");
  }

  @Test
  void refusalsNameTheirCause() {
    Path script = Cli.write(folder, "a.js", "invokers");
    assertThat(
            run("password=right", "rules", "publish", script, "--service", "Shop").expect(2).err())
        .contains("Nacos cannot carry rule URLs");
    assertThat(run("password=wrong", "rules", "list").expect(2).err())
        .contains("403", "password")
        .doesNotContain("wrong");
    server.stop(0);
    assertThat(run("password=right", "rules", "list").expect(2).err())
        .contains("cannot be reached");
    assertThat(configs).isEmpty();
  }
}
