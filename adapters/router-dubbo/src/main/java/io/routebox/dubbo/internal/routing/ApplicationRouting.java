package io.routebox.dubbo.internal.routing;

import io.routebox.AuditListener;
import io.routebox.DecisionListener;
import io.routebox.Routebox;
import io.routebox.RouterStatus;
import io.routebox.dubbo.internal.feed.ConfigWatches;
import io.routebox.dubbo.internal.settings.LocalSettings;
import io.routebox.policy.Policy;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.apache.dubbo.common.URL;
import org.apache.dubbo.common.resource.Disposable;
import org.apache.dubbo.registry.integration.DynamicDirectory;
import org.apache.dubbo.rpc.model.ApplicationModel;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What all the modules and services of one Dubbo application share. It closes with the application.
 */
public final class ApplicationRouting implements Disposable {
  private static final Logger LOG = LoggerFactory.getLogger(ApplicationRouting.class);
  private static final int LOADER_THREADS = 16;

  /** Counts of what is held just now, by which tests look for leaks. */
  public record Census(int directories, int providerLists, int configListeners) {}

  private final Routebox routebox;
  private final ProviderLists lists;
  private final ConfigWatches config = new ConfigWatches(threadsNamed("routebox-config"));
  private final Set<DirectoryRouting> directories = ConcurrentHashMap.newKeySet();
  private final Set<String> said = ConcurrentHashMap.newKeySet();

  /**
   * Rules compile and run ahead here, because one thread of the registry's client delivers both
   * rules and providers.
   */
  private final ExecutorService loader = newLoader();

  private ApplicationRouting(ApplicationModel application) {
    LocalSettings settings = new LocalSettings(application);
    Policy policy = settings.policy();
    Routebox.Builder builder = Routebox.builder().policy(policy).runAheadOn(loader);
    settings.components(AuditListener.class).forEach(builder::onAudit);
    settings.components(DecisionListener.class).forEach(builder::onDecision);
    routebox = builder.build();
    lists = new ProviderLists(policy.onFailure());
    LOG.info("Routebox runs this consumer's rules under the policy {}", policy.name());
  }

  private static ThreadFactory threadsNamed(String name) {
    ClassLoader classes = Thread.currentThread().getContextClassLoader();
    return work -> {
      Thread thread = new Thread(null, work, name, 0, /* inheritThreadLocals= */ false);
      thread.setDaemon(true);
      thread.setContextClassLoader(classes);
      return thread;
    };
  }

  private static ExecutorService newLoader() {
    ThreadPoolExecutor threads =
        new ThreadPoolExecutor(
            LOADER_THREADS,
            LOADER_THREADS,
            30,
            TimeUnit.SECONDS,
            new LinkedBlockingQueue<>(),
            threadsNamed("routebox-loader"),
            new ThreadPoolExecutor.DiscardPolicy());
    threads.allowCoreThreadTimeOut(true);
    return threads;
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

  GroupRouting newGroup(URL consumer) {
    return new GroupRouting(routebox, lists, loader, consumer);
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

  public Census census() {
    return new Census(directories.size(), lists.size(), config.listeners());
  }

  @Override
  public void destroy() {
    directories.forEach(DirectoryRouting::close);
    config.close();
    loader.shutdown();
    routebox.close();
  }
}
