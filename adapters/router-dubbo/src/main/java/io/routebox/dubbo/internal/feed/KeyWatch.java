package io.routebox.dubbo.internal.feed;

import static java.util.Objects.requireNonNullElse;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.routebox.bundle.ConfigCentre;
import io.routebox.document.Text;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.apache.dubbo.common.config.configcenter.ConfigChangeType;
import org.apache.dubbo.common.config.configcenter.ConfigChangedEvent;
import org.apache.dubbo.common.config.configcenter.ConfigurationListener;
import org.apache.dubbo.common.config.configcenter.DynamicConfiguration;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One key in each of some config centres. Of those that have it, the one that changed it last
 * counts, so a delete in one leaves the text of another. Thread-safe.
 */
final class KeyWatch {
  private static final Logger LOG = LoggerFactory.getLogger(KeyWatch.class);

  /**
   * Dubbo's ZooKeeper client keeps its watches in a static map by path, so it tells only the first
   * centre in a JVM that asks for a key. The others poll.
   */
  private static final Set<String> WATCHED_IN_THIS_JVM = ConcurrentHashMap.newKeySet();

  private final Supplier<List<DynamicConfiguration>> centres;
  private final String group;
  private final String key;
  private final List<ConfigCentre.Listener> listeners = new CopyOnWriteArrayList<>();
  private final Map<DynamicConfiguration, Source> sources = new ConcurrentHashMap<>();

  /**
   * Held while a centre is first asked. It is not the watch's own lock, which their threads take.
   */
  private final Object attaching = new Object();

  /** The sources that have the key, with the latest change last. */
  @GuardedBy("this")
  private final Map<Source, String> texts = new LinkedHashMap<>();

  @GuardedBy("this")
  private @Nullable String failure;

  KeyWatch(Supplier<List<DynamicConfiguration>> centres, String group, String key) {
    this.centres = centres;
    this.group = group;
    this.key = key;
  }

  /** Unlike {@code getConfig}, this throws if ZooKeeper is away or denies the read. */
  static @Nullable String read(DynamicConfiguration centre, String group, String key) {
    return centre.getConfigItem(key, group).getContent();
  }

  static String causeOf(RuntimeException e) {
    return "the config centre cannot be read ("
        + requireNonNullElse(e.getCause(), e).getClass().getSimpleName()
        + ")";
  }

  /**
   * Listens to each centre that it does not yet. Returns whether that is all of them.
   *
   * @param absence why a centre has not been reached at all, if one has not
   */
  boolean attach(@Nullable String absence) {
    synchronized (attaching) {
      String missing = absence;
      for (DynamicConfiguration centre : centres.get()) {
        try {
          sources.computeIfAbsent(centre, Source::new).attach();
        } catch (RuntimeException e) {
          LOG.debug("Cannot read {} from the config centre", Text.printable(key), e);
          missing = causeOf(e);
        }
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

  boolean isPolled() {
    return sources.values().stream().anyMatch(source -> source.polled);
  }

  void poll() {
    for (Source source : sources.values()) {
      try {
        if (source.polled && source.attached && !listeners.isEmpty()) {
          source.read();
        }
      } catch (RuntimeException e) {
        // As with a listener, the last text stands while the centre is away.
        LOG.debug("Cannot read {} from the config centre", Text.printable(key), e);
      }
    }
  }

  synchronized void add(ConfigCentre.Listener listener) {
    listeners.add(listener);
    tell(listener);
  }

  void remove(ConfigCentre.Listener listener) {
    listeners.remove(listener);
  }

  int listeners() {
    return listeners.size();
  }

  @GuardedBy("this")
  private void tell(ConfigCentre.Listener listener) {
    String text = texts.values().stream().reduce((earlier, later) -> later).orElse(null);
    listener.accept(text, text == null ? failure : null);
  }

  private final class Source implements ConfigurationListener {
    private final DynamicConfiguration centre;
    private final boolean polled;
    private final AtomicLong changes = new AtomicLong();
    private volatile boolean attached;

    Source(DynamicConfiguration centre) {
      this.centre = centre;
      polled =
          centre.getClass().getSimpleName().startsWith("Zookeeper")
              && !WATCHED_IN_THIS_JVM.add(group + "/" + key);
    }

    void attach() {
      if (!attached) {
        centre.addListener(key, group, this);
        read();
        attached = true;
      }
    }

    void read() {
      long before = changes.get();
      String text = KeyWatch.read(centre, group, key);
      synchronized (KeyWatch.this) {
        // What was read here is older than any change that has been heard since.
        if (changes.get() == before) {
          set(text);
        }
      }
    }

    @Override
    public void process(ConfigChangedEvent event) {
      synchronized (KeyWatch.this) {
        changes.incrementAndGet();
        set(event.getChangeType() == ConfigChangeType.DELETED ? null : event.getContent());
      }
    }

    private void set(@Nullable String text) {
      synchronized (KeyWatch.this) {
        if (!Objects.equals(texts.get(this), text)) {
          texts.remove(this);
          if (text != null) {
            texts.put(this, text);
          }
          listeners.forEach(KeyWatch.this::tell);
        }
      }
    }
  }
}
