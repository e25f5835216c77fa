package io.routebox.cli.internal.registry;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.routebox.document.DocumentException;
import io.routebox.engine.ServiceUrl;
import io.routebox.rule.Scope;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import org.apache.curator.framework.CuratorFramework;
import org.apache.curator.framework.CuratorFrameworkFactory;
import org.apache.curator.framework.api.ACLProvider;
import org.apache.curator.framework.api.transaction.CuratorOp;
import org.apache.curator.retry.RetryOneTime;
import org.apache.dubbo.common.URL;
import org.apache.zookeeper.KeeperException;
import org.apache.zookeeper.ZooDefs;
import org.apache.zookeeper.data.ACL;
import org.jspecify.annotations.Nullable;

/**
 * Reads and writes the nodes itself: a subscription to every service would create some, and Dubbo's
 * client has no transactions.
 */
final class ZooKeeperStore implements RuleRegistry.Store {
  private final String name;
  private final URL url;
  private final String services;
  private final String configs;
  private final String documents;
  private @Nullable CuratorFramework client;

  /** As with Dubbo's client, what an account creates is that account's alone. */
  private static final class OwnerOnly implements ACLProvider {
    @Override
    public List<ACL> getDefaultAcl() {
      return ZooDefs.Ids.CREATOR_ALL_ACL;
    }

    @Override
    public List<ACL> getAclForPath(String path) {
      return getDefaultAcl();
    }
  }

  ZooKeeperStore(String name, URL url) {
    this.name = name;
    this.url = url;
    services = path(url.getGroup("dubbo"));
    String base =
        url.getParameter("namespace", "dubbo")
            + "/"
            + url.getParameter("dubbo.config-center.base-path", "config");
    configs = path(url.getParameter("dubbo.config-center.root-path", base) + "/dubbo");
    documents = path(url.getParameter("dubbo.config-center.root-path", base) + "/routebox");
  }

  private static String path(String parts) {
    return ("/" + parts).replaceAll("/+", "/").replaceFirst("/$", "");
  }

  private CuratorFramework client() throws InterruptedException {
    if (client != null) {
      return client;
    }
    int timeout = url.getParameter("timeout", 3000);
    CuratorFrameworkFactory.Builder builder =
        CuratorFrameworkFactory.builder()
            .connectString(url.getBackupAddress())
            .retryPolicy(new RetryOneTime(1000))
            .connectionTimeoutMs(timeout)
            .ensembleTracker(false)
            .defaultData(new byte[0]);
    String account = url.getUserInformation();
    if (account != null && !account.isEmpty()) {
      builder.authorization("digest", account.getBytes(UTF_8)).aclProvider(new OwnerOnly());
    }
    CuratorFramework made = builder.build();
    made.start();
    if (!made.blockUntilConnected(timeout, TimeUnit.MILLISECONDS)) {
      made.close();
      throw RuleRegistry.unreachable(name);
    }
    client = made;
    return made;
  }

  /** {@code absent} is the result if a node is not there. */
  private static <T extends @Nullable Object> T ask(Callable<T> request, T absent)
      throws IOException {
    try {
      return request.call();
    } catch (KeeperException.NoNodeException e) {
      return absent;
    } catch (DocumentException e) {
      throw e;
    } catch (Exception e) {
      throw new IOException(e);
    }
  }

  private List<String> children(String path) throws IOException {
    return ask(() -> client().getChildren().forPath(path), List.of());
  }

  private Optional<String> content(String path) throws IOException {
    return ask(
        () ->
            Optional.of(
                new String(
                    requireNonNullElse(client().getData().forPath(path), new byte[0]), UTF_8)),
        Optional.empty());
  }

  @Override
  public String placeOf(StoredRule rule) {
    return rule.key() != null
        ? configs + "/" + rule.key()
        : rule.rule().scope() instanceof Scope.Service service
            ? services + "/" + URL.encode(service.name()) + "/routers"
            : services;
  }

  private String nodeOf(StoredRule rule) {
    return rule.node() != null
        ? rule.node()
        : placeOf(rule) + (rule.key() != null ? "" : "/" + URL.encode(rule.content()));
  }

  @Override
  public List<StoredRule> list() throws IOException {
    List<StoredRule> rules = new ArrayList<>();
    for (String service : children(services.isEmpty() ? "/" : services)) {
      String routers = services + "/" + service + "/routers";
      children(routers)
          .forEach(child -> rules.add(StoredRule.ofUrl(decode(child), routers + "/" + child)));
    }
    for (String key : children(configs)) {
      if (StoredRule.isKey(key)) {
        content(configs + "/" + key).ifPresent(yaml -> rules.addAll(StoredRule.ofYaml(key, yaml)));
      }
    }
    return rules;
  }

  private static String decode(String child) {
    try {
      return ServiceUrl.unwrap(child);
    } catch (IllegalArgumentException e) {
      return child;
    }
  }

  @Override
  public boolean holds(StoredRule rule) throws IOException {
    return content(nodeOf(rule))
        .filter(text -> rule.key() == null || text.equals(rule.content()))
        .isPresent();
  }

  /** One transaction, so that a consumer sees neither both versions of a rule nor none. */
  @Override
  public void change(List<StoredRule> put, List<StoredRule> delete) throws IOException {
    Map<String, @Nullable String> nodes = new LinkedHashMap<>();
    delete.forEach(rule -> nodes.put(nodeOf(rule), null));
    put.forEach(rule -> nodes.put(nodeOf(rule), rule.key() == null ? "" : rule.content()));
    write(nodes);
  }

  private void write(Map<String, @Nullable String> nodes) throws IOException {
    Callable<Boolean> transaction =
        () -> {
          List<CuratorOp> steps = new ArrayList<>();
          for (Map.Entry<String, @Nullable String> node : nodes.entrySet()) {
            String path = node.getKey();
            String text = node.getValue();
            boolean exists = client().checkExists().forPath(path) != null;
            if (text == null && exists) {
              steps.add(client().transactionOp().delete().forPath(path));
            } else if (text != null && exists) {
              steps.add(client().transactionOp().setData().forPath(path, text.getBytes(UTF_8)));
            } else if (text != null) {
              makeParentOf(path);
              steps.add(client().transactionOp().create().forPath(path, text.getBytes(UTF_8)));
            }
          }
          return steps.isEmpty() || !client().transaction().forOperations(steps).isEmpty();
        };
    if (!ask(transaction, false)) {
      throw new IOException("someone else changed it meanwhile; try again");
    }
  }

  private void makeParentOf(String path) throws Exception {
    String parent = path.substring(0, path.lastIndexOf('/'));
    try {
      if (client().checkExists().forPath(parent) == null) {
        client().create().creatingParentsIfNeeded().forPath(parent);
      }
    } catch (KeeperException.NodeExistsException e) {
      // Someone else was first.
    }
  }

  @Override
  public Map<String, String> documents(String prefix) throws IOException {
    Map<String, String> found = new TreeMap<>();
    for (String key : children(documents)) {
      if (key.startsWith(prefix)) {
        content(documents + "/" + key).ifPresent(text -> found.put(key, text));
      }
    }
    return found;
  }

  @Override
  public void putDocument(String key, String text) throws IOException {
    write(Collections.singletonMap(documents + "/" + key, text));
  }

  @Override
  public void close() {
    if (client != null) {
      client.close();
    }
  }
}
