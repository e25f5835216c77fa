package io.routebox.dubbo.internal.feed;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.routebox.bundle.ConfigCentre;
import io.routebox.internal.source.Pointer;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.dubbo.common.config.configcenter.DynamicConfiguration;
import org.apache.dubbo.common.config.configcenter.wrapper.CompositeDynamicConfiguration;
import org.apache.dubbo.rpc.model.ModuleModel;
import org.jspecify.annotations.Nullable;

/**
 * Follows keys of the config centre for all the directories of an application. It never takes a
 * listener back from Dubbo, whose ZooKeeper client would ignore every later listener for that key.
 * What cannot be read is tried again every second.
 */
public final class ConfigWatches implements AutoCloseable {

  /** A module has its application's config centre, unless it was given one of its own. */
  private record Place(Optional<DynamicConfiguration> centre, String group, String key) {}

  private final Map<Place, KeyWatch> watches = new ConcurrentHashMap<>();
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
  void add(ModuleModel module, String group, String key, ConfigCentre.Listener listener) {
    LateCentres centres = lateCentres(module);
    KeyWatch watch =
        watches.computeIfAbsent(
            new Place(module.modelEnvironment().getDynamicConfiguration(), group, key),
            unused -> new KeyWatch(() -> centresOf(module), group, key));
    if (!watch.attach(centres.absence()) || watch.isPolled()) {
      retryLater(centres);
    }
    watch.add(listener);
  }

  /** The config centres of a module that have been reached, each by itself. */
  List<DynamicConfiguration> centresOf(ModuleModel module) {
    return Stream.concat(
            module.modelEnvironment().getDynamicConfiguration().stream()
                .flatMap(
                    centre ->
                        centre instanceof CompositeDynamicConfiguration several
                            ? several.getInnerConfigurations().stream()
                            : Stream.of(centre)),
            lateCentres(module).back().stream())
        .toList();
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
      watches.values().forEach(KeyWatch::poll);
      done =
          watches.values().stream()
              .filter(watch -> !watch.attach(centres.absence()) || watch.isPolled())
              .toList()
              .isEmpty();
    } finally {
      if (!done) {
        retryLater(centres);
      }
    }
  }

  void remove(ConfigCentre.Listener listener) {
    watches.values().forEach(watch -> watch.remove(listener));
  }

  /** Counts the listeners of services. Those of bundles stay as long as the application. */
  public int listeners() {
    return watches.entrySet().stream()
        .filter(watch -> !watch.getKey().group().equals(Pointer.GROUP))
        .mapToInt(watch -> watch.getValue().listeners())
        .sum();
  }

  @Override
  public void close() {
    retries.shutdownNow();
  }
}
