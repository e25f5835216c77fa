package io.routebox.cli.internal.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.routebox.engine.ServiceUrl;
import io.routebox.internal.source.Pointer;
import io.routebox.rule.Scope;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.dubbo.common.URL;

/**
 * Where Dubbo keeps things in ZooKeeper. This reads and writes the nodes itself: a subscription to
 * every service would create some, and Dubbo's client has no transactions.
 */
final class ZooKeeperStore implements Store {
  /** What lies beside the services. */
  private static final Set<String> NO_SERVICES = Set.of("config", "mapping", "metadata");

  /** Kept free for the keys of documents, and for the small ones. */
  private static final int SPARE_BYTES = 32 << 10;

  private final ZooKeeperNodes nodes;
  private final Consumer<String> warn;
  private final String services;
  private final String configs;
  private final String documents;
  private final String applications;

  ZooKeeperStore(String name, URL url, Consumer<String> warn) {
    this.warn = warn;
    services = path(url.getGroup("dubbo"));
    String root = Registry.addressOf(name, url).zooKeeperRoot();
    applications = path(url.getParameter("rootPath", url.getGroup("services")));
    configs = path(root + "/dubbo");
    documents = path(root + "/" + Pointer.GROUP);
    nodes = new ZooKeeperNodes(name, url, path -> path.startsWith(documents), warn);
  }

  private static String path(String parts) {
    return ("/" + parts).replaceAll("/+", "/").replaceFirst("/$", "");
  }

  @Override
  public String placeOf(StoredRule rule) {
    return rule.key() != null
        ? configs + "/" + rule.key()
        : rule.rule().scope() instanceof Scope.Service service
            ? services + "/" + URL.encode(service.name()) + "/routers"
            : services;
  }

  @Override
  public String placeOfDocument(String key) {
    return documents + "/" + key;
  }

  private String nodeOf(StoredRule rule) {
    return rule.node() != null
        ? rule.node()
        : placeOf(rule) + (rule.key() != null ? "" : "/" + URL.encode(rule.content()));
  }

  @Override
  public List<StoredRule> list(Consumer<String> denied) throws IOException {
    List<StoredRule> rules = new ArrayList<>();
    for (String service : nodes.children(services.isEmpty() ? "/" : services)) {
      String routers = services + "/" + service + "/routers";
      List<String> children = childrenOr(routers, denied);
      if (bytesOf(children) > nodes.maxBytes()) {
        warn.accept(tooLong(routers, children));
      }
      children.forEach(child -> rules.add(StoredRule.ofUrl(decode(child), routers + "/" + child)));
    }
    for (String key : childrenOr(configs, denied)) {
      try {
        String yaml = StoredRule.isKey(key) ? nodes.read(configs + "/" + key).text() : null;
        rules.addAll(yaml == null ? List.of() : StoredRule.ofYaml(key, yaml));
      } catch (Denied e) {
        denied.accept(configs + "/" + key);
      }
    }
    return rules;
  }

  private List<String> childrenOr(String path, Consumer<String> denied) throws IOException {
    try {
      return nodes.children(path);
    } catch (Denied e) {
      denied.accept(path);
      return List.of();
    }
  }

  private static String decode(String child) {
    try {
      return ServiceUrl.unwrap(child);
    } catch (IllegalArgumentException e) {
      return child;
    }
  }

  /** The size of the reply that lists some children. */
  private static long bytesOf(Collection<String> children) {
    return 128
        + children.stream().mapToLong(child -> Integer.BYTES + child.getBytes(UTF_8).length).sum();
  }

  private String tooLong(String routers, Collection<String> children) {
    return "with "
        + bytesOf(children)
        + " bytes of rule URLs in "
        + routers
        + ", consumers lose their connection when they list them, since they take "
        + nodes.maxBytes()
        + " (jute.maxbuffer); remove some, or move them to a bundle";
  }

  @Override
  public boolean holds(StoredRule rule) throws IOException {
    String text = nodes.read(nodeOf(rule)).text();
    return text != null && (rule.key() == null || text.equals(rule.content()));
  }

  @Override
  public List<String> documentKeys(String prefix) throws IOException {
    return nodes.children(documents).stream()
        .filter(key -> key.startsWith(prefix))
        .sorted()
        .toList();
  }

  @Override
  public Document document(String key) throws IOException {
    return nodes.read(placeOfDocument(key));
  }

  @Override
  public boolean isAtomic() {
    return true;
  }

  @Override
  public int roomBeside(List<StoredRule> put, List<StoredRule> delete) {
    return nodes.maxBytes() - SPARE_BYTES - (put.isEmpty() ? 0 : sizeOf(stepsOf(put, delete)));
  }

  private static int sizeOf(List<ZooKeeperNodes.Step> steps) {
    return steps.stream().mapToInt(ZooKeeperNodes.Step::bytes).sum();
  }

  private List<ZooKeeperNodes.Step> stepsOf(List<StoredRule> put, List<StoredRule> delete) {
    Map<String, ZooKeeperNodes.Step> steps = new LinkedHashMap<>();
    delete.forEach(
        rule -> steps.put(nodeOf(rule), new ZooKeeperNodes.Step(nodeOf(rule), null, null)));
    put.forEach(
        rule ->
            steps.put(
                nodeOf(rule),
                new ZooKeeperNodes.Step(
                    nodeOf(rule), rule.key() == null ? "" : rule.content(), null)));
    return new ArrayList<>(steps.values());
  }

  @Override
  public void commit(List<StoredRule> put, List<StoredRule> delete, List<Write> writes)
      throws IOException {
    List<ZooKeeperNodes.Step> steps = stepsOf(put, delete);
    for (String routers :
        put.stream().filter(rule -> rule.key() == null).map(this::placeOf).distinct().toList()) {
      checkListing(routers, steps);
    }
    for (Write write : writes) {
      Document expected = write.expected();
      steps.add(
          new ZooKeeperNodes.Step(
              placeOfDocument(write.key()),
              write.text(),
              expected == null ? null : expected.version()));
    }
    // More rules than one transaction takes must still be removable, and none of them has a
    // successor.
    while (put.isEmpty() && steps.size() > writes.size() + 1 && sizeOf(steps) > nodes.maxBytes()) {
      nodes.commit(List.of(steps.remove(0)));
    }
    nodes.commit(steps);
  }

  private void checkListing(String routers, List<ZooKeeperNodes.Step> steps) throws IOException {
    Set<String> children = new HashSet<>(nodes.children(routers));
    for (ZooKeeperNodes.Step step : steps) {
      if (step.path().startsWith(routers + "/")) {
        String child = step.path().substring(routers.length() + 1);
        children.remove(child);
        if (step.text() != null) {
          children.add(child);
        }
      }
    }
    if (bytesOf(children) > nodes.maxBytes()) {
      throw new IOException(tooLong(routers, children));
    }
  }

  @Override
  public List<String> serviceNames() throws IOException {
    return Stream.of(
            childrenOr(services.isEmpty() ? "/" : services, place -> {}),
            childrenOr(services + "/mapping", place -> {}))
        .flatMap(List::stream)
        .filter(child -> !NO_SERVICES.contains(child))
        .map(URL::decode)
        .distinct()
        .toList();
  }

  @Override
  public Optional<List<ServiceUrl>> registered(String service) throws IOException {
    List<ServiceUrl> urls = new ArrayList<>();
    try {
      for (String category : List.of("providers", "consumers")) {
        for (String child : nodes.children(services + "/" + URL.encode(service) + "/" + category)) {
          urls.add(ServiceUrl.parse(decode(child)));
        }
      }
      // Under application-level discovery, only this names the service.
      return urls.isEmpty() && !nodes.exists(services + "/mapping/" + service)
          ? Optional.empty()
          : Optional.of(urls);
    } catch (Denied | IllegalArgumentException e) {
      return Optional.of(List.of());
    }
  }

  @Override
  public Discovery discovery() {
    return new ZooKeeperDiscovery(nodes, services, applications);
  }

  @Override
  public void close() {
    nodes.close();
  }
}
