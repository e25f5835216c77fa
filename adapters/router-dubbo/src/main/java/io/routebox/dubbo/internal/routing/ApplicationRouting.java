package io.routebox.dubbo.internal.routing;

import io.routebox.ConsumerStatus;
import io.routebox.LocalSettings;
import io.routebox.Routebox;
import io.routebox.RouterStatus;
import io.routebox.RuleSource;
import io.routebox.bundle.Bundles;
import io.routebox.dubbo.internal.feed.BundleCentre;
import io.routebox.dubbo.internal.feed.ConfigWatches;
import io.routebox.dubbo.internal.settings.DubboSettings;
import io.routebox.internal.adapter.Setup;
import io.routebox.internal.guard.PlatformThreads;
import io.routebox.policy.Policy;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.function.Supplier;
import org.apache.dubbo.common.URL;
import org.apache.dubbo.common.config.configcenter.DynamicConfiguration;
import org.apache.dubbo.common.resource.Disposable;
import org.apache.dubbo.registry.integration.DynamicDirectory;
import org.apache.dubbo.rpc.model.ApplicationModel;
import org.apache.dubbo.rpc.model.ModuleModel;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What all the modules and services of one Dubbo application share. It closes with the application.
 */
public final class ApplicationRouting implements Disposable {
  private static final Logger LOG = LoggerFactory.getLogger(ApplicationRouting.class);

  /** Counts of what is held just now, by which tests look for leaks. */
  public record Census(int directories, int providerLists, int configListeners) {}

  private final Routebox routebox;
  private final ProviderLists lists;
  private final ConfigWatches config =
      new ConfigWatches(PlatformThreads.daemons("routebox-config"));
  private final Set<DirectoryRouting> directories = ConcurrentHashMap.newKeySet();
  private final Set<String> said = ConcurrentHashMap.newKeySet();

  /** Rules run ahead here, because one thread of the registry's client delivers all providers. */
  private final ExecutorService background = Setup.newBackground();

  private final LocalSettings local;

  /** A module has its application's config centre, unless it was given one of its own. */
  private final Map<Optional<DynamicConfiguration>, Bundles> bundles = new ConcurrentHashMap<>();

  private ApplicationRouting(ApplicationModel application) {
    DubboSettings settings = new DubboSettings(application);
    local = settings.local();
    Policy policy = local.policy();
    List<String> followed = Bundles.sourcesIn(local);
    routebox = Setup.routebox(local, policy, settings::beans, background);
    lists = new ProviderLists(policy.onFailure());
    LOG.info("Routebox runs this consumer's rules under the policy {}", policy.name());
    LOG.debug("Routebox follows the bundles {}", followed);
  }

  /** The routing of the application that a URL's module belongs to. */
  public static ApplicationRouting of(URL url) {
    return of(url.getOrDefaultModuleModel().getApplicationModel());
  }

  public static ApplicationRouting of(ApplicationModel application) {
    ApplicationRouting known = application.getBeanFactory().getBean(ApplicationRouting.class);
    if (known != null) {
      return known;
    }
    // No lock is held, because Spring may make beans meanwhile. An instance that loses the race
    // holds no resources.
    ApplicationRouting made = new ApplicationRouting(application);
    synchronized (ApplicationRouting.class) {
      return application.getBeanFactory().getOrRegisterBean(ApplicationRouting.class, type -> made);
    }
  }

  public ProviderLists lists() {
    return lists;
  }

  /** The routing of a directory, which outlives the directory's chains. */
  @SuppressWarnings("ReferenceEquality")
  DirectoryRouting routingOf(DynamicDirectory<?> directory) {
    return directories.stream()
        .filter(routing -> routing.owner() == directory)
        .findAny()
        .orElseGet(() -> open(directory, directory::getConsumerUrl));
  }

  /**
   * Starts to route the provider lists of a directory, or of a chain that has none.
   *
   * @param consumer gives the consumer's URL with the overrides of the moment
   */
  public DirectoryRouting open(Object owner, Supplier<URL> consumer) {
    DirectoryRouting routing = new DirectoryRouting(this, owner, consumer);
    directories.add(routing);
    return routing;
  }

  void forget(DirectoryRouting routing) {
    directories.remove(routing);
  }

  /**
   * Whether this thread is in a directory's refresh, for which Dubbo holds the directory's lock.
   */
  boolean isRefreshing() {
    return directories.stream().anyMatch(routing -> Thread.holdsLock(routing.owner()));
  }

  GroupRouting newGroup(URL consumer, List<RuleSource> sources) {
    return new GroupRouting(routebox, lists, background, consumer, sources);
  }

  /** The first call reads them, so Dubbo has to have started its config centres by then. */
  Bundles bundlesOf(ModuleModel module) {
    return bundles.computeIfAbsent(
        module.modelEnvironment().getDynamicConfiguration(),
        unused -> Bundles.follow(local, BundleCentre.of(module, config)));
  }

  ConfigWatches config() {
    return config;
  }

  void sayOnce(String message) {
    if (said.add(message)) {
      LOG.info("{}", message);
    }
  }

  /**
   * Waits, for a bounded time, until the rules that a service's first providers found are in force.
   */
  public void awaitFirstRules(URL consumer) {
    directories.stream()
        .filter(routing -> routing.isFor(consumer))
        .forEach(DirectoryRouting::awaitFirstRules);
  }

  public List<RouterStatus> status() {
    return directories.stream()
        .flatMap(routing -> routing.status().stream())
        .sorted(Comparator.comparing(RouterStatus::service))
        .toList();
  }

  /** The services are named as Dubbo has them, with those that have had no provider yet. */
  public ConsumerStatus consumerStatus() {
    ConsumerStatus own = routebox.consumerStatus();
    return new ConsumerStatus(status(), own.sources(), own.loading());
  }

  public Census census() {
    return new Census(directories.size(), lists.size(), config.listeners());
  }

  @Override
  public void destroy() {
    directories.forEach(DirectoryRouting::close);
    bundles.values().forEach(Bundles::close);
    config.close();
    background.shutdown();
    routebox.close();
  }
}
