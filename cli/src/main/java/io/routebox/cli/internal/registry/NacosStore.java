package io.routebox.cli.internal.registry;

import static java.util.Objects.requireNonNull;

import io.routebox.centres.internal.Address;
import io.routebox.centres.internal.NacosConnection;
import io.routebox.document.DocumentException;
import io.routebox.document.Text;
import io.routebox.internal.source.Pointer;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.dubbo.common.URL;

/**
 * The YAML script rules and the bundles in Nacos, through its HTTP API, since its client library
 * cannot list.
 */
final class NacosStore implements Store {
  /** Dubbo's routers read this group, whatever the registry's own is. */
  static final String GROUP = "dubbo";

  /** As in ZooKeeper, so that what fits one fits the other. */
  private static final int ROOM = (1 << 20) - (32 << 10);

  /** No text has this digest, so a write under it succeeds only where there is none. */
  private static final String NO_TEXT = "0".repeat(32);

  private final String name;
  private final String namespace;
  private final boolean namespaceMustExist;
  private final NacosConfigs configs;
  private final Discovery discovery;
  private final Consumer<String> warn;
  private boolean namespaceChecked;

  NacosStore(String name, URL url, Consumer<String> warn) {
    this.name = name;
    this.warn = warn;
    Address address = Registry.addressOf(name, url);
    namespace = address.nacosNamespace();
    namespaceMustExist = url.hasParameter("namespace") && url.getParameter("namespace.check", true);
    configs = new NacosConfigs(new NacosConnection(address), namespace);
    discovery =
        new NacosDiscovery(
            configs,
            url.getParameter("namespace", "public"),
            url.getParameter("group", "DEFAULT_GROUP"));
  }

  /**
   * Nacos takes configs for a namespace that does not exist, and serves them to consumers that name
   * it. So one that is in use, or follows from a group, gets only a warning.
   */
  private NacosConfigs configs() throws IOException {
    if (!namespaceChecked && !namespace.isEmpty()) {
      Optional<Map<String, String>> known = configs.namespaces();
      if (known.isEmpty()) {
        warn.accept("Nacos does not say whether it has the namespace '" + namespace + "'");
      } else if (!known.get().containsKey(namespace)) {
        String complaint =
            "Nacos has no namespace with the id '"
                + namespace
                + "'"
                + known.get().entrySet().stream()
                    .filter(other -> other.getValue().equalsIgnoreCase(namespace))
                    .findAny()
                    .map(other -> "; that is the name of '" + other.getKey() + "'")
                    .orElse(Text.didYouMean(namespace, known.get().keySet()));
        if (namespaceMustExist && !configs.isUsed()) {
          throw new DocumentException(
              name, complaint + " (&namespace.check=false uses it all the same)");
        }
        warn.accept(complaint);
      }
    }
    namespaceChecked = true;
    return configs;
  }

  @Override
  public String placeOf(StoredRule rule) {
    if (rule.key() == null) {
      throw new DocumentException(
          name,
          "Nacos cannot carry rule URLs; publish a script for its providers' application, with --application, or apply a bundle");
    }
    return placeOf(GROUP, rule.key());
  }

  private String placeOf(String group, String key) {
    return "data id "
        + key
        + ", group "
        + group
        + ", namespace "
        + (namespace.isEmpty() ? "(default)" : namespace);
  }

  @Override
  public String placeOfDocument(String key) {
    return placeOf(Pointer.GROUP, key);
  }

  @Override
  public List<StoredRule> list(Consumer<String> denied) throws IOException {
    return configs().matching(GROUP, "*.script-*", StoredRule::isKey).entrySet().stream()
        .flatMap(config -> StoredRule.ofYaml(config.getKey(), config.getValue()).stream())
        .toList();
  }

  @Override
  public boolean holds(StoredRule rule) throws IOException {
    return rule.content().equals(configs().read(GROUP, requireNonNull(rule.key())));
  }

  @Override
  public List<String> documentKeys(String prefix) throws IOException {
    return List.copyOf(
        configs().matching(Pointer.GROUP, prefix + "*", key -> key.startsWith(prefix)).keySet());
  }

  @Override
  public Document document(String key) throws IOException {
    String text = configs().read(Pointer.GROUP, key);
    return text == null ? Document.ABSENT : new Document(text, NacosConfigs.md5Of(text));
  }

  @Override
  public boolean isAtomic() {
    return false;
  }

  @Override
  public int roomBeside(List<StoredRule> put, List<StoredRule> delete) {
    return ROOM;
  }

  @Override
  public void commit(List<StoredRule> put, List<StoredRule> delete, List<Write> writes)
      throws IOException {
    // An application has one script, so a single write replaces it.
    for (StoredRule rule : put) {
      configs().write(GROUP, requireNonNull(rule.key()), rule.content(), "yaml", null);
    }
    for (StoredRule rule : delete) {
      if (put.stream().noneMatch(rule::sharesPlaceWith)) {
        configs().delete(GROUP, requireNonNull(rule.key()));
      }
    }
    for (Write write : writes) {
      Document expected = write.expected();
      if (write.text() == null) {
        configs().delete(Pointer.GROUP, write.key());
      } else if (expected != null && !document(write.key()).equals(expected)) {
        // A server that knows no compare-and-set ignores it in silence, and this narrows the gap.
        throw new Conflict();
      } else {
        configs()
            .write(
                Pointer.GROUP,
                write.key(),
                write.text(),
                write.text().startsWith("{") ? "json" : "text",
                expected == null ? null : expected.text() == null ? NO_TEXT : expected.version());
      }
    }
  }

  @Override
  public Discovery discovery() {
    return discovery;
  }

  @Override
  public void close() {}
}
