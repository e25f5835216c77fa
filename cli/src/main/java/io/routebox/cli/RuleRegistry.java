package io.routebox.cli;

import static java.util.Objects.requireNonNullElse;

import io.routebox.document.DocumentException;
import io.routebox.document.Text;
import io.routebox.engine.ServiceUrl;
import io.routebox.rule.Rule;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.apache.dubbo.common.URL;
import org.apache.dubbo.common.config.configcenter.DynamicConfiguration;
import org.apache.dubbo.common.config.configcenter.DynamicConfigurationFactory;
import org.apache.dubbo.config.ApplicationConfig;
import org.apache.dubbo.registry.Registry;
import org.apache.dubbo.registry.RegistryFactory;
import org.apache.dubbo.remoting.zookeeper.curator5.ZookeeperClient;
import org.apache.dubbo.remoting.zookeeper.curator5.ZookeeperClientManager;
import org.apache.dubbo.rpc.model.ApplicationModel;
import org.apache.dubbo.rpc.model.FrameworkModel;

/** The rules in a ZooKeeper registry and in its config centre. */
final class RuleRegistry implements AutoCloseable {
  private final String name;
  private final FrameworkModel framework;
  private final ApplicationModel application;
  private final URL url;
  private final ZookeeperClient zookeeper;

  RuleRegistry(String address) {
    name = address.replaceFirst("//.*@", "//").replaceFirst("\\?.*", "");
    if (!address.strip().matches("zookeeper://[^/?\\s]+(/\\S*|\\?\\S*)?")) {
      throw new DocumentException(name, "expected a registry such as zookeeper://127.0.0.1:2181");
    }
    // The command needs no address of its own, and Dubbo would probe every interface to find one.
    System.getProperties().putIfAbsent("dubbo.network.interface.ignored", ".*");
    System.getProperties().putIfAbsent("dubbo.application.logger", "slf4j");
    framework = new FrameworkModel();
    application = framework.newApplication();
    application.getApplicationConfigManager().setApplication(new ApplicationConfig("routebox"));
    try {
      url =
          URL.valueOf(address.strip())
              .addParameterIfAbsent("timeout", "3000")
              .addParameter("file.cache", false)
              .addParameter("check", true)
              .setScopeModel(application);
      zookeeper = ZookeeperClientManager.getInstance(application).connect(url);
    } catch (RuntimeException e) {
      framework.destroy();
      throw new DocumentException(
          name,
          e instanceof IllegalArgumentException
              ? "is no registry URL: " + e.getMessage()
              : "the registry cannot be reached; check its address, or add ?timeout=MILLIS to wait longer");
    }
  }

  /** Reads the nodes themselves: a subscription to every service would create some. */
  List<StoredRule> list() {
    return attempt(
        "read",
        () -> {
          List<StoredRule> rules = new ArrayList<>();
          String root = "/" + url.getGroup("dubbo").replaceFirst("^/", "");
          for (String service : children(root)) {
            children(root + "/" + service + "/routers")
                .forEach(node -> rules.add(storedUnder(node)));
          }
          String group =
              "/"
                  + url.getParameter("namespace", "dubbo")
                  + "/config/"
                  + DynamicConfiguration.DEFAULT_GROUP;
          for (String key : children(group)) {
            String yaml =
                key.endsWith(StoredRule.SUFFIX) ? zookeeper.getContent(group + "/" + key) : null;
            if (yaml != null) {
              rules.addAll(StoredRule.ofYaml(key, yaml));
            }
          }
          rules.sort(
              Comparator.comparing((StoredRule stored) -> stored.rule().scope().toString())
                  .thenComparing(StoredRule::rule, Rule.RUN_ORDER));
          return rules;
        });
  }

  private static StoredRule storedUnder(String node) {
    try {
      return StoredRule.ofUrl(ServiceUrl.unwrap(node));
    } catch (IllegalArgumentException e) {
      return StoredRule.ofUrl(node);
    }
  }

  private List<String> children(String path) {
    return requireNonNullElse(zookeeper.getChildren(path), List.of());
  }

  void publish(StoredRule stored) {
    change(
        stored,
        true,
        () -> {
          if (stored.key() == null) {
            registry().register(URL.valueOf(stored.content()));
          } else {
            configCentre()
                .publishConfig(stored.key(), DynamicConfiguration.DEFAULT_GROUP, stored.content());
          }
        });
  }

  void remove(StoredRule stored) {
    change(
        stored,
        false,
        () -> {
          if (stored.key() == null) {
            registry().unregister(URL.valueOf(stored.content()));
          } else {
            configCentre().removeConfig(stored.key(), DynamicConfiguration.DEFAULT_GROUP);
          }
        });
  }

  /** Dubbo only logs some failures, so each change is read back. */
  private void change(StoredRule stored, boolean present, Runnable change) {
    List<StoredRule> after =
        attempt(
            "changed",
            () -> {
              change.run();
              return list();
            });
    if (after.stream()
            .anyMatch(
                other ->
                    other.content().equals(stored.content())
                        && Objects.equals(other.key(), stored.key()))
        != present) {
      throw new DocumentException(
          name, "the registry did not " + (present ? "take " : "remove ") + stored.summary());
    }
  }

  private Registry registry() {
    return application
        .getExtensionLoader(RegistryFactory.class)
        .getExtension("zookeeper")
        .getRegistry(url);
  }

  private DynamicConfiguration configCentre() {
    return application
        .getExtensionLoader(DynamicConfigurationFactory.class)
        .getExtension("zookeeper")
        .getDynamicConfiguration(url);
  }

  private <T> T attempt(String verb, Supplier<T> work) {
    try {
      return work.get();
    } catch (DocumentException e) {
      throw e;
    } catch (RuntimeException e) {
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
    framework.destroy();
  }
}
