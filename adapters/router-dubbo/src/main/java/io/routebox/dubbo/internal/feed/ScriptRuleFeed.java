package io.routebox.dubbo.internal.feed;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.routebox.bundle.ConfigCentre;
import io.routebox.rule.Rule;
import io.routebox.rule.RuleFiles;
import io.routebox.rule.Scope;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.dubbo.common.config.configcenter.DynamicConfiguration;
import org.apache.dubbo.rpc.model.ModuleModel;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Delivers the {@code <application>.script-router} rules, and their shadows, of the applications
 * that provide a service.
 */
public final class ScriptRuleFeed implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(ScriptRuleFeed.class);
  private static final int MAX_APPLICATIONS = 32;
  private static final String LIVE = ".script-router";
  private static final String SHADOW = ".script-shadow";

  private final ModuleModel module;
  private final ConfigWatches config;
  private final BiConsumer<String, List<Rule>> receiver;

  @GuardedBy("this")
  private final Map<String, Watch> watches = new HashMap<>();

  @GuardedBy("this")
  private boolean closed;

  public ScriptRuleFeed(
      ModuleModel module, ConfigWatches config, BiConsumer<String, List<Rule>> receiver) {
    this.module = module;
    this.config = config;
    this.receiver = receiver;
  }

  /** While a service has no providers, its rules stay as they are. */
  public synchronized void follow(Set<String> applications) {
    if (closed || applications.isEmpty()) {
      return;
    }
    if (applications.size() > MAX_APPLICATIONS) {
      LOG.warn(
          "A service has providers of {} applications; only the script rules of the first {} by name apply",
          applications.size(),
          MAX_APPLICATIONS);
    }
    List<String> keys =
        applications.stream()
            .sorted()
            .limit(MAX_APPLICATIONS)
            .flatMap(application -> Stream.of(application + LIVE, application + SHADOW))
            .toList();
    for (String key : keys) {
      if (!watches.containsKey(key)) {
        watch(key);
      }
    }
    for (String key : List.copyOf(watches.keySet())) {
      if (!keys.contains(key)) {
        requireNonNull(watches.remove(key)).stop();
      }
    }
  }

  @GuardedBy("this")
  private void watch(String key) {
    Watch watch = new Watch(key);
    config.add(module, DynamicConfiguration.DEFAULT_GROUP, key, watch);
    watches.put(key, watch);
  }

  @Override
  public synchronized void close() {
    closed = true;
    watches.values().forEach(Watch::stop);
    watches.clear();
  }

  private final class Watch implements ConfigCentre.Listener {
    private final String key;
    private boolean stopped;

    Watch(String key) {
      this.key = key;
    }

    /** As in Dubbo, where the rule is stored says whom it is for, whatever its own key says. */
    @Override
    public synchronized void accept(@Nullable String text, @Nullable String failure) {
      if (stopped) {
        return;
      }
      if (failure != null && key.endsWith(LIVE)) {
        receiver.accept(
            key, List.of(Rule.unavailable(failure + ", so " + key + " is unknown").withKey(key)));
        return;
      }
      receiver.accept(
          key,
          text == null
              ? List.of()
              : RuleFiles.parseYaml(key, text).stream()
                  .map(
                      rule ->
                          rule.withKey(key.replaceFirst(Pattern.quote(SHADOW) + "$", LIVE))
                              .withScope(Scope.EVERYONE))
                  .toList());
    }

    void stop() {
      synchronized (this) {
        accept(null, null);
        stopped = true;
      }
      config.remove(this);
    }
  }
}
