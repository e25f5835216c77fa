package io.routebox.cli.internal.registry;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import com.google.gson.JsonParser;
import java.io.IOException;
import java.io.InputStream;
import java.net.ConnectException;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.UnknownHostException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import org.apache.dubbo.common.URL;
import org.jspecify.annotations.Nullable;

/** Sends requests to the first of a Nacos cluster's servers that answers, after logging in. */
final class NacosConnection {
  private static final int MAX_REPLY_BYTES = 64 << 20;

  private final String name;
  private final URL url;
  private final Deque<String> servers = new ArrayDeque<>();
  private @Nullable String token;

  NacosConnection(String name, URL url) {
    this.name = name;
    this.url = url;
    String context = url.getParameter("contextPath", "nacos").replaceAll("^/|/$", "");
    for (String address : url.getBackupAddress(url.getPort()).split(",", -1)) {
      servers.add("http://" + address + (context.isEmpty() ? "" : "/" + context));
    }
  }

  String send(String method, String path, Map<String, String> fields) throws IOException {
    String user = url.getParameter("username", url.getUsername());
    if (token == null && user != null) {
      String password = requireNonNullElse(url.getParameter("password", url.getPassword()), "");
      String reply =
          exchange("POST", "/v1/auth/login", Map.of("username", user, "password", password));
      token = JsonParser.parseString(reply).getAsJsonObject().get("accessToken").getAsString();
    }
    return exchange(method, path, fields);
  }

  private String exchange(String method, String path, Map<String, String> fields)
      throws IOException {
    String form =
        fields.entrySet().stream()
            .map(field -> field.getKey() + "=" + URLEncoder.encode(field.getValue(), UTF_8))
            .collect(joining("&"));
    for (; !servers.isEmpty(); servers.remove()) {
      try {
        return request(method, servers.element() + path, form);
      } catch (ConnectException | SocketTimeoutException | UnknownHostException e) {
        // Each request does the same when it is sent again, so the next server may have it.
      }
    }
    throw RuleRegistry.unreachable(name);
  }

  private String request(String method, String address, String form) throws IOException {
    boolean post = method.equals("POST");
    HttpURLConnection http =
        (HttpURLConnection)
            URI.create(post ? address : address + "?" + form)
                .toURL()
                .openConnection(Proxy.NO_PROXY);
    try {
      http.setRequestMethod(method);
      http.setInstanceFollowRedirects(false);
      http.setConnectTimeout(url.getParameter("timeout", 0));
      http.setReadTimeout(url.getParameter("timeout", 0));
      if (token != null) {
        http.setRequestProperty("Authorization", "Bearer " + token);
      }
      if (post) {
        http.setRequestProperty("Content-Type", "application/x-www-form-urlencoded; charset=UTF-8");
        http.setDoOutput(true);
        http.getOutputStream().write(form.getBytes(UTF_8));
      }
      int status = http.getResponseCode();
      InputStream body =
          status == HttpURLConnection.HTTP_OK ? http.getInputStream() : http.getErrorStream();
      String reply = body == null ? "" : new String(body.readNBytes(MAX_REPLY_BYTES), UTF_8);
      if (status != HttpURLConnection.HTTP_OK) {
        throw new IOException("HTTP " + status + hintFor(status, reply));
      }
      return reply;
    } finally {
      http.disconnect();
    }
  }

  private static String hintFor(int status, String reply) {
    return switch (status) {
      case 401, 403 ->
          "; give the username and password of a user who may do this, as parameters of the registry's URL";
      case 404, 410 ->
          "; the command needs Nacos's v1 config API, which Nacos 3 has only with nacos.core.api.compatibility.admin.enabled=true";
      default -> ": " + reply.strip();
    };
  }
}
