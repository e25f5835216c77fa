package io.routebox.dubbo.internal.routing;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.routebox.Routebox;
import io.routebox.Router;
import io.routebox.RouterStatus;
import io.routebox.rule.Rule;
import java.util.List;
import java.util.concurrent.Executor;
import org.apache.dubbo.common.URL;
import org.apache.dubbo.rpc.Invoker;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One router, which takes its providers at once and its rules on the loader's threads. */
final class GroupRouting {
  private static final Logger LOG = LoggerFactory.getLogger(GroupRouting.class);

  private final ProviderLists lists;
  private final Executor loader;
  private final URL reference;
  private final Router<Invoker<?>> router;

  @GuardedBy("this")
  private URL consumer;

  @GuardedBy("this")
  private Listing listing = new Listing(List.of());

  @GuardedBy("this")
  private List<Rule> wanted = List.of();

  @GuardedBy("this")
  private List<Rule> loaded = wanted;

  @GuardedBy("this")
  private @Nullable FirstRules awaited;

  @GuardedBy("this")
  private long changes;

  @GuardedBy("this")
  private long awaitedChange;

  @GuardedBy("this")
  private boolean loading;

  @GuardedBy("this")
  private boolean deferred;

  @GuardedBy("this")
  private boolean closed;

  GroupRouting(Routebox routebox, ProviderLists lists, Executor loader, URL consumer) {
    this.lists = lists;
    this.loader = loader;
    this.reference = consumer;
    this.consumer = consumer;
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
  @SuppressWarnings("ReferenceEquality")
  synchronized void setProviders(
      List<? extends Invoker<?>> invokers, URL overridden, boolean first) {
    if (overridden != consumer) {
      consumer = overridden;
      router.setConsumer(DubboUrls.consumer(overridden, reference));
    }
    router.setProviders(invokers);
    if (first && loading) {
      awaited = awaited != null ? awaited : new FirstRules();
      awaitedChange = changes;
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

  synchronized void setRules(List<Rule> rules) {
    if (!rules.equals(wanted)) {
      wanted = rules;
      changes++;
      startLoading();
    }
  }

  @GuardedBy("this")
  private void startLoading() {
    if (!loading) {
      loading = true;
      loader.execute(this::load);
    }
  }

  private void load() {
    List<Rule> rules;
    long change;
    synchronized (this) {
      rules = wanted;
      change = changes;
      // Shadows compile in a round of their own, so that neither calls nor live rules wait for
      // them.
      if (rules.stream().anyMatch(this::isNewShadow) && (!deferred || awaited != null)) {
        rules = rules.stream().filter(rule -> !isNewShadow(rule)).toList();
        changes++;
        deferred = true;
      } else {
        deferred = false;
      }
    }
    try {
      router.setRules(rules);
    } catch (RuntimeException | Error e) {
      if (!isClosed()) {
        LOG.error(
            "The rules for {} could not be loaded; the last ones stay in force",
            reference.getServiceKey(),
            e);
        synchronized (this) {
          rules = loaded;
        }
      }
    }
    finishLoading(rules, change);
  }

  private synchronized boolean isNewShadow(Rule rule) {
    return rule.shadow() && !loaded.contains(rule);
  }

  private synchronized void finishLoading(List<Rule> rules, long change) {
    loaded = rules;
    loading = false;
    FirstRules done = change >= awaitedChange ? awaited : null;
    awaited = done == null ? awaited : null;
    publish();
    if (done != null) {
      done.arrive();
    }
    if (change != changes && !closed) {
      startLoading();
    }
  }

  RouterStatus status() {
    return router.status();
  }

  private synchronized void publish() {
    listing.update(loaded.isEmpty() ? null : router.snapshot(), awaited);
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

  private synchronized boolean isClosed() {
    return closed;
  }

  synchronized void close() {
    closed = true;
    lists.replace(listing, new Listing(List.of()));
    if (awaited != null) {
      awaited.arrive();
    }
    // Closing waits for a compile.
    loader.execute(router::close);
  }
}
