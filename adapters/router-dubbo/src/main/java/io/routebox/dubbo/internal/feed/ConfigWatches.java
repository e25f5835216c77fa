package io.routebox.dubbo.internal.feed;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.routebox.document.Text;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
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
 * Follows keys of the config centre for all the directories of an application. It never takes a
 * listener back from Dubbo, whose ZooKeeper client would ignore every later listener for that key.
 * What cannot be read is tried again every second.
 */
public final class ConfigWatches implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(ConfigWatches.class);
  private static final String GROUP = DynamicConfiguration.DEFAULT_GROUP;

  /** Hears a key's text. */
  interface Listener {
    /**
     * Takes the text, which is null while the key has none.
     *
     * @param failure why it is not known whether the key has one, if that is so
     */
    void accept(@Nullable String text, @Nullable String failure);
  }

  /** A module has its application's config centre, unless it was given one of its own. */
  private record Place(Optional<DynamicConfiguration> centre, String key) {}

  private final Map<Place, Watch> watches = new ConcurrentHashMap<>();
  private final ScheduledExecutorService retries;

  @GuardedBy("this")
  private @Nullable LateCentres late;

  @GuardedBy("this")
  private boolean retryIsDue;

  public ConfigWatches(ThreadFactory threads) {
    ScheduledThreadPoolExecutor timer =
        new ScheduledThreadPoolExecutor(1, threads, new ThreadPoolExecutor.DiscardPolicy());
    timer.setKeepAliveTime(30, TimeUnit.SECONDS);
    timer.allowCoreThreadTimeOut(true);
    retries = timer;
  }

  /** Tells a listener of the key's text now, and of each change. */
  void add(ModuleModel module, String key, Listener listener) {
    LateCentres centres = lateCentres(module);
    Watch watch =
        watches.computeIfAbsent(
            new Place(module.modelEnvironment().getDynamicConfiguration(), key),
            unused -> new Watch(module, key));
    if (!watch.attach(centres)) {
      retryLater(centres);
    }
    watch.add(listener);
  }

  private synchronized LateCentres lateCentres(ModuleModel module) {
    late = late != null ? late : new LateCentres(module.getApplicationModel());
    return late;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A retry that fails asks for the next.
  private synchronized void retryLater(LateCentres centres) {
    if (!retryIsDue) {
      retries.schedule(() -> retry(centres), 1, TimeUnit.SECONDS);
      retryIsDue = true;
    }
  }

  private void retry(LateCentres centres) {
    synchronized (this) {
      retryIsDue = false;
    }
    boolean done = false;
    try {
      centres.reconnect();
      done = watches.values().stream().filter(watch -> !watch.attach(centres)).toList().isEmpty();
    } finally {
      if (!done) {
        retryLater(centres);
      }
    }
  }

  void remove(Listener listener) {
    watches.values().forEach(watch -> watch.listeners.remove(listener));
  }

  public int listeners() {
    return watches.values().stream().mapToInt(watch -> watch.listeners.size()).sum();
  }

  @Override
  public void close() {
    retries.shutdownNow();
  }

  private static final class Watch implements ConfigurationListener {
    private final GovernanceRuleRepository repository;
    private final String key;
    private final List<Listener> listeners = new CopyOnWriteArrayList<>();

    /**
     * The sources that this listens to. Its lock is not the watch's own, which their threads take.
     */
    @GuardedBy("attached")
    private final Set<Object> attached = new HashSet<>();

    @GuardedBy("this")
    private long changes;

    @GuardedBy("this")
    private @Nullable String text;

    @GuardedBy("this")
    private @Nullable String failure;

    Watch(ModuleModel module, String key) {
      this.repository =
          module.getExtensionLoader(GovernanceRuleRepository.class).getDefaultExtension();
      this.key = key;
    }

    /** Listens to each source that it does not yet. Returns whether that is all of them. */
    boolean attach(LateCentres centres) {
      synchronized (attached) {
        String missing = centres.absence();
        try {
          attach(
              repository,
              () -> repository.addListener(key, GROUP, this),
              () -> repository.getRule(key, GROUP));
          for (DynamicConfiguration centre : centres.back()) {
            attach(
                centre,
                () -> centre.addListener(key, GROUP, this),
                () -> centre.getConfig(key, GROUP));
          }
        } catch (RuntimeException e) {
          LOG.debug("Cannot read {} from the config centre", Text.printable(key), e);
          missing = "the config centre cannot be read (" + e.getClass().getSimpleName() + ")";
        }
        synchronized (this) {
          if (!Objects.equals(missing, failure)) {
            failure = missing;
            listeners.forEach(this::tell);
          }
        }
        return missing == null;
      }
    }

    @GuardedBy("attached")
    private void attach(Object source, Runnable listen, Supplier<@Nullable String> read) {
      if (attached.contains(source)) {
        return;
      }
      long before;
      synchronized (this) {
        before = changes;
      }
      listen.run();
      String first = read.get();
      synchronized (this) {
        // What was read here is older than any change that has been heard since.
        if (changes == before && text == null && first != null) {
          text = first;
          listeners.forEach(this::tell);
        }
      }
      attached.add(source);
    }

    synchronized void add(Listener listener) {
      listeners.add(listener);
      tell(listener);
    }

    @GuardedBy("this")
    private void tell(Listener listener) {
      listener.accept(text, text == null ? failure : null);
    }

    @Override
    public synchronized void process(ConfigChangedEvent event) {
      changes++;
      text = event.getChangeType() == ConfigChangeType.DELETED ? null : event.getContent();
      listeners.forEach(this::tell);
    }
  }
}
