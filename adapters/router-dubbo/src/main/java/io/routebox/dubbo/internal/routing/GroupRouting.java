package io.routebox.dubbo.internal.routing;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.routebox.Routebox;
import io.routebox.Router;
import io.routebox.RouterStatus;
import io.routebox.RuleSource;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.apache.dubbo.common.URL;
import org.apache.dubbo.rpc.Invoker;
import org.jspecify.annotations.Nullable;

/** One router, which takes its providers at once and its rules in the background. */
final class GroupRouting {
  private final ProviderLists lists;
  private final Executor background;
  private final URL reference;
  private final Router<Invoker<?>> router;

  /** The sources that the router does not follow yet. */
  @GuardedBy("this")
  private List<RuleSource> unfollowed;

  @GuardedBy("this")
  private URL consumer;

  @GuardedBy("this")
  private Listing listing = new Listing(List.of());

  @GuardedBy("this")
  private @Nullable FirstRules awaited;

  /** The load that {@link #awaited} waits for. */
  @GuardedBy("this")
  private @Nullable CompletableFuture<Void> awaitedLoad;

  GroupRouting(
      Routebox routebox,
      ProviderLists lists,
      Executor background,
      URL consumer,
      List<RuleSource> sources) {
    this.lists = lists;
    this.background = background;
    this.reference = consumer;
    this.consumer = consumer;
    this.unfollowed = sources;
    router =
        routebox.router(
            DubboUrls.consumer(consumer, consumer),
            invoker -> DubboUrls.provider(invoker, consumer),
            Invoker::isAvailable);
    router.onReload(this::publish);
    // Calls bypass a router without rules. This tells it that they flow, so it warms its first
    // ones.
    router.setRules(List.of());
  }

  /**
   * Puts a list in force.
   *
   * @param first whether the providers bring rules that none before them had, for which calls then
   *     wait
   */
  @SuppressWarnings({"ReferenceEquality", "FutureReturnValueIgnored"}) // A load never fails.
  synchronized void setProviders(
      List<? extends Invoker<?>> invokers, URL overridden, boolean first) {
    if (overridden != consumer) {
      consumer = overridden;
      router.setConsumer(DubboUrls.consumer(overridden, reference));
    }
    router.setProviders(invokers);
    // After the providers, so that only their applications' rules are compiled.
    unfollowed.forEach(router::follow);
    unfollowed = List.of();
    CompletableFuture<Void> load = first ? router.whenLoaded() : null;
    if (load != null && !load.isDone()) {
      awaited = awaited != null ? awaited : new FirstRules();
      awaitedLoad = load;
      load.thenRun(() -> loaded(load));
    }
    if (awaited != null) {
      awaited.providersArrived();
    }
    Listing before = listing;
    listing = new Listing(invokers);
    publish();
    lists.replace(before, listing);
  }

  synchronized void expectProviders() {
    if (awaited != null) {
      awaited.providersWait();
    }
  }

  private synchronized void loaded(CompletableFuture<Void> load) {
    FirstRules done = awaited;
    if (done != null && load == awaitedLoad) {
      awaited = null;
      publish();
      done.arrive();
    }
  }

  RouterStatus status() {
    RouterStatus status = router.status();
    // Rules that a status shows have to be those that calls meet, even just after a change.
    publish();
    return status;
  }

  private synchronized void publish() {
    Router.Snapshot<Invoker<?>> now = router.snapshot();
    listing.update(now.needsCalls() ? now : null, awaited);
  }

  void awaitFirstRules() {
    FirstRules pending;
    synchronized (this) {
      pending = awaited;
    }
    if (pending != null) {
      pending.await(/* holdsUpProviders= */ false);
    }
  }

  synchronized void close() {
    lists.replace(listing, new Listing(List.of()));
    if (awaited != null) {
      awaited.arrive();
    }
    // Closing waits for a compile.
    background.execute(router::close);
  }
}
