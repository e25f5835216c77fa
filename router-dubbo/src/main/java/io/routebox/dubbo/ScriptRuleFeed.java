package io.routebox.dubbo;

import static java.util.Objects.requireNonNull;

import io.routebox.document.Text;
import io.routebox.rule.Rule;
import io.routebox.rule.RuleFiles;
import io.routebox.rule.Scope;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import org.apache.dubbo.common.config.configcenter.ConfigChangeType;
import org.apache.dubbo.common.config.configcenter.ConfigChangedEvent;
import org.apache.dubbo.common.config.configcenter.ConfigurationListener;
import org.apache.dubbo.common.config.configcenter.DynamicConfiguration;
import org.apache.dubbo.rpc.cluster.governance.GovernanceRuleRepository;
import org.apache.dubbo.rpc.model.ModuleModel;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Delivers the {@code <application>.script-router} rules of the applications that provide a
 * service.
 */
final class ScriptRuleFeed implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(ScriptRuleFeed.class);
  private static final int MAX_APPLICATIONS = 32;

  private final GovernanceRuleRepository repository;
  private final BiConsumer<String, List<Rule>> receiver;
  private final Map<String, Watch> watches = new HashMap<>();
  private boolean closed;

  ScriptRuleFeed(ModuleModel module, BiConsumer<String, List<Rule>> receiver) {
    this.repository =
        module.getExtensionLoader(GovernanceRuleRepository.class).getDefaultExtension();
    this.receiver = receiver;
  }

  /** While a service has no providers, its rules stay as they are. */
  synchronized void follow(Set<String> applications) {
    if (closed || applications.isEmpty()) {
      return;
    }
    List<String> keys =
        applications.stream()
            .sorted()
            .limit(MAX_APPLICATIONS)
            .map(application -> application + ".script-router")
            .toList();
    for (String key : keys) {
      if (!watches.containsKey(key)) {
        watch(key);
      }
    }
    List.copyOf(watches.keySet()).stream()
        .filter(key -> !keys.contains(key))
        .forEach(key -> requireNonNull(watches.remove(key)).stop());
  }

  private void watch(String key) {
    Watch watch = new Watch(key);
    try {
      repository.addListener(key, DynamicConfiguration.DEFAULT_GROUP, watch);
      watches.put(key, watch);
      watch.start(repository.getRule(key, DynamicConfiguration.DEFAULT_GROUP));
    } catch (RuntimeException e) {
      LOG.warn("Cannot read {} from the config centre", Text.printable(key), e);
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    watches.values().forEach(Watch::stop);
    watches.clear();
  }

  private final class Watch implements ConfigurationListener {
    private final String key;
    private boolean heard;
    private boolean stopped;

    Watch(String key) {
      this.key = key;
    }

    /** What was read at the start is older than any change that has been heard since. */
    synchronized void start(@Nullable String text) {
      if (!heard) {
        deliver(text);
      }
    }

    @Override
    public synchronized void process(ConfigChangedEvent event) {
      heard = true;
      deliver(event.getChangeType() == ConfigChangeType.DELETED ? null : event.getContent());
    }

    /** As in Dubbo, where the rule is stored says whom it is for, whatever its own key says. */
    private void deliver(@Nullable String text) {
      if (stopped) {
        return;
      }
      receiver.accept(
          key,
          text == null
              ? List.of()
              : RuleFiles.parseYaml(key, text).stream()
                  .map(rule -> rule.withKey(key).withScope(Scope.EVERYONE))
                  .toList());
    }

    void stop() {
      synchronized (this) {
        deliver(null);
        stopped = true;
      }
      try {
        repository.removeListener(key, DynamicConfiguration.DEFAULT_GROUP, this);
      } catch (RuntimeException e) {
        LOG.debug("The config centre is closed already", e);
      }
    }
  }
}
