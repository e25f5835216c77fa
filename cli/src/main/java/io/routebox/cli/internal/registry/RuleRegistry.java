package io.routebox.cli.internal.registry;

import io.routebox.document.DocumentException;
import io.routebox.document.Text;
import io.routebox.rule.Rule;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.dubbo.common.URL;
import org.apache.dubbo.common.utils.UrlUtils;

/**
 * The rules in a registry and in its config centre, at the places where consumers look for them.
 */
public final class RuleRegistry implements AutoCloseable {
  /** One kind of server. It connects when it is first asked for a rule. */
  interface Store extends AutoCloseable {
    /**
     * Where a rule is kept, in the server's own terms.
     *
     * @throws DocumentException if the server cannot carry such a rule
     */
    String placeOf(StoredRule rule);

    List<StoredRule> list() throws IOException;

    /** Whether the rule's place holds just this rule. */
    boolean holds(StoredRule rule) throws IOException;

    void put(StoredRule rule) throws IOException;

    void delete(StoredRule rule) throws IOException;

    @Override
    void close();
  }

  private interface Work<T> {
    T run() throws IOException;
  }

  private final String name;
  private final Store store;

  private RuleRegistry(String name, Store store) {
    this.name = name;
    this.store = store;
  }

  /** Takes a registry's address, with the consumers' registry settings as its parameters. */
  public static RuleRegistry open(String address) {
    String name = address.strip().replaceFirst("//[^?]*@", "//").replaceFirst("\\?.*", "");
    if (!isAddress(address)) {
      throw new DocumentException(
          name, "expected a registry such as zookeeper://127.0.0.1:2181 or nacos://127.0.0.1:8848");
    }
    // The command needs no address of its own, and Dubbo would probe every interface to find one.
    System.getProperties().putIfAbsent("dubbo.network.interface.ignored", ".*");
    System.getProperties().putIfAbsent("dubbo.application.logger", "slf4j");
    try {
      URL url =
          UrlUtils.parseURL(
                  address.strip(),
                  Map.of("port", address.strip().startsWith("nacos") ? "8848" : "2181"))
              .addParameterIfAbsent("timeout", "3000");
      // A consumer's config centre takes dubbo.registry.group for its namespace.
      url = url.addParameterIfAbsent("namespace", url.getParameter("group"));
      return new RuleRegistry(
          name,
          url.getProtocol().equals("nacos")
              ? new NacosStore(name, url)
              : new ZooKeeperStore(name, url));
    } catch (IllegalArgumentException e) {
      throw new DocumentException(name, "is no registry URL: " + e.getMessage());
    }
  }

  /** Dubbo reads a group in two ways, and only the user knows which the consumers have. */
  public static Optional<String> caveatFor(String address) {
    return address.matches(".*[?&]group=(?!dubbo(&|$)).*") && !address.matches(".*[?&]namespace=.*")
        ? Optional.of(
            "note: this is where consumers with dubbo.registry.group read scripts. For those that have ?group= in their registry's address, add &namespace=dubbo")
        : Optional.empty();
  }

  public static boolean isAddress(String address) {
    return address.strip().matches("(zookeeper|nacos)://[^/?\\s]+(/\\S*|\\?\\S*)?");
  }

  static DocumentException unreachable(String name) {
    return new DocumentException(
        name,
        "the registry cannot be reached; check its address, or add ?timeout=MILLIS to wait longer");
  }

  public String placeOf(StoredRule rule) {
    return store.placeOf(rule);
  }

  public List<StoredRule> list() {
    return attempt("read", store::list).stream()
        .sorted(
            Comparator.comparing((StoredRule stored) -> stored.rule().scope().toString())
                .thenComparing(StoredRule::rule, Rule.RUN_ORDER))
        .toList();
  }

  /** Dubbo only logs some failures, so each change is read back. */
  public void publish(StoredRule rule) {
    if (!attempt(
        "changed",
        () -> {
          store.put(rule);
          return store.holds(rule);
        })) {
      throw new DocumentException(name, "the registry did not take " + rule.summary());
    }
  }

  public void remove(StoredRule rule) {
    if (attempt(
        "changed",
        () -> {
          store.delete(rule);
          return store.holds(rule);
        })) {
      throw new DocumentException(name, "the registry did not remove " + rule.summary());
    }
  }

  private <T> T attempt(String verb, Work<T> work) {
    try {
      return work.run();
    } catch (DocumentException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      Throwable cause = e;
      while (cause.getCause() != null) {
        cause = cause.getCause();
      }
      throw new DocumentException(
          name,
          "the registry cannot be "
              + verb
              + ": "
              + Text.shorten(String.valueOf(cause.getMessage()), 300));
    }
  }

  @Override
  public void close() {
    store.close();
  }
}
