package io.routebox;

import static java.util.Objects.requireNonNullElse;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.routebox.engine.Candidates;
import io.routebox.engine.ServiceUrl;
import io.routebox.internal.decide.ChainedRule;
import io.routebox.internal.decide.Providers;
import io.routebox.internal.decide.SharedParts;
import io.routebox.internal.guard.Backoff;
import io.routebox.internal.load.Approved;
import io.routebox.internal.load.RuleLoader;
import io.routebox.internal.load.RuleSet;
import io.routebox.internal.watch.RuleCounters;
import io.routebox.internal.watch.ShadowRunner;
import io.routebox.rule.Rule;
import io.routebox.rule.Scope;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Routes one consumer's calls to one service. Thread-safe: rules and providers can be replaced
 * while calls flow, and each call sees one set of rules and one list of providers throughout.
 *
 * <p>A router starts with neither. Close it to let its compiled rules go.
 *
 * @param <P> the caller's type of provider
 */
public final class Router<P> implements AutoCloseable {
  private final SharedParts shared;
  private final RuleLoader loader;
  private final Routers routers;
  private final ShadowRunner shadowRunner;
  private final RuleCounters counters;
  private final List<Runnable> reloadListeners = new CopyOnWriteArrayList<>();
  private final AtomicBoolean reloading = new AtomicBoolean();

  private final Function<? super P, ServiceUrl> urlOf;
  private final Predicate<? super P> isAvailable;

  @GuardedBy("loading")
  private final RuleSet rules;

  private final List<DecisionListener> listeners;

  /** Held while rules compile. Only other changes of rules wait for it. */
  private final ReentrantLock loading = new ReentrantLock();

  @GuardedBy("loading")
  private List<Rule> given = List.of();

  @GuardedBy("loading")
  private List<Rule> followed = List.of();

  private final RuleFeed feed;
  private volatile long nextEndMillis = Long.MAX_VALUE;

  private volatile @Nullable Approved loadedUnder;
  private final Backoff retries = new Backoff();

  /** Held for the moment that it takes to put a new chain in place. */
  private final ReentrantLock changes = new ReentrantLock();

  @GuardedBy("changes")
  private ServiceUrl consumer;

  @GuardedBy("changes")
  private RulesInForce inForce = RulesInForce.NONE;

  @GuardedBy("changes")
  private RuleCounters.OutcomeTable outcomeTable;

  @GuardedBy("changes")
  private List<ServiceUrl> urls = List.of();

  @GuardedBy("changes")
  private Candidates candidates;

  private volatile boolean closed;
  private volatile Snapshot<P> current;

  Router(
      SharedParts shared,
      RuleLoader loader,
      Routers routers,
      ShadowRunner shadowRunner,
      List<DecisionListener> listeners,
      ServiceUrl consumer,
      Function<? super P, ServiceUrl> urlOf,
      Predicate<? super P> isAvailable) {
    this.shared = shared;
    this.loader = loader;
    this.routers = routers;
    this.shadowRunner = shadowRunner;
    this.listeners = listeners;
    this.counters = new RuleCounters(shared.audit(), consumer.service());
    this.outcomeTable = counters.open(List.of());
    this.consumer = consumer;
    this.urlOf = urlOf;
    this.isAvailable = isAvailable;
    this.rules = new RuleSet(shared, loader, consumer);
    this.feed = new RuleFeed(consumer.service(), routers.loaders(), this::loadFollowed);
    this.candidates = newCandidates();
    this.current = new Snapshot<>(newChains(), new Providers<>(List.of(), isAvailable));
  }

  @GuardedBy("changes")
  private Chains<P> newChains() {
    return new Chains<>(
        shared,
        loader.approvals(),
        shadowRunner,
        inForce,
        consumer,
        candidates,
        new DecisionReports<>(listeners, shared.audit(), counters, outcomeTable));
  }

  /**
   * Replaces the rules. They are compiled on the caller's thread, while calls go on under the old
   * ones and providers can change. A bad rule throws nothing: it is refused, and reported here, in
   * the log and in each decision. One that is refused for a fault of the machine is tried again
   * until it loads. The rules of the sources that the router {@linkplain #follow follows} stay.
   *
   * @return the reviews of those rules that are enabled and for this service
   * @throws IllegalStateException if the router is closed
   */
  public List<Review> setRules(Collection<Rule> rules) {
    loading.lock();
    try {
      checkOpen();
      given = List.copyOf(rules);
      retries.reset();
      return load();
    } finally {
      loading.unlock();
    }
  }

  /**
   * Adds a source's rules to the chain, and follows their changes. They compile on Routebox's own
   * threads, while calls go on under the rules before them; see {@link #whenLoaded}. Those of a
   * bundle's rules that are for other services or applications are left out.
   *
   * @throws IllegalStateException if the router is closed
   */
  public RuleSource.Subscription follow(RuleSource source) {
    checkOpen();
    return feed.follow(source);
  }

  /**
   * Completes when what the sources have delivered so far, for the providers so far, is in force or
   * refused, or when the router is closed. Wait for it before the first call. It does not wait for
   * shadows.
   */
  public CompletableFuture<Void> whenLoaded() {
    return feed.whenLoaded();
  }

  List<RuleSource> sources() {
    return feed.sources();
  }

  private void loadFollowed(List<Rule> next) {
    loading.lock();
    try {
      if (!closed) {
        followed = next;
        retries.reset();
        load();
      }
    } catch (RuntimeException | Error e) {
      retries.failed(0);
      routers.keepUp();
      throw e;
    } finally {
      loading.unlock();
    }
    tellOfReload();
  }

  @GuardedBy("loading")
  private List<Review> load() {
    boolean replacing = loadedUnder != null;
    Approved approved = loader.approvals().read();
    long cpuBefore = Backoff.cpuNanos();
    long now = System.currentTimeMillis();
    List<Review> reviews =
        rules.replace(Stream.concat(given.stream(), followed.stream()).toList(), approved, now);
    nextEndMillis = ChainedRule.nextEnd(rules.steps(), now);
    if (rules.worthRetrying()) {
      retries.failed(Backoff.cpuNanos() - cpuBefore);
    } else {
      retries.reset();
    }
    // Without calls or earlier rules there is nobody to spare a wait, as on the command line.
    if (replacing || counters.hasCalls()) {
      rules.warmUp();
    }
    if (rules.worthRetrying()
        || shared.policy().approvals().isPresent()
        || nextEndMillis != Long.MAX_VALUE) {
      routers.keepUp();
    }
    Chains<P> fresh = null;
    changes.lock();
    try {
      checkOpen();
      RulesInForce next = inForce.followedBy(rules.steps(), rules.standingIn());
      if (!next.equals(inForce)) {
        inForce = next;
        outcomeTable = counters.open(next.steps().stream().map(ChainedRule::rule).toList());
        fresh = replaceChains(current.providers);
      }
    } finally {
      changes.unlock();
    }
    runAhead(fresh);
    loadedUnder = approved;
    routers.changed();
    return reviews;
  }

  /**
   * Whether the rules were loaded under other approvals than these, or are due for another try, or
   * one has ended. If so, the caller has to {@link #reload}.
   */
  @SuppressWarnings("ReferenceEquality") // The approvals are one object until they change.
  boolean claimReload(Approved now) {
    Approved then = loadedUnder;
    return ((then != null && then != now)
            || retries.isDue()
            || System.currentTimeMillis() >= nextEndMillis)
        && reloading.compareAndSet(false, true);
  }

  void reload() {
    Chains<P> before = current.chains;
    loading.lock();
    try {
      if (!closed) {
        load();
      }
    } finally {
      loading.unlock();
      reloading.set(false);
    }
    if (current.chains != before) {
      tellOfReload();
    }
  }

  private void tellOfReload() {
    for (Runnable listener : reloadListeners) {
      try {
        listener.run();
      } catch (RuntimeException | Error e) {
        shared.audit().listenerFailed(e);
      }
    }
  }

  /** Gives up a claim whose reload could not be started. */
  void releaseReload() {
    reloading.set(false);
  }

  /**
   * Adds a listener for when the router has changed by itself, because a source has delivered, an
   * approval was granted, revoked or has expired, or a rule has ended or has loaded at a later try.
   * A client that routes by a {@link #snapshot} has to take a new one then.
   */
  public void onReload(Runnable listener) {
    reloadListeners.add(listener);
  }

  /**
   * What each shadow would make of a call, if it were in force. Unlike {@link #route}, this waits
   * for them, and counts nothing.
   */
  public Map<Rule, Decision<P>> preview(Call call) {
    Snapshot<P> now = current;
    return now.chains.stillValid().preview(now.providers, call, null);
  }

  /**
   * As {@link #preview(Call)}, for {@linkplain Snapshot#route(Call, BitSet) some of the providers}.
   */
  public Map<Rule, Decision<P>> preview(Call call, BitSet among) {
    Snapshot<P> now = current;
    return now.chains.stillValid().preview(now.providers, call, among);
  }

  /** What the router holds now, and what its rules have done. */
  public RouterStatus status() {
    changes.lock();
    try {
      Scope.Service scope = scopeOf(consumer);
      return current
          .chains
          .stillValid()
          .status(
              new Scope.Service(
                      Scope.Service.ANY_HOST, scope.name(), scope.group(), scope.version())
                  .toString(),
              counters,
              feed::latestOf);
    } finally {
      changes.unlock();
    }
  }

  /**
   * Replaces the providers. Their URLs are read once, now. If those are the same as before, in the
   * same order, the stored decisions stay.
   *
   * @throws IllegalArgumentException if a URL is malformed; the old list then stays in force
   * @throws IllegalStateException if the router is closed
   */
  public void setProviders(List<? extends P> providers) {
    List<P> copy = List.copyOf(providers);
    Map<String, Boolean> hidden = new HashMap<>();
    Predicate<String> hides = name -> hidden.computeIfAbsent(name, shared.policy()::hidesParameter);
    List<ServiceUrl> next =
        copy.stream().map(provider -> urlOf.apply(provider).without(hides)).toList();
    Chains<P> fresh = null;
    changes.lock();
    try {
      checkOpen();
      Providers<P> objects = new Providers<>(copy, isAvailable);
      if (!next.equals(urls)) {
        urls = next;
        candidates = newCandidates();
        feed.setProviders(consumer, candidates.all());
        fresh = replaceChains(objects);
      } else if (!current.providers.are(copy)) {
        current = new Snapshot<>(current.chains, objects);
      }
    } finally {
      changes.unlock();
    }
    runAhead(fresh);
  }

  /**
   * Replaces the consumer's parameters, as rules see them.
   *
   * @throws IllegalArgumentException if the URL has another host, service, group or version, for
   *     which other rules apply
   * @throws IllegalStateException if the router is closed
   */
  public void setConsumer(ServiceUrl consumer) {
    Chains<P> fresh = null;
    changes.lock();
    try {
      checkOpen();
      if (!scopeOf(consumer).equals(scopeOf(this.consumer))) {
        throw new IllegalArgumentException(
            "the router is for "
                + scopeOf(this.consumer)
                + ", so "
                + scopeOf(consumer)
                + " needs one of its own");
      }
      if (!consumer.equals(this.consumer)) {
        this.consumer = consumer;
        candidates = newCandidates();
        feed.setProviders(consumer, candidates.all());
        fresh = replaceChains(current.providers);
      }
    } finally {
      changes.unlock();
    }
    runAhead(fresh);
  }

  private static Scope.Service scopeOf(ServiceUrl consumer) {
    return new Scope.Service(
        consumer.host(),
        consumer.service(),
        requireNonNullElse(consumer.parameter("group"), ""),
        requireNonNullElse(consumer.parameter("version"), ""));
  }

  @GuardedBy("changes")
  private Candidates newCandidates() {
    return Candidates.of(consumer.without(shared.policy()::hidesParameter), urls);
  }

  /** Decides where a call may go. Whatever a rule does, this returns and does not throw. */
  public Decision<P> route(Call call) {
    return current.route(call);
  }

  /**
   * The rules and providers as they are now, for a client whose calls outlive a change of
   * providers.
   */
  public Snapshot<P> snapshot() {
    return current;
  }

  /**
   * One set of rules over one list of providers. Later changes to the router do not reach it,
   * except that a rule stops when it or its approval ends.
   *
   * @param <P> the caller's type of provider
   */
  public static final class Snapshot<P> {
    private final Chains<P> chains;
    private final Providers<P> providers;

    private Snapshot(Chains<P> chains, Providers<P> providers) {
      this.chains = chains;
      this.providers = providers;
    }

    /**
     * Whether calls have to be routed. If not, there are no rules and none is captured, so a client
     * may give each call every provider.
     */
    public boolean needsCalls() {
      return chains.needsCalls();
    }

    /** As {@link Router#route(Call)}. */
    public Decision<P> route(Call call) {
      return chains.stillValid().route(providers, call, null);
    }

    /**
     * Routes a call for a client whose own filters have already narrowed the providers.
     *
     * @param among positions in the list of providers; not kept or changed
     */
    public Decision<P> route(Call call, BitSet among) {
      return chains.stillValid().route(providers, call, among);
    }

    /**
     * Routes a call without blocking, for an event loop. If the cache has the answer, the result is
     * complete when this returns.
     *
     * @param among as for {@link #route(Call, BitSet)}, or null for all providers. Neither it nor
     *     the call may change until the result is complete.
     * @param misses runs the rules otherwise, and may block
     */
    public CompletableFuture<Decision<P>> routeAsync(
        Call call, @Nullable BitSet among, Executor misses) {
      return chains.stillValid().routeAsync(providers, call, among, misses);
    }
  }

  /**
   * Puts new chains in force, and returns them. Rules keep their caches unless the providers are
   * new.
   */
  @GuardedBy("changes")
  private Chains<P> replaceChains(Providers<P> providers) {
    Chains<P> before = current.chains;
    Chains<P> next = newChains();
    next.live().inheritFrom(before.live());
    current = new Snapshot<>(next, providers);
    before.all().forEach(shared.memory()::close);
    return current.chains;
  }

  /**
   * Has the {@code runtime=false} rules of new chains run ahead of calls, if there are new ones.
   */
  private void runAhead(@Nullable Chains<P> next) {
    if (next == null) {
      return;
    }
    try {
      shared
          .runAhead()
          .execute(
              () -> next.stillValid().live().runAhead(() -> current.chains == next && !closed));
    } catch (RuntimeException e) {
      LoggerFactory.getLogger(Router.class)
          .debug("No rule runs ahead, so calls run them themselves", e);
    }
  }

  private void checkOpen() {
    if (closed) {
      throw new IllegalStateException("the router is closed");
    }
  }

  /**
   * Lets the compiled rules and the stored decisions go. A call that is under way, or comes late,
   * is still routed by the rules.
   */
  @Override
  public void close() {
    feed.close();
    loading.lock();
    try {
      changes.lock();
      try {
        closed = true;
        current.chains.all().forEach(shared.memory()::free);
      } finally {
        changes.unlock();
      }
      routers.remove(this);
      rules.close();
    } finally {
      loading.unlock();
    }
  }
}
