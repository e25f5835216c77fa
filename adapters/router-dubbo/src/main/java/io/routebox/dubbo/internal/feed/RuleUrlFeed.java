package io.routebox.dubbo.internal.feed;

import io.routebox.SourceStatus;
import io.routebox.rule.Rule;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.apache.dubbo.common.URL;
import org.apache.dubbo.registry.NotifyListener;
import org.apache.dubbo.registry.Registry;
import org.apache.dubbo.registry.RegistryFactory;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Delivers a service's rule URLs. It has a subscription of its own, because Dubbo makes none under
 * application-level discovery.
 */
public final class RuleUrlFeed implements NotifyListener, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(RuleUrlFeed.class);
  private static final AtomicLong SUBSCRIPTIONS = new AtomicLong();

  private final URL subscription;
  private final Consumer<List<Rule>> receiver;
  private final AtomicBoolean started = new AtomicBoolean();
  private volatile @Nullable Registry registry;
  private volatile @Nullable String address;
  private volatile boolean failed;

  public RuleUrlFeed(URL consumer, Consumer<List<Rule>> receiver) {
    // Rules check their own group and version. Asking for all of them also keeps this subscription
    // from overwriting the providers in Dubbo's registry cache, which goes by service key. The
    // number keeps it apart from that of another directory.
    // Shadows are stored as disabled, and a registry delivers such rules only to those who ask.
    this.subscription =
        new URL(
                "consumer",
                consumer.getHost(),
                0,
                consumer.getServiceInterface(),
                Map.of(
                    "interface",
                    consumer.getServiceInterface(),
                    "category",
                    "routers",
                    "group",
                    "*",
                    "version",
                    "*",
                    "check",
                    "false",
                    "enabled",
                    "*",
                    "routebox",
                    Long.toString(SUBSCRIPTIONS.incrementAndGet())))
            .setScopeModel(consumer.getScopeModel());
    this.receiver = receiver;
  }

  /** Subscribes, once, to the registry that a directory gets its providers from. */
  public void follow(URL registryUrl, Consumer<String> sayOnce) {
    if (started.getAndSet(true)) {
      return;
    }
    try {
      URL plain =
          registryUrl.getProtocol().equals("service-discovery-registry")
              ? registryUrl
                  .setProtocol(registryUrl.getParameter("registry", "dubbo"))
                  .removeParameter("registry")
              : registryUrl;
      // Nacos knows no categories, and would answer with providers.
      if (plain.getProtocol().equals("nacos")) {
        sayOnce.accept(
            "Nacos cannot carry rule URLs, so only YAML script rules apply to the services in "
                + plain.getAddress());
        return;
      }
      address = plain.getProtocol() + "://" + plain.getAddress();
      Registry source =
          registryUrl
              .getOrDefaultApplicationModel()
              .getExtensionLoader(RegistryFactory.class)
              .getAdaptiveExtension()
              .getRegistry(plain);
      registry = source;
      source.subscribe(subscription, this);
    } catch (RuntimeException e) {
      failed = true;
      LOG.warn(
          "Rule URLs for {} cannot be read from the registry {}, so none applies",
          subscription.getServiceInterface(),
          registryUrl.getAddress(),
          e);
    }
  }

  /** Nothing if the registry carries no rule URLs. */
  public List<SourceStatus> status() {
    String name = address;
    Registry source = registry;
    String fault =
        failed
            ? "the subscription to rule URLs has failed"
            : source == null || source.isAvailable() ? "" : "the registry cannot be reached";
    return name == null
        ? List.of()
        : List.of(
            new SourceStatus(
                name,
                "",
                "",
                fault.isEmpty() ? SourceStatus.State.OK : SourceStatus.State.AWAY,
                fault));
  }

  @Override
  public void notify(List<URL> urls) {
    receiver.accept(
        urls.stream()
            .filter(
                url ->
                    !url.getProtocol().equals("empty")
                        && "routers".equals(url.getParameter("category")))
            .map(url -> Rule.parse(url.toFullString()))
            .sorted(Rule.RUN_ORDER)
            .toList());
  }

  @Override
  public void close() {
    started.set(true);
    Registry source = registry;
    try {
      if (source != null && source.isAvailable()) {
        source.unsubscribe(subscription, this);
      }
    } catch (RuntimeException e) {
      LOG.debug("The registry is closed already", e);
    }
  }
}
