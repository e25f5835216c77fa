package io.routebox.integration;

import io.routebox.Call;
import io.routebox.Decision;
import io.routebox.Review;
import io.routebox.Routebox;
import io.routebox.Router;
import io.routebox.engine.CacheKey;
import io.routebox.engine.RuleError;
import io.routebox.engine.ServiceUrl;
import io.routebox.policy.Policy;
import io.routebox.rule.Rule;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One script on two routers over ten providers, of which one stores its decisions and the other
 * runs each.
 */
final class RouterPair implements AutoCloseable {
  private final String language;
  private final Routebox storing;
  private final Routebox running;
  private final Router<Integer> stored;
  private final Router<Integer> run;
  private final AtomicLong calls = new AtomicLong();
  private final AtomicLong hits = new AtomicLong();
  final Set<Integer> unavailable = ConcurrentHashMap.newKeySet();

  RouterPair(String language, String policy) {
    this.language = language;
    Policy parsed = Policy.parse("test", "version: 1\n" + policy);
    storing =
        Routebox.builder()
            .policy(parsed)
            .onDecision(
                (service, decision, cached, nanos) -> {
                  calls.incrementAndGet();
                  hits.addAndGet(cached ? 1 : 0);
                })
            .build();
    running =
        Routebox.builder()
            .policy(parsed)
            .isolation(Policy.Isolation.EMBEDDED)
            .cacheBytes(0)
            .build();
    stored = routerOf(storing);
    run = routerOf(running);
    setProviders(10);
  }

  private Router<Integer> routerOf(Routebox routebox) {
    return routebox.router(
        ServiceUrl.parse("consumer://10.0.0.99/com.foo.BarService?percent=5"),
        number ->
            ServiceUrl.parse(
                "dubbo://10.0."
                    + number / 250
                    + "."
                    + number % 250
                    + ":20880/com.foo.BarService?shard="
                    + number % 4
                    + "&lane="
                    + (number < 2 ? "canary" : "stable")),
        number -> !unavailable.contains(number));
  }

  void setProviders(int count) {
    Stream.of(stored, run)
        .forEach(router -> router.setProviders(IntStream.range(0, count).boxed().toList()));
  }

  Review load(String script) {
    List<Rule> rules = List.of(Rule.script(language, script).withRuntime(true).withForce(true));
    run.setRules(rules);
    return stored.setRules(rules).get(0);
  }

  List<CacheKey> keysOf(String script) {
    return storing.cacheKeys(Rule.script(language, script));
  }

  Decision<Integer> stored(Call call) {
    return stored.route(call);
  }

  Decision<Integer> run(Call call) {
    return run.route(call);
  }

  String errorOf(Call call) {
    return run(call).rules().get(0).error().map(RuleError::message).orElse("");
  }

  /** How the two routers disagree on a call, errors included. */
  Optional<String> difference(Call call) {
    String one = describe(stored(call));
    String other = describe(run(call));
    return one.equals(other)
        ? Optional.empty()
        : Optional.of("stored " + one + ", but a run gives " + other);
  }

  private static String describe(Decision<Integer> decision) {
    // Which calls a quarantine has seen depends on the cache.
    return decision.selected()
        + " "
        + decision
            .rules()
            .get(0)
            .error()
            .map(error -> error.kind() == RuleError.Kind.LIMIT ? "limit" : error.toString())
            .orElse("");
  }

  /** The share of calls that ran no script, since this was last asked. */
  double hitRate() {
    return (double) hits.getAndSet(0) / (double) calls.getAndSet(0);
  }

  @Override
  public void close() {
    storing.close();
    running.close();
  }
}
