package io.routebox;

import io.routebox.engine.Candidates;
import io.routebox.engine.ServiceUrl;
import io.routebox.rule.Rule;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * Routes one consumer's calls to one service. Thread-safe: rules and providers can be replaced
 * while calls flow, and each call sees one set of rules and one list of providers throughout.
 *
 * <p>A router starts with neither. Close it to let its compiled rules go.
 *
 * @param <P> the caller's type of provider
 */
public final class Router<P> implements AutoCloseable {
  private final Services services;
  private final ServiceUrl consumer;
  private final Function<? super P, ServiceUrl> urlOf;
  private final Predicate<? super P> isAvailable;
  private final RuleSet rules;
  private final ReentrantLock changes = new ReentrantLock();
  private List<P> providers = List.of();
  private Candidates candidates;
  private boolean closed;
  private volatile Chain<P> chain;

  Router(
      Services services,
      Loader loader,
      ServiceUrl consumer,
      Function<? super P, ServiceUrl> urlOf,
      Predicate<? super P> isAvailable) {
    this.services = services;
    this.consumer = consumer.without(services.policy()::hidesParameter);
    this.urlOf = urlOf;
    this.isAvailable = isAvailable;
    this.rules = new RuleSet(services, loader, consumer);
    this.candidates = Candidates.of(this.consumer, List.of());
    this.chain = new Chain<>(services, List.of(), providers, candidates, isAvailable);
  }

  /**
   * Replaces the rules. They are compiled on this thread, while calls go on under the old ones. A
   * bad rule throws nothing: it is refused, and reported here, in the log and in each decision.
   *
   * @return the reviews of those rules that are enabled and for this service
   * @throws IllegalStateException if the router is closed
   */
  public List<Review> setRules(Collection<Rule> rules) {
    return change(() -> this.rules.replace(List.copyOf(rules)));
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
    Predicate<String> hides =
        name -> hidden.computeIfAbsent(name, services.policy()::hidesParameter);
    Candidates read =
        Candidates.of(
            consumer, copy.stream().map(provider -> urlOf.apply(provider).without(hides)).toList());
    change(
        () -> {
          this.providers = copy;
          this.candidates = read;
          return read;
        });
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
    private final Chain<P> chain;

    private Snapshot(Chain<P> chain) {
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

  private <T> T change(Supplier<T> change) {
    changes.lock();
    try {
      if (closed) {
        throw new IllegalStateException("the router is closed");
      }
      T result = change.get();
      Chain<P> next =
          new Chain<>(services, rules.stepsOver(candidates), providers, candidates, isAvailable);
      services.memory().open(next);
      services.memory().close(chain);
      chain = next;
      next.runAhead();
      return result;
    } finally {
      changes.unlock();
    }
  }

  /**
   * Lets the compiled rules go. A call that is under way, or comes late, is still routed by them.
   */
  @Override
  public void close() {
    changes.lock();
    try {
      closed = true;
      rules.close();
    } finally {
      changes.unlock();
    }
  }
}
