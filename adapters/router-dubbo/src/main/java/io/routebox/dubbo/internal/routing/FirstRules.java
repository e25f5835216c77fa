package io.routebox.dubbo.internal.routing;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The rules that a service's first providers found in the registry, while they compile. Calls wait
 * for them, so that a rule holds from the first call. But a call that is being routed keeps Dubbo
 * from changing the providers, so it gives up when those are waiting.
 */
final class FirstRules {
  private static final long MAX_WAIT_NANOS = TimeUnit.SECONDS.toNanos(30);
  private static final long PROVIDERS_WAIT_NANOS = TimeUnit.MILLISECONDS.toNanos(250);
  private static final long ROUND_MILLIS = 50;

  private final CountDownLatch arrived = new CountDownLatch(1);
  private final long startedAt = System.nanoTime();
  private volatile @Nullable Long providersWaitSince;

  void arrive() {
    arrived.countDown();
  }

  void providersWait() {
    providersWaitSince = System.nanoTime();
  }

  void providersArrived() {
    providersWaitSince = null;
  }

  /** Returns whether the wait is over. An interrupt does not change where a call goes. */
  boolean await(boolean holdsUpProviders) {
    boolean interrupted = false;
    while (arrived.getCount() > 0 && !isOverdue(holdsUpProviders)) {
      try {
        arrived.await(ROUND_MILLIS, TimeUnit.MILLISECONDS);
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
    return arrived.getCount() == 0;
  }

  private boolean isOverdue(boolean holdsUpProviders) {
    Long since = providersWaitSince;
    long now = System.nanoTime();
    return now - startedAt > MAX_WAIT_NANOS
        || (holdsUpProviders && since != null && now - since > PROVIDERS_WAIT_NANOS);
  }
}
