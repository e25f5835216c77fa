package io.routebox.dubbo.internal.feed;

import java.util.List;
import java.util.Map;
import java.util.Optional;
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
 * Follows keys of the config centre for all the directories of an application. It never takes a
 * listener back from Dubbo, whose ZooKeeper client would ignore every later listener for that key.
 */
public final class ConfigWatches {
  /** Hears a key's text, or null while it has none. */
  interface Listener {
    void accept(@Nullable String text);
  }

  /** A module has its application's config centre, unless it was given one of its own. */
  private record Place(Optional<DynamicConfiguration> centre, String key) {}

  private final Map<Place, Watch> watches = new ConcurrentHashMap<>();

  /** Tells a listener of the key's text now, and of each change. */
  void add(ModuleModel module, String key, Listener listener) {
    Watch watch =
        watches.computeIfAbsent(
            new Place(module.modelEnvironment().getDynamicConfiguration(), key),
            unused -> new Watch());
    watch.start(module, key);
    watch.add(listener);
  }

  void remove(Listener listener) {
    watches.values().forEach(watch -> watch.listeners.remove(listener));
  }

  public int listeners() {
    return watches.values().stream().mapToInt(watch -> watch.listeners.size()).sum();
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
