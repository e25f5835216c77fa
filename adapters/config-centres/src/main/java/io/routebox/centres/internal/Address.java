package io.routebox.centres.internal;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.routebox.document.DocumentException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A registry's URL, taken apart.
 *
 * @param name the URL without its account and parameters, for messages
 * @param servers each as {@code HOST:PORT}
 * @param parameters with the account as {@code username} and {@code password}
 */
public record Address(String name, List<String> servers, Map<String, String> parameters) {
  private static final Pattern SHAPE =
      Pattern.compile(
          "(zookeeper|nacos)://(?:([^:@?]*)(?::([^?]*))?@)?([^/?@\\s]+)/?(?:\\?(\\S*))?");

  /**
   * Reads a URL as the command line takes it.
   *
   * @throws DocumentException if it is malformed; the message has no password
   */
  public static Address parse(String url) {
    Matcher parts = SHAPE.matcher(url.strip());
    Map<String, String> parameters = new HashMap<>(Map.of("timeout", "3000"));
    if (parts.matches()) {
      Optional.ofNullable(parts.group(2)).ifPresent(user -> parameters.put("username", user));
      Optional.ofNullable(parts.group(3))
          .ifPresent(password -> parameters.put("password", password));
      Stream.of(requireNonNullElse(parts.group(5), "").split("&", -1))
          .map(pair -> pair.split("=", 2))
          .filter(pair -> pair.length == 2)
          .forEach(pair -> parameters.put(pair[0], pair[1]));
    }
    if (!parts.matches() || !requireNonNull(parameters.get("timeout")).matches("[1-9]\\d{0,8}")) {
      throw new DocumentException(
          "routebox.registry",
          "expected a registry such as zookeeper://127.0.0.1:2181 or nacos://127.0.0.1:8848, with any timeout in milliseconds");
    }
    String port = parts.group(1).equals("nacos") ? ":8848" : ":2181";
    List<String> servers =
        Stream.of((parts.group(4) + "," + parameters.getOrDefault("backup", "")).split(",", -1))
            .filter(server -> !server.isEmpty())
            .map(server -> server.matches(".*:\\d+") ? server : server + port)
            .toList();
    return new Address(parts.group(1) + "://" + String.join(",", servers), servers, parameters);
  }

  public String get(String parameter, String absent) {
    return parameters.getOrDefault(parameter, absent);
  }

  public int timeoutMillis() {
    return Integer.parseInt(get("timeout", "3000"));
  }

  /** A consumer's config centre takes {@code dubbo.registry.group} for its namespace. */
  public String namespace() {
    return get("namespace", get("group", "dubbo"));
  }

  /** Where the config centre's groups are in ZooKeeper. */
  public String zooKeeperRoot() {
    return get(
        "dubbo.config-center.root-path",
        namespace() + "/" + get("dubbo.config-center.base-path", "config"));
  }

  /** Empty for the default one, which Dubbo's default stands for. */
  public String nacosNamespace() {
    return namespace().equals("dubbo") || namespace().equals("public") ? "" : namespace();
  }

  @Override
  public String toString() {
    return name;
  }
}
