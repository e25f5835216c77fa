package io.routebox.cli.internal.registry;

import static java.util.Objects.requireNonNullElse;

import io.routebox.engine.ServiceUrl;
import io.routebox.rule.Scope;
import java.util.ArrayList;
import java.util.List;
import org.apache.dubbo.common.URL;
import org.apache.dubbo.config.ApplicationConfig;
import org.apache.dubbo.remoting.zookeeper.curator5.ZookeeperClient;
import org.apache.dubbo.remoting.zookeeper.curator5.ZookeeperClientManager;
import org.apache.dubbo.rpc.model.ApplicationModel;
import org.apache.dubbo.rpc.model.FrameworkModel;
import org.jspecify.annotations.Nullable;

/** Reads and writes the nodes themselves: a subscription to every service would create some. */
final class ZooKeeperStore implements RuleRegistry.Store {
  private final String name;
  private final URL url;
  private final String services;
  private final String configs;
  private @Nullable FrameworkModel framework;
  private @Nullable ZookeeperClient client;

  ZooKeeperStore(String name, URL url) {
    this.name = name;
    this.url = url;
    services = path(url.getGroup("dubbo"));
    String base =
        url.getParameter("namespace", "dubbo")
            + "/"
            + url.getParameter("dubbo.config-center.base-path", "config");
    configs = path(url.getParameter("dubbo.config-center.root-path", base) + "/dubbo");
  }

  private static String path(String parts) {
    return ("/" + parts).replaceAll("/+", "/").replaceFirst("/$", "");
  }

  private ZookeeperClient client() {
    if (client == null) {
      framework = new FrameworkModel();
      ApplicationModel application = framework.newApplication();
      application.getApplicationConfigManager().setApplication(new ApplicationConfig("routebox"));
      try {
        client =
            ZookeeperClientManager.getInstance(application)
                .connect(url.addParameter("check", true).setScopeModel(application));
      } catch (RuntimeException e) {
        throw RuleRegistry.unreachable(name);
      }
    }
    return client;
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
  public List<StoredRule> list() {
    List<StoredRule> rules = new ArrayList<>();
    for (String service : children(services.isEmpty() ? "/" : services)) {
      String routers = services + "/" + service + "/routers";
      children(routers)
          .forEach(child -> rules.add(StoredRule.ofUrl(decode(child), routers + "/" + child)));
    }
    for (String key : children(configs)) {
      String yaml =
          key.endsWith(StoredRule.SUFFIX) ? client().getContent(configs + "/" + key) : null;
      if (yaml != null) {
        rules.addAll(StoredRule.ofYaml(key, yaml));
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

  private List<String> children(String path) {
    return requireNonNullElse(client().getChildren(path), List.of());
  }

  @Override
  public boolean holds(StoredRule rule) {
    return rule.key() == null
        ? client().checkExists(nodeOf(rule))
        : rule.content().equals(client().getContent(nodeOf(rule)));
  }

  @Override
  public void put(StoredRule rule) {
    if (rule.key() == null) {
      client().create(nodeOf(rule), /* ephemeral= */ false, /* faultTolerant= */ true);
    } else {
      client().createOrUpdate(nodeOf(rule), rule.content(), /* ephemeral= */ false);
    }
  }

  @Override
  public void delete(StoredRule rule) {
    client().delete(nodeOf(rule));
  }

  @Override
  public void close() {
    if (framework != null) {
      framework.destroy();
    }
  }
}
