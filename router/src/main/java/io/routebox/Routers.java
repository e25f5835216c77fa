package io.routebox;

import io.routebox.internal.decide.SharedParts;
import io.routebox.internal.load.Approved;
import io.routebox.internal.load.RuleLoader;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/**
 * The open routers of one Routebox. Where the policy wants approvals, a thread has them follow the
 * file.
 */
final class Routers implements AutoCloseable {
  private static final long ROUND_MILLIS = 1000;

  private final SharedParts shared;
  private final RuleLoader loader;

  /** A router that is dropped without being closed is forgotten too. */
  private final Set<Router<?>> open = Collections.newSetFromMap(new WeakHashMap<>());

  private final CountDownLatch closed = new CountDownLatch(1);
  private boolean watching;

  Routers(SharedParts shared, RuleLoader loader) {
    this.shared = shared;
    this.loader = loader;
  }

  synchronized void add(Router<?> router) {
    open.add(router);
  }

  synchronized void remove(Router<?> router) {
    open.remove(router);
  }

  synchronized List<Router<?>> all() {
    return List.copyOf(open);
  }

  synchronized void watchApprovals() {
    if (!watching && shared.policy().approvals().isPresent()) {
      watching = true;
      shared.threads().start(this::watch);
    }
  }

  private void watch() {
    try {
      while (!closed.await(ROUND_MILLIS, TimeUnit.MILLISECONDS)) {
        Approved now = loader.approved();
        // A script that one router has to compile must not keep another's from being stopped.
        all().stream()
            .filter(router -> router.isBehind(now))
            .forEach(router -> shared.threads().start(router::reload));
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public void close() {
    closed.countDown();
  }
}
