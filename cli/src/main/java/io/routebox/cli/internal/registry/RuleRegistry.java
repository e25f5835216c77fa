package io.routebox.cli.internal.registry;

import io.routebox.document.DocumentException;
import io.routebox.document.Text;
import io.routebox.rule.Rule;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.dubbo.common.URL;
import org.apache.dubbo.common.utils.UrlUtils;
import org.jspecify.annotations.Nullable;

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

    /**
     * Leaves no moment at which a rule that is replaced has neither version. A place that is in
     * both lists is written.
     */
    void change(List<StoredRule> put, List<StoredRule> delete) throws IOException;

    /** Routebox's own documents, which no consumer reads, by key. */
    Map<String, String> documents(String prefix) throws IOException;

    void putDocument(String key, String text) throws IOException;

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

  /** The rules of a target that consumers run. */
  public List<StoredRule> live(String target) {
    return liveIn(list(), target);
  }

  private static List<StoredRule> liveIn(List<StoredRule> all, String target) {
    return all.stream()
        .filter(
            stored ->
                stored.target().equals(target)
                    && !stored.rule().shadow()
                    && stored.rule().skipReason().isEmpty())
        .toList();
  }

  /** The history of one target, or of all. Each ends in the rules that the registry holds now. */
  public List<History> histories(Optional<String> target) {
    List<StoredRule> all = list();
    return attempt("read", () -> store.documents(target.map(History::keyOf).orElse(History.PREFIX)))
        .entrySet()
        .stream()
        .map(document -> History.parse(document.getKey(), document.getValue()))
        .map(history -> history.after("found", null, liveIn(all, history.target())))
        .sorted(Comparator.comparing(History::target))
        .toList();
  }

  /**
   * Changes rules, reads the change back, and adds it to the history.
   *
   * @param note hears if the history cannot be kept, which must not hold up a change
   */
  public void change(
      String what,
      @Nullable Integer restores,
      List<StoredRule> put,
      List<StoredRule> delete,
      Consumer<String> note) {
    List<String> targets =
        Stream.concat(put.stream(), delete.stream())
            .filter(stored -> !stored.rule().shadow())
            .map(StoredRule::target)
            .filter(target -> !target.isEmpty())
            .distinct()
            .toList();
    boolean kept = remember(targets, "found", null, note);
    attempt(
        "changed",
        () -> {
          store.change(put, delete);
          for (StoredRule rule : put) {
            if (!store.holds(rule)) {
              throw new DocumentException(name, "the registry did not take " + rule.summary());
            }
          }
          for (StoredRule rule : delete) {
            if (store.holds(rule)) {
              throw new DocumentException(name, "the registry did not remove " + rule.summary());
            }
          }
          return true;
        });
    if (kept) {
      remember(targets, what, restores, note);
    }
  }

  private boolean remember(
      List<String> targets, String what, @Nullable Integer restores, Consumer<String> note) {
    List<StoredRule> all = targets.isEmpty() ? List.of() : list();
    try {
      for (String target : targets) {
        String key = History.keyOf(target);
        String text = attempt("read", () -> store.documents(key)).get(key);
        History before = text == null ? History.empty(target) : History.parse(key, text);
        History after = before.after(what, restores, liveIn(all, target));
        if (!after.equals(before)) {
          attempt(
              "changed",
              () -> {
                store.putDocument(key, after.toJson());
                return true;
              });
        }
      }
      return true;
    } catch (DocumentException e) {
      note.accept("warning: the history is not kept: " + e.getMessage());
      return false;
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
