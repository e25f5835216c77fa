package io.routebox;

import static java.util.Objects.requireNonNullElse;

import io.routebox.engine.Candidates;
import io.routebox.engine.Provider;
import io.routebox.engine.ServiceUrl;
import io.routebox.internal.decide.Chain;
import io.routebox.internal.decide.ChainedRule;
import io.routebox.internal.decide.SharedParts;
import io.routebox.internal.load.RuleLoader;
import io.routebox.internal.load.RuleSet;
import io.routebox.rule.Rule;
import io.routebox.rule.Scope;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import java.util.function.Predicate;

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

  private final Function<? super P, ServiceUrl> urlOf;
  private final Predicate<? super P> isAvailable;
  private final RuleSet rules;
  private final DecisionReports<P> decisions;

  /** Held while rules compile. Only other changes of rules wait for it. */
  private final ReentrantLock loading = new ReentrantLock();

  /** Held for the moment that it takes to put a new chain in place. It guards the fields below. */
  private final ReentrantLock changes = new ReentrantLock();

  private ServiceUrl consumer;
  private List<ChainedRule> steps = List.of();
  private List<P> providers = List.of();
  private Candidates candidates;
  private volatile boolean closed;
  private volatile Chain<P, Decision<P>> chain;

  Router(
      SharedParts shared,
      RuleLoader loader,
      List<DecisionListener> listeners,
      ServiceUrl consumer,
      Function<? super P, ServiceUrl> urlOf,
      Predicate<? super P> isAvailable) {
    this.shared = shared;
    this.decisions = new DecisionReports<>(listeners, shared.audit());
    this.consumer = consumer;
    this.urlOf = urlOf;
    this.isAvailable = isAvailable;
    this.rules = new RuleSet(shared, loader, consumer);
    this.candidates = candidatesOf(List.of());
    this.chain = new Chain<>(shared, List.of(), providers, candidates, isAvailable, decisions);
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
      List<Review> reviews = this.rules.replace(List.copyOf(rules));
      change(() -> steps = this.rules.steps());
      return reviews;
    } finally {
      loading.unlock();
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

  private static Scope scopeOf(ServiceUrl consumer) {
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
    return chain.route(call);
  }

  /**
   * The rules and providers as they are now, for a client whose calls outlive a change of
   * providers.
   */
  public Snapshot<P> snapshot() {
    return new Snapshot<>(chain);
  }

  /**
   * One set of rules over one list of providers. Later changes to the router do not reach it.
   *
   * @param <P> the caller's type of provider
   */
  public static final class Snapshot<P> {
    private final Chain<P, Decision<P>> chain;

    private Snapshot(Chain<P, Decision<P>> chain) {
      this.chain = chain;
    }

    /** As {@link Router#route(Call)}. */
    public Decision<P> route(Call call) {
      return chain.route(call);
    }

    /**
     * Routes a call for a client whose own filters have already narrowed the providers.
     *
     * @param among positions in the list of providers; not kept or changed
     */
    public Decision<P> route(Call call, BitSet among) {
      return chain.route(call, among);
    }
  }

  private void change(Runnable change) {
    Chain<P, Decision<P>> next;
    changes.lock();
    try {
      checkOpen();
      change.run();
      next =
          new Chain<>(
              shared,
              RuleSet.stepsOver(steps, consumer, candidates),
              providers,
              candidates,
              isAvailable,
              decisions);
      shared.memory().open(next);
      shared.memory().close(chain);
      chain = next;
    } finally {
      changes.unlock();
    }
    shared.runAhead().execute(() -> next.runAhead(() -> chain == next));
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
      rules.close();
    } finally {
      loading.unlock();
    }
  }
}
