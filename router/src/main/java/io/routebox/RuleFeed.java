package io.routebox;

import static java.util.Objects.requireNonNullElse;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.routebox.document.Text;
import io.routebox.engine.Provider;
import io.routebox.engine.ServiceUrl;
import io.routebox.rule.Rule;
import io.routebox.rule.Scope;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Merges what one router's sources deliver, and loads it in the background. Changes that come while
 * rules compile are loaded together in the next round. Thread-safe.
 */
final class RuleFeed {
  private static final Logger LOG = LoggerFactory.getLogger(RuleFeed.class);

  private final String service;
  private final Executor threads;
  private final Consumer<List<Rule>> loader;

  @GuardedBy("this")
  private final Map<Followed, List<Rule>> bySource = new LinkedHashMap<>();

  /** Tests a selector against the latest providers. Until there are any, only names can tell. */
  @GuardedBy("this")
  private Predicate<Scope.Selector> selects;

  /** The round that has to come, if anything has changed since the last one began. */
  @GuardedBy("this")
  private @Nullable CompletableFuture<Void> due;

  @GuardedBy("this")
  private CompletableFuture<Void> latest = CompletableFuture.completedFuture(null);

  @GuardedBy("this")
  private boolean running;

  @GuardedBy("this")
  private boolean closed;

  /** Used by the one thread that runs the rounds. Null if the last load broke off. */
  private @Nullable List<Rule> loaded = List.of();

  private volatile Map<Rule, Rule> latestRules = Map.of();

  RuleFeed(String service, Executor threads, Consumer<List<Rule>> loader) {
    this.service = service;
    this.threads = threads;
    this.loader = loader;
    this.selects = selector -> selector.mayInclude(service);
  }

  private final class Followed implements RuleSource.Subscription {
    private final RuleSource source;
    private volatile RuleSource.@Nullable Subscription own;

    Followed(RuleSource source) {
      this.source = source;
    }

    @Override
    public void close() {
      deliver(this, List.of());
      synchronized (RuleFeed.this) {
        bySource.remove(this);
      }
      unsubscribe();
    }

    void unsubscribe() {
      RuleSource.Subscription subscription = own;
      if (subscription != null) {
        subscription.close();
      }
    }
  }

  RuleSource.Subscription follow(RuleSource source) {
    Followed followed = new Followed(source);
    synchronized (this) {
      bySource.put(followed, List.of());
    }
    followed.own = source.subscribe(rules -> deliver(followed, List.copyOf(rules)));
    if (isClosed()) {
      followed.unsubscribe();
    }
    return followed;
  }

  private synchronized void deliver(Followed source, List<Rule> rules) {
    List<Rule> before = bySource.replace(source, rules);
    if (before != null && !(before.isEmpty() && rules.isEmpty())) {
      changed();
    }
  }

  /** While a service has no providers, its rules stay as they are. */
  synchronized void setProviders(ServiceUrl consumer, List<Provider> providers) {
    if (!providers.isEmpty()) {
      selects = selector -> selector.excludes(consumer, providers).isEmpty();
      if (bySource.values().stream()
          .flatMap(List::stream)
          .anyMatch(rule -> rule.scope() instanceof Scope.Selector)) {
        changed();
      }
    }
  }

  synchronized List<RuleSource> sources() {
    return bySource.keySet().stream().map(followed -> followed.source).toList();
  }

  /**
   * A rule as it was last delivered. One that has not changed is not loaded again, though its
   * revision is new.
   */
  Rule latestOf(Rule rule) {
    return latestRules.getOrDefault(rule, rule);
  }

  synchronized CompletableFuture<Void> whenLoaded() {
    return latest.copy();
  }

  @GuardedBy("this")
  private void changed() {
    if (due == null) {
      due = new CompletableFuture<>();
      latest = due;
    }
    if (!running) {
      try {
        threads.execute(this::run);
        running = true;
      } catch (RejectedExecutionException e) {
        // Routebox is closed, so nothing will be loaded.
        latest.complete(null);
      }
    }
  }

  private void run() {
    while (true) {
      CompletableFuture<Void> round;
      List<List<Rule>> delivered;
      Predicate<Scope.Selector> selected;
      synchronized (this) {
        round = due;
        due = null;
        if (round == null) {
          running = false;
          return;
        }
        delivered = List.copyOf(bySource.values());
        selected = selects;
      }
      try {
        loadRound(delivered, selected, round);
      } catch (RuntimeException | Error e) {
        loaded = null;
        if (!isClosed()) {
          LOG.error(
              "The rules for {} could not be loaded; the last ones stay in force",
              Text.printable(service),
              e);
        }
      } finally {
        round.complete(null);
      }
    }
  }

  /** New shadows compile last, so that neither calls nor live rules wait for them. */
  private void loadRound(
      List<List<Rule>> delivered,
      Predicate<Scope.Selector> selected,
      CompletableFuture<Void> round) {
    List<Rule> all =
        delivered.stream()
            .flatMap(List::stream)
            .filter(
                rule ->
                    !(rule.scope() instanceof Scope.Selector selector) || selected.test(selector))
            .sorted(Rule.RUN_ORDER)
            .toList();
    Set<Rule> known = Set.copyOf(requireNonNullElse(loaded, List.of()));
    load(all.stream().filter(rule -> !rule.shadow() || known.contains(rule)).toList());
    latestRules =
        all.stream()
            .collect(Collectors.toMap(rule -> rule, rule -> rule, (first, second) -> first));
    round.complete(null);
    if (!isDue()) {
      load(all);
    }
  }

  private void load(List<Rule> rules) {
    if (!rules.equals(loaded) && !isClosed()) {
      loader.accept(rules);
      loaded = rules;
    }
  }

  private synchronized boolean isDue() {
    return due != null;
  }

  private synchronized boolean isClosed() {
    return closed;
  }

  void close() {
    List<Followed> sources;
    CompletableFuture<Void> awaited;
    synchronized (this) {
      closed = true;
      sources = List.copyOf(bySource.keySet());
      bySource.clear();
      awaited = latest;
    }
    sources.forEach(Followed::unsubscribe);
    awaited.complete(null);
  }
}
