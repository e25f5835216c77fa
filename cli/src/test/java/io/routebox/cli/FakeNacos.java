package io.routebox.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.google.gson.Gson;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URLDecoder;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;

/** The part of Nacos's HTTP API that the commands use, with the habits of 2.5 or of 3.0. */
final class FakeNacos implements AutoCloseable {
  /** By {@code NAMESPACE/GROUP/DATA_ID}. */
  final Map<String, String> configs = new ConcurrentSkipListMap<>();

  /** Hears of each write and delete before it is made, and refuses it by throwing. */
  volatile Consumer<String> beforeChange = key -> {};

  /** By a service's name. */
  final Map<String, List<Object>> instances = new ConcurrentSkipListMap<>();

  private final boolean v3;
  private final HttpServer server;
  private final ExecutorService threads = Executors.newCachedThreadPool();

  /** {@code tls} is null for plain HTTP. */
  FakeNacos(int version, SSLContext tls) throws IOException {
    v3 = version == 3;
    InetSocketAddress loopback = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
    server = tls == null ? HttpServer.create(loopback, 0) : HttpsServer.create(loopback, 0);
    if (server instanceof HttpsServer https) {
      https.setHttpsConfigurator(new HttpsConfigurator(tls));
    }
    server.createContext(
        "/nacos",
        request -> {
          try (request) {
            Reply reply = answer(request);
            byte[] body =
                (reply.body() instanceof String text ? text : new Gson().toJson(reply.body()))
                    .getBytes(UTF_8);
            request.getResponseHeaders().set("Connection", "close");
            request.sendResponseHeaders(reply.status(), body.length);
            request.getResponseBody().write(body);
          }
        });
    server.setExecutor(threads);
    server.start();
  }

  String server() {
    return "127.0.0.1:" + server.getAddress().getPort();
  }

  String address() {
    return "nacos://" + server() + "?username=me&password=ri,ght";
  }

  /** The id of the default namespace in the database. */
  String publicId() {
    return v3 ? "public" : "";
  }

  private record Reply(int status, Object body) {}

  private Reply ok(Object data) {
    return new Reply(200, v3 ? Map.of("code", 0, "message", "success", "data", data) : data);
  }

  private Reply answer(HttpExchange request) throws IOException {
    String form =
        requireNonNullElse(
            request.getRequestURI().getRawQuery(),
            new String(request.getRequestBody().readAllBytes(), UTF_8));
    Map<String, String> fields =
        Stream.of(form.split("&"))
            .map(field -> field.split("=", 2))
            .filter(pair -> pair.length == 2)
            .collect(Collectors.toMap(pair -> pair[0], pair -> URLDecoder.decode(pair[1], UTF_8)));
    String path = request.getRequestURI().getPath().substring("/nacos".length());
    if (!path.startsWith(v3 ? "/v3/" : "/v1/")) {
      return new Reply(v3 ? 410 : 404, "no such API");
    }
    if (path.equals(v3 ? "/v3/auth/user/login" : "/v1/auth/login")) {
      return fields.get("password").equals("ri,ght")
          ? new Reply(200, Map.of("accessToken", "t"))
          : new Reply(403, "user not found!");
    }
    if (!"Bearer t".equals(request.getRequestHeaders().getFirst("Authorization"))) {
      return new Reply(403, "user not found!");
    }
    if (path.equals(v3 ? "/v3/admin/core/namespace/list" : "/v1/console/namespaces")) {
      return new Reply(
          200,
          Map.of(
              "data",
              List.of(
                  Map.of("namespace", publicId(), "namespaceShowName", "public"),
                  Map.of("namespace", "eu", "namespaceShowName", "Europe"))));
    }
    if (path.equals(v3 ? "/v3/admin/ns/instance/list" : "/v1/ns/instance/list")) {
      List<Object> all = instances.getOrDefault(fields.get("serviceName"), List.of());
      return ok(v3 ? all : Map.of("hosts", all));
    }
    String method = request.getRequestMethod();
    String given = fields.get(v3 ? "namespaceId" : "tenant");
    // In 2.x, a publish takes "public" for the default namespace, and a search or a delete does
    // not.
    String namespace =
        given.isEmpty() || (given.equals("public") && method.equals("POST")) ? publicId() : given;
    String place = namespace + "/" + fields.get(v3 ? "groupName" : "group") + "/";
    String key = place + fields.get("dataId");
    if (path.equals("/v3/client/cs/config")) {
      return configs.containsKey(key)
          ? ok(Map.of("content", configs.get(key)))
          : new Reply(200, Map.of("code", 20004));
    }
    if (!v3 && method.equals("GET") && !fields.containsKey("search")) {
      return configs.containsKey(key)
          ? ok(configs.get(key))
          : new Reply(404, "config data not exist");
    }
    if (path.equals("/v3/admin/cs/config/list") || (!v3 && method.equals("GET"))) {
      return search(place, key, fields);
    }
    if (method.equals("GET")) {
      String text = configs.get(key);
      return text == null ? new Reply(404, Map.of("code", 20004)) : ok(Map.of("content", text));
    }
    beforeChange.accept(key);
    return change(key, fields.get("content"), request.getRequestHeaders().getFirst("casMd5"));
  }

  private synchronized Reply change(String key, String text, String casMd5) {
    if (casMd5 != null && configs.containsKey(key) && !casMd5.equals(md5Of(configs.get(key)))) {
      return new Reply(500, "Cas publish fail, server md5 may have changed.");
    }
    configs.compute(key, (unused, old) -> text);
    return ok(true);
  }

  private static String md5Of(String text) {
    try {
      return HexFormat.of()
          .formatHex(MessageDigest.getInstance("MD5").digest(text.getBytes(UTF_8)));
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError(e);
    }
  }

  private Reply search(String place, String key, Map<String, String> fields) {
    String pattern =
        fields.get("search").equals("blur")
            ? key.replace(".", "\\.").replace("*", ".*")
            : Pattern.quote(key);
    List<Map<String, String>> found =
        configs.entrySet().stream()
            .filter(config -> config.getKey().matches(pattern))
            .map(
                config ->
                    Map.of(
                        "dataId",
                        config.getKey().substring(place.length()),
                        v3 ? "type" : "content",
                        v3 ? "text" : config.getValue()))
            .toList();
    int size = Integer.parseInt(fields.get("pageSize"));
    List<?> page =
        found.stream().skip((Long.parseLong(fields.get("pageNo")) - 1) * size).limit(size).toList();
    return ok(Map.of("pagesAvailable", (found.size() + size - 1) / size, "pageItems", page));
  }

  @Override
  public void close() {
    server.stop(0);
    threads.shutdown();
  }
}
