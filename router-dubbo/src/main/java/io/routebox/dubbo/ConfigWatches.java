package io.routebox.dubbo;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.dubbo.common.config.configcenter.ConfigChangeType;
import org.apache.dubbo.common.config.configcenter.ConfigChangedEvent;
import org.apache.dubbo.common.config.configcenter.ConfigurationListener;
import org.apache.dubbo.common.config.configcenter.DynamicConfiguration;
import org.apache.dubbo.rpc.cluster.governance.GovernanceRuleRepository;
import org.apache.dubbo.rpc.model.ModuleModel;
import org.jspecify.annotations.Nullable;

/**
 * Follows keys of the config centre for all the directories of a consumer. It never takes a
 * listener back from Dubbo, whose ZooKeeper client would ignore every later listener for that key.
 */
final class ConfigWatches {
  /** Hears a key's text, or null while it has none. */
  interface Listener {
    void accept(@Nullable String text);
  }

  private final Map<String, Watch> watches = new ConcurrentHashMap<>();

  /** Tells a listener of the key's text now, and of each change. */
  void add(ModuleModel module, String key, Listener listener) {
    Watch watch = watches.computeIfAbsent(key, unused -> new Watch());
    watch.start(module, key);
    watch.add(listener);
  }

  void remove(String key, Listener listener) {
    Watch watch = watches.get(key);
    if (watch != null) {
      watch.listeners.remove(listener);
    }
  }

  private static final class Watch implements ConfigurationListener {
    private final List<Listener> listeners = new CopyOnWriteArrayList<>();

    /** Not the watch's own lock, which the config centre's thread takes. */
    private final Object starting = new Object();

    private boolean started;
    private boolean heard;
    private @Nullable String text;

    void start(ModuleModel module, String key) {
      synchronized (starting) {
        if (started) {
          return;
        }
        GovernanceRuleRepository repository =
            module.getExtensionLoader(GovernanceRuleRepository.class).getDefaultExtension();
        repository.addListener(key, DynamicConfiguration.DEFAULT_GROUP, this);
        String first = repository.getRule(key, DynamicConfiguration.DEFAULT_GROUP);
        synchronized (this) {
          // What was read at the start is older than any change that has been heard since.
          text = heard ? text : first;
        }
        started = true;
      }
    }

    synchronized void add(Listener listener) {
      listeners.add(listener);
      listener.accept(text);
    }

    @Override
    public synchronized void process(ConfigChangedEvent event) {
      heard = true;
      text = event.getChangeType() == ConfigChangeType.DELETED ? null : event.getContent();
      listeners.forEach(listener -> listener.accept(text));
    }
  }
}
