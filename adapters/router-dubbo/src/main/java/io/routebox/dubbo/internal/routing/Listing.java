package io.routebox.dubbo.internal.routing;

import io.routebox.Router;
import java.lang.ref.WeakReference;
import java.util.List;
import org.apache.dubbo.rpc.Invoker;
import org.jspecify.annotations.Nullable;

/** What routes one of Dubbo's provider lists. It does not keep that list from being collected. */
final class Listing {
  private final WeakReference<List<?>> invokers;
  private volatile Router.@Nullable Snapshot<Invoker<?>> snapshot;
  private volatile @Nullable FirstRules awaited;

  Listing(List<?> invokers) {
    this.invokers = new WeakReference<>(invokers);
  }

  @Nullable List<?> invokers() {
    return invokers.get();
  }

  void update(Router.@Nullable Snapshot<Invoker<?>> snapshot, @Nullable FirstRules awaited) {
    this.snapshot = snapshot;
    this.awaited = awaited;
  }

  /**
   * Waits for the first rules, if they are on their way, and returns whether this list has them.
   */
  boolean ready() {
    FirstRules pending = awaited;
    return pending == null || (pending.await(/* holdsUpProviders= */ true) && awaited == null);
  }

  /** Null while there are no rules. */
  Router.@Nullable Snapshot<Invoker<?>> snapshot() {
    return snapshot;
  }
}
