package io.routebox;

import static java.util.Objects.requireNonNullElse;

import io.routebox.engine.Candidates;
import io.routebox.engine.Provider;
import io.routebox.engine.ServiceUrl;
import io.routebox.internal.decide.ChainedRule;
import io.routebox.internal.decide.RuleEffect;
import io.routebox.internal.decide.SharedParts;
import io.routebox.internal.load.Approved;
import io.routebox.internal.load.RuleLoader;
import io.routebox.internal.load.RuleSet;
import io.routebox.internal.watch.Shadow;
import io.routebox.internal.watch.ShadowRunner;
import io.routebox.internal.watch.Tally;
import io.routebox.rule.Rule;
import io.routebox.rule.Scope;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Routes one consumer's calls to one service. Thread-safe: rules and providers can be replaced
 * while calls flow, and each call sees one set of rules and one list of providers throughout.
 *
 * <p>A router starts with neither. Close it to let its compiled rules go.
 *
 * @param <P> the caller's type of provider
 */
public final class Router<P> implements AutoCloseable {
  private static final RuleEffect NO_EFFECT =
      RuleEffect.skipped("the rule is a shadow, and has no effect");

  private final SharedParts shared;
  private final RuleLoader loader;
  private final Routers routers;
  private final ShadowRunner shadowRunner;
  private final Tally tally;
  private final List<Runnable> reloadListeners = new CopyOnWriteArrayList<>();
  private final AtomicBoolean reloading = new AtomicBoolean();

  private final Function<? super P, ServiceUrl> urlOf;
  private final Predicate<? super P> isAvailable;
  private final RuleSet rules;
  private final List<DecisionListener> listeners;

  /** Held while rules compile. Only other changes of rules wait for it. */
  private final ReentrantLock loading = new ReentrantLock();

  private List<Rule> given = List.of();

  /** The approvals that the rules were loaded under, if any is a script. */
  private volatile @Nullable Approved loadedUnder;

  /** Held for the moment that it takes to put a new chain in place. It guards the fields below. */
  private final ReentrantLock changes = new ReentrantLock();

  private ServiceUrl consumer;
  private List<ChainedRule> steps = List.of();
  private List<Shadow> shadows = List.of();
  private Set<Rule> standingIn = Set.of();
  private Tally.Sheet sheet;
  private List<P> providers = List.of();
  private Candidates candidates;
  private volatile boolean closed;
  private volatile Chains<P> chains;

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
    this.tally = new Tally(shared.audit(), consumer.service());
    this.sheet = tally.open(List.of());
    this.consumer = consumer;
    this.urlOf = urlOf;
    this.isAvailable = isAvailable;
    this.rules = new RuleSet(shared, loader, consumer);
    this.candidates = candidatesOf(List.of());
    this.chains = newChains();
  }

  private Chains<P> newChains() {
    return new Chains<>(
        shared,
        shadowRunner,
        steps,
        shadows,
        consumer,
        providers,
        candidates,
        isAvailable,
        new DecisionReports<>(listeners, shared.audit(), tally, sheet));
  }

  /**
   * Replaces the rules. They are compiled on the caller's thread, while calls go on under the old
   * ones and providers can change. A bad rule throws nothing: it is refused, and reported here, in
   * the log and in each decision.
   *
   * @return the reviews of those rules that are enabled and for this service
   * @throws IllegalStateException if the router is closed
   */
  public List<Review> setRules(Collection<Rule> rules) {
    loading.lock();
    try {
      checkOpen();
      given = List.copyOf(rules);
      Approved approved = loader.approved();
      List<Review> reviews = this.rules.replace(given, approved);
      change(this::takeSteps);
      // A refused document may have a script standing in for it.
      loadedUnder =
          this.rules.steps().stream().anyMatch(step -> step.rule().isScript()) ? approved : null;
      if (loadedUnder != null) {
        routers.watchApprovals();
      }
      return reviews;
    } finally {
      loading.unlock();
    }
  }

  private void takeSteps() {
    Predicate<ChainedRule> isShadow =
        step -> step.rule().shadow() && (step.fixed() == null || step.fixed().error() != null);
    Map<Rule, Shadow.Counts> counts = new HashMap<>();
    shadows.forEach(shadow -> counts.put(shadow.step().rule(), shadow.counts()));
    steps =
        rules.steps().stream()
            .map(
                step ->
                    isShadow.test(step)
                        ? ChainedRule.fixed(step.rule(), step.warnings(), NO_EFFECT)
                        : step)
            .toList();
    shadows =
        rules.steps().stream()
            .filter(isShadow)
            .map(
                step ->
                    new Shadow(step, steps, counts.getOrDefault(step.rule(), new Shadow.Counts())))
            .toList();
    standingIn = rules.standingIn();
    sheet = tally.open(steps.stream().map(ChainedRule::rule).toList());
  }

  /**
   * Whether the rules were loaded under other approvals than these. If so, the caller has to {@link
   * #reload}.
   */
  boolean isBehind(Approved now) {
    Approved then = loadedUnder;
    return then != null && !then.equals(now) && reloading.compareAndSet(false, true);
  }

  void reload() {
    loading.lock();
    try {
      if (closed) {
        return;
      }
      setRules(given);
    } finally {
      loading.unlock();
      reloading.set(false);
    }
    reloadListeners.forEach(Runnable::run);
  }

  /**
   * Adds a listener for when the router has changed by itself, because an approval was granted,
   * revoked or has expired. A client that routes by a {@link #snapshot} has to take a new one then.
   */
  public void onReload(Runnable listener) {
    reloadListeners.add(listener);
  }

  /**
   * What each shadow would make of a call, if it were in force. Unlike {@link #route}, this waits
   * for them, and counts nothing.
   */
  public Map<Rule, Decision<P>> preview(Call call) {
    return chains.preview(call);
  }

  /** What the router holds now, and what its rules have done. */
  public RouterStatus status() {
    changes.lock();
    try {
      Scope.Service scope = scopeOf(consumer);
      return chains.status(
          new Scope.Service(Scope.Service.ANY_HOST, scope.name(), scope.group(), scope.version())
              .toString(),
          tally,
          standingIn);
    } finally {
      changes.unlock();
    }
  }

  /**
   * Replaces the providers. Their URLs are read once, now.
   *
   * @throws IllegalArgumentException if a URL is malformed; the old list then stays in force
   * @throws IllegalStateException if the router is closed
   */
  public void setProviders(List<? extends P> providers) {
    List<P> copy = List.copyOf(providers);
    Map<String, Boolean> hidden = new HashMap<>();
    Predicate<String> hides = name -> hidden.computeIfAbsent(name, shared.policy()::hidesParameter);
    List<ServiceUrl> urls =
        copy.stream().map(provider -> urlOf.apply(provider).without(hides)).toList();
    change(
        () -> {
          this.providers = copy;
          candidates = candidatesOf(urls);
        });
  }

  /**
   * Replaces the consumer's parameters, as rules see them.
   *
   * @throws IllegalArgumentException if the URL has another host, service, group or version, for
   *     which other rules apply
   * @throws IllegalStateException if the router is closed
   */
  public void setConsumer(ServiceUrl consumer) {
    change(
        () -> {
          if (!scopeOf(consumer).equals(scopeOf(this.consumer))) {
            throw new IllegalArgumentException(
                "the router is for "
                    + scopeOf(this.consumer)
                    + ", so "
                    + scopeOf(consumer)
                    + " needs one of its own");
          }
          this.consumer = consumer;
          candidates = candidatesOf(candidates.all().stream().map(Provider::url).toList());
        });
  }

  private static Scope.Service scopeOf(ServiceUrl consumer) {
    return new Scope.Service(
        consumer.host(),
        consumer.service(),
        requireNonNullElse(consumer.parameter("group"), ""),
        requireNonNullElse(consumer.parameter("version"), ""));
  }

  private Candidates candidatesOf(List<ServiceUrl> urls) {
    return Candidates.of(consumer.without(shared.policy()::hidesParameter), urls);
  }

  /** Decides where a call may go. Whatever a rule does, this returns and does not throw. */
  public Decision<P> route(Call call) {
    return chains.route(call, null);
  }

  /**
   * The rules and providers as they are now, for a client whose calls outlive a change of
   * providers.
   */
  public Snapshot<P> snapshot() {
    return new Snapshot<>(chains);
  }

  /**
   * One set of rules over one list of providers. Later changes to the router do not reach it.
   *
   * @param <P> the caller's type of provider
   */
  public static final class Snapshot<P> {
    private final Chains<P> chains;

    private Snapshot(Chains<P> chains) {
      this.chains = chains;
    }

    /** As {@link Router#route(Call)}. */
    public Decision<P> route(Call call) {
      return chains.route(call, null);
    }

    /**
     * Routes a call for a client whose own filters have already narrowed the providers.
     *
     * @param among positions in the list of providers; not kept or changed
     */
    public Decision<P> route(Call call, BitSet among) {
      return chains.route(call, among);
    }
  }

  private void change(Runnable change) {
    Chains<P> next;
    changes.lock();
    try {
      checkOpen();
      change.run();
      next = newChains();
      next.all().forEach(shared.memory()::open);
      chains.all().forEach(shared.memory()::close);
      chains = next;
    } finally {
      changes.unlock();
    }
    shared.runAhead().execute(() -> next.live().runAhead(() -> chains == next));
  }

  private void checkOpen() {
    if (closed) {
      throw new IllegalStateException("the router is closed");
    }
  }

  /**
   * Lets the compiled rules go. A call that is under way, or comes late, is still routed by them.
   */
  @Override
  public void close() {
    loading.lock();
    try {
      closed = true;
      routers.remove(this);
      rules.close();
    } finally {
      loading.unlock();
    }
  }
}
