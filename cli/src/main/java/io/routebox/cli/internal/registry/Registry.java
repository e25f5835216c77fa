package io.routebox.cli.internal.registry;

import io.routebox.centres.internal.Address;
import io.routebox.document.DocumentException;
import io.routebox.document.Text;
import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.dubbo.common.URL;

/** A connection to the registry that {@code --registry} names. Its faults become messages. */
public final class Registry implements AutoCloseable {
  private static final int MAX_ATTEMPTS = 40;

  interface Work<T> {
    T run(Store store) throws IOException;
  }

  private final String name;
  private final Store store;
  private final Consumer<String> note;
  private final Set<String> said = new HashSet<>();

  private Registry(String name, URL url, Consumer<String> note) {
    this.name = name;
    this.note = note;
    this.store =
        url.getProtocol().equals("nacos")
            ? new NacosStore(name, url, this::warn)
            : new ZooKeeperStore(name, url, this::warn);
  }

  /**
   * Takes a registry's address, with the consumers' registry settings as its parameters.
   *
   * @param note hears of warnings
   */
  public static Registry open(String address, Consumer<String> note) {
    String name = address.strip().replaceFirst("//[^?]*@", "//").replaceFirst("\\?.*", "");
    if (!isAddress(address)) {
      throw new DocumentException(
          name, "expected a registry such as zookeeper://127.0.0.1:2181 or nacos://127.0.0.1:8848");
    }
    // The command needs no address of its own, and Dubbo would probe every interface to find one.
    System.getProperties().putIfAbsent("dubbo.network.interface.ignored", ".*");
    System.getProperties().putIfAbsent("dubbo.application.logger", "slf4j");
    try {
      return new Registry(name, urlOf(address.strip()), note);
    } catch (IllegalArgumentException | IllegalStateException e) {
      // The cause may quote the password.
      throw new DocumentException(
          name,
          "is no registry URL; check its ports, and that 'timeout' and 'jute.maxbuffer' are numbers");
    }
  }

  /** Dubbo's own parser takes all that follows a comma for another server, parameters included. */
  private static URL urlOf(String address) {
    int query = address.contains("?") ? address.indexOf('?') : address.length();
    int servers = Math.max(address.indexOf("://") + 3, address.lastIndexOf('@', query) + 1);
    String list = address.substring(servers, query);
    List<String> all =
        List.of(list.replaceAll("\\w+://|/(?=,)", "").replaceFirst("/.*", "").split(",+"));
    URL url = URL.valueOf(address.substring(0, servers) + all.get(0) + address.substring(query));
    boolean tls = list.startsWith("https://");
    int port = !url.getProtocol().equals("nacos") ? 2181 : tls ? 443 : 8848;
    url = url.getPort() > 0 ? url : url.setPort(port);
    String backup =
        Stream.concat(all.stream().skip(1), Stream.of(url.getParameter("backup", "").split(",")))
            .filter(server -> !server.isEmpty())
            .map(server -> server.matches(".*:\\d+") ? server : server + ":" + port)
            .collect(Collectors.joining(","));
    url =
        url.addParameter("backup", backup)
            .addParameterIfAbsent("timeout", "3000")
            .addParameterIfAbsent("tls", Boolean.toString(tls));
    if (url.getParameter("timeout", 0) <= 0) {
      throw new IllegalArgumentException();
    }
    return url;
  }

  static Address addressOf(String name, URL url) {
    Map<String, String> parameters = new HashMap<>(url.getParameters());
    parameters.values().removeIf(String::isEmpty);
    Optional.ofNullable(url.getUsername())
        .ifPresent(user -> parameters.putIfAbsent("username", user));
    Optional.ofNullable(url.getPassword())
        .ifPresent(password -> parameters.putIfAbsent("password", password));
    return new Address(
        name, List.of(url.getBackupAddress(url.getPort()).split(",", -1)), parameters);
  }

  /** Dubbo reads a group in two ways, and only the user knows which the consumers have. */
  public static Optional<String> caveatFor(String address) {
    return address.matches(".*[?&]group=(?!dubbo(&|$)).*") && !address.matches(".*[?&]namespace=.*")
        ? Optional.of(
            "note: this is where consumers with dubbo.registry.group read scripts. For those that have ?group= in their registry's address, add &namespace=dubbo")
        : Optional.empty();
  }

  public static boolean isAddress(String address) {
    return address.strip().matches("(zookeeper|nacos)://[^/?\\s,][^/?\\s]*(/\\S*|\\?\\S*)?");
  }

  static DocumentException unreachable(String name) {
    return new DocumentException(
        name,
        "the registry cannot be reached; check its address, or add ?timeout=MILLIS to wait longer");
  }

  DocumentException error(String reason) {
    return new DocumentException(name, reason);
  }

  /** Each warning is given once. */
  void warn(String warning) {
    if (said.add(warning)) {
      note.accept("warning: " + warning);
    }
  }

  Store store() {
    return store;
  }

  <T> T read(Work<T> work) {
    return attempt("read", work);
  }

  <T> T attempt(String verb, Work<T> work) {
    try {
      return work.run(store);
    } catch (DocumentException | Conflict e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      throw error("the registry cannot be " + verb + ": " + causeOf(e));
    }
  }

  static String causeOf(Throwable e) {
    Throwable cause = e;
    while (cause.getCause() != null) {
      cause = cause.getCause();
    }
    return Text.shorten(String.valueOf(cause.getMessage()), 400);
  }

  /** Does work again while it loses a race, after a random pause that parts the rivals. */
  static <T> T retrying(Supplier<T> work) {
    for (int attempt = 1; ; attempt++) {
      try {
        return work.get();
      } catch (Conflict e) {
        if (attempt == MAX_ATTEMPTS || !e.isPassing()) {
          throw e;
        }
        LockSupport.parkNanos(
            TimeUnit.MILLISECONDS.toNanos(ThreadLocalRandom.current().nextInt(10 * attempt)));
      }
    }
  }

  @Override
  public void close() {
    store.close();
  }
}
