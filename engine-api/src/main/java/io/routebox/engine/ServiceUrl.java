package io.routebox.engine;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The URL of a provider or a consumer, in Dubbo's notation. Immutable; holds no user or password.
 */
public final class ServiceUrl {
  private static final Pattern SHAPE =
      Pattern.compile(
          "([A-Za-z][\\w+.-]*+)://(?:[^/?]*@)?([^/?\\s]*+)(?:/([^?\\s]*+))?(?:\\?(.*))?",
          Pattern.DOTALL);

  private final String protocol;
  private final String host;
  private final int port;
  private final String path;
  private final String address;
  private final Map<String, String> parameters;

  private ServiceUrl(
      String protocol, String host, int port, String path, Map<String, String> parameters) {
    this.protocol = protocol;
    this.host = host;
    this.port = port;
    this.path = path;
    this.address = port > 0 ? host + ":" + port : host;
    this.parameters = new LinkedHashMap<>(new TreeMap<>(parameters));
  }

  /** A URL from its parts. A port of 0 stands for none. */
  public static ServiceUrl of(
      String protocol, String host, int port, String path, Map<String, String> parameters) {
    return new ServiceUrl(protocol, host, port, path, parameters);
  }

  /**
   * Parses {@code protocol://host:port/path?key=value&...}. As in Dubbo, values are taken as they
   * stand. A URL that is percent-encoded as a whole, as ZooKeeper lists it, is decoded first.
   *
   * @throws IllegalArgumentException with the cause, if the text is no such URL
   */
  public static ServiceUrl parse(String text) {
    Matcher parts = SHAPE.matcher(unwrap(text));
    if (!parts.matches()) {
      throw new IllegalArgumentException(
          "expected a URL such as dubbo://10.0.0.1:20880/com.foo.BarService");
    }
    String authority = parts.group(2);
    int colon = authority.lastIndexOf(':');
    boolean hasPort = colon > authority.lastIndexOf(']');
    String host = hasPort ? authority.substring(0, colon) : authority;
    if (host.isEmpty()) {
      throw new IllegalArgumentException("the URL has no host");
    }
    if (host.contains(":") && !(host.startsWith("[") && host.endsWith("]"))) {
      throw new IllegalArgumentException(
          "an IPv6 host needs brackets to tell it from the port, as in [2001:db8::1]:20880");
    }
    int port = hasPort ? parsePort(authority.substring(colon + 1)) : 0;
    return new ServiceUrl(
        parts.group(1).toLowerCase(Locale.ROOT),
        host,
        port,
        requireNonNullElse(parts.group(3), ""),
        parseQuery(requireNonNullElse(parts.group(4), "")));
  }

  /** Strips a URL, and undoes the encoding of one that is percent-encoded as a whole. */
  public static String unwrap(String url) {
    // A node's path before it, as in /dubbo/com.foo.BarService/routers/route://...
    String text =
        url.strip().replaceFirst("^/\\S*?/(routers|providers|consumers)/(?=[A-Za-z])", "");
    if (!text.matches("(?is)[a-z][\\w+.-]*+%3A%2F%2F.*")) {
      return text;
    }
    try {
      return java.net.URLDecoder.decode(text, UTF_8);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "the URL is percent-encoded, but one of its % is not followed by two hex digits", e);
    }
  }

  private static int parsePort(String digits) {
    if (!digits.matches("[0-9]{1,5}") || Integer.parseInt(digits) > 65_535) {
      throw new IllegalArgumentException("the URL's port must be a number from 0 to 65535");
    }
    return Integer.parseInt(digits);
  }

  private static Map<String, String> parseQuery(String query) {
    Map<String, String> parameters = new HashMap<>();
    for (String pair : query.split("&", -1)) {
      int equals = pair.indexOf('=');
      String key = (equals < 0 ? pair : pair.substring(0, equals)).strip();
      if (!key.isEmpty()) {
        // Dubbo gives a key without a value its own name.
        parameters.put(key, equals < 0 ? key : pair.substring(equals + 1).strip());
      }
    }
    return parameters;
  }

  /** The scheme, such as {@code dubbo} or {@code tri}. */
  public String protocol() {
    return protocol;
  }

  /** The host. An IPv6 address keeps its brackets. */
  public String host() {
    return host;
  }

  /** The port, or 0. */
  public int port() {
    return port;
  }

  /** {@code host:port}, or the host alone when there is no port. */
  public String address() {
    return address;
  }

  /** The path, without its leading slash. */
  public String path() {
    return path;
  }

  /** The parameters as written, sorted by name. */
  public Map<String, String> parameters() {
    return Collections.unmodifiableMap(parameters);
  }

  /** A parameter, with {@code default.name} standing in for a missing {@code name}. */
  public @Nullable String parameter(String name) {
    String value = parameters.get(name);
    return value != null ? value : parameters.get("default." + name);
  }

  /** This URL without the parameters whose names pass a test. */
  public ServiceUrl without(Predicate<String> hidden) {
    if (parameters.keySet().stream().noneMatch(hidden)) {
      return this;
    }
    Map<String, String> visible = new HashMap<>(parameters);
    visible.keySet().removeIf(hidden);
    return new ServiceUrl(protocol, host, port, path, visible);
  }

  /** The service's name: the {@code interface} parameter, or else the path. */
  public String service() {
    return parameters.getOrDefault("interface", path);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ServiceUrl url
        && address.equals(url.address)
        && protocol.equals(url.protocol)
        && path.equals(url.path)
        && parameters.equals(url.parameters);
  }

  @Override
  public int hashCode() {
    return address.hashCode() * 31 + path.hashCode();
  }

  @Override
  public String toString() {
    StringJoiner query = new StringJoiner("&", "?", "").setEmptyValue("");
    parameters.forEach((key, value) -> query.add(key + "=" + value));
    return protocol + "://" + address + (path.isEmpty() ? "" : "/" + path) + query;
  }
}
