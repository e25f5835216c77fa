package io.routebox;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.routebox.internal.audit.StatusReports;
import io.routebox.internal.decide.SharedParts;
import io.routebox.internal.guard.PlatformThreads;
import io.routebox.internal.load.ApprovalsFile;
import io.routebox.internal.load.Approved;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The open routers of one Routebox. Once the policy wants approvals, or a rule has an end or needs
 * another try, a thread reads the approvals file and has the routers that are behind reloaded.
 */
final class Routers implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Routers.class);
  private static final long ROUND_MILLIS = 250;
  private static final int RELOAD_THREADS = 4;
  private static final int LOADER_THREADS = 16;

  private final SharedParts shared;
  private final ApprovalsFile approvals;

  /** Each router waits here at most once. */
  private final ExecutorService reloads =
      PlatformThreads.upTo(RELOAD_THREADS, "routebox-reloader", new LinkedBlockingQueue<>());

  /** Each router waits here at most once. They are many, so that an engine's boot holds up few. */
  private final ExecutorService loaders =
      PlatformThreads.upTo(LOADER_THREADS, "routebox-loader", new LinkedBlockingQueue<>());

  /** A router that is dropped without being closed is forgotten too. */
  @GuardedBy("this")
  private final Set<Router<?>> open = Collections.newSetFromMap(new WeakHashMap<>());

  private final CountDownLatch closed = new CountDownLatch(1);

  @GuardedBy("this")
  private boolean watching;

  @GuardedBy("this")
  private boolean reporting;

  private final StatusReports reports;

  Routers(SharedParts shared, ApprovalsFile approvals, List<StatusListener> listeners) {
    this.reports = new StatusReports(listeners, shared.audit());
    this.shared = shared;
    this.approvals = approvals;
  }

  /** Where the rules of sources compile. */
  Executor loaders() {
    return loaders;
  }

  synchronized void add(Router<?> router) {
    open.add(router);
    if (reports.isWanted() && !reporting) {
      Supplier<ConsumerStatus> status = this::status;
      shared.threads().start(() -> reports.run(status));
      reporting = true;
    }
  }

  /**
   * Sources are asked first, so that no rule is older than its source says unless it is loading.
   */
  ConsumerStatus status() {
    List<Router<?>> routers = all();
    List<SourceStatus> sources =
        routers.stream()
            .flatMap(router -> router.sources().stream())
            .distinct()
            .flatMap(source -> source.status().stream())
            .toList();
    boolean loading = routers.stream().anyMatch(router -> !router.whenLoaded().isDone());
    return new ConsumerStatus(
        routers.stream()
            .map(Router::status)
            .sorted(Comparator.comparing(RouterStatus::service))
            .toList(),
        sources,
        loading);
  }

  /** Has the status listeners told soon. */
  void changed() {
    reports.changed();
  }

  synchronized void remove(Router<?> router) {
    open.remove(router);
    changed();
  }

  synchronized List<Router<?>> all() {
    return List.copyOf(open);
  }

  synchronized void keepUp() {
    if (!watching) {
      shared.threads().start(this::watch);
      watching = true;
    }
  }

  private void watch() {
    while (closed.getCount() > 0) {
      try {
        if (!closed.await(ROUND_MILLIS, TimeUnit.MILLISECONDS)) {
          Approved now = approvals.read();
          all().stream().filter(router -> router.claimReload(now)).forEach(this::reload);
        }
      } catch (InterruptedException | RuntimeException | Error e) {
        // Revocation rests on this thread, so not even a full heap ends it.
        if (closed.getCount() > 0) {
          warn(e);
        }
      }
    }
  }

  private void reload(Router<?> router) {
    try {
      reloads.execute(
          () -> {
            try {
              router.reload();
            } catch (RuntimeException | Error e) {
              warn(e);
            }
          });
    } catch (RuntimeException | Error e) {
      router.releaseReload();
      throw e;
    }
  }

  private static void warn(Throwable cause) {
    try {
      LOG.warn("Rules could not be brought up to date, which will be tried again", cause);
    } catch (Error e) {
      // The log needs memory too.
    }
  }

  @Override
  public void close() {
    closed.countDown();
    reloads.shutdown();
    loaders.shutdown();
    reports.close();
  }
}
