package io.routebox.cases.internal;

import io.routebox.Call;
import io.routebox.Decision;
import io.routebox.Routebox;
import io.routebox.Router;
import io.routebox.RouterStatus;
import io.routebox.engine.ServiceUrl;
import io.routebox.internal.decide.FixedCall;
import io.routebox.rule.Rule;
import java.time.Instant;
import java.util.BitSet;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One consumer with its rules and providers, which routes calls as a live one would. For one
 * thread.
 */
public final class Simulation implements AutoCloseable {
  private final Routebox routebox;
  private final ServiceUrl consumer;
  private final List<ServiceUrl> providers;
  private final List<Rule> rules;
  private final List<Instant> ends;

  /**
   * By how many of the rules' ends have passed at a call's time. The key -1 goes by the real clock.
   */
  private final Map<Long, Router<ServiceUrl>> routers = new LinkedHashMap<>();

  private final BitSet reachable = new BitSet();
  private volatile Set<String> unavailable = Set.of();

  public Simulation(
      Routebox routebox, ServiceUrl consumer, List<ServiceUrl> providers, List<Rule> rules) {
    this.routebox = routebox;
    this.consumer = consumer;
    this.providers = providers;
    this.rules = rules;
    ends = rules.stream().flatMap(rule -> rule.until().stream()).distinct().toList();
    reachable.set(0, providers.size());
  }

  /**
   * Sets the providers' health for later calls.
   *
   * @param down addresses that Dubbo has taken out of the list, as it does with those that it
   *     cannot reach
   */
  public void setHealth(Collection<String> unavailable, Collection<String> down) {
    this.unavailable =
        Stream.concat(unavailable.stream(), down.stream()).collect(Collectors.toSet());
    for (int i = 0; i < providers.size(); i++) {
      reachable.set(i, !down.contains(providers.get(i).address()));
    }
  }

  public Decision<ServiceUrl> route(Call call) {
    return routerAt(FixedCall.timeOf(call)).snapshot().route(call, reachable);
  }

  public Map<Rule, Decision<ServiceUrl>> preview(Call call) {
    return routerAt(FixedCall.timeOf(call)).preview(call, reachable);
  }

  /**
   * Where rules end between the calls' times, this counts only the calls on the first one's side of
   * that.
   */
  public RouterStatus status() {
    return routers.values().stream().findFirst().orElseGet(() -> routerAt(null)).status();
  }

  private Router<ServiceUrl> routerAt(@Nullable Instant at) {
    long key =
        at == null || ends.isEmpty() ? -1 : ends.stream().filter(end -> !at.isBefore(end)).count();
    return routers.computeIfAbsent(
        key,
        unused -> {
          Router<ServiceUrl> router =
              routebox.router(consumer, url -> url, url -> !unavailable.contains(url.address()));
          router.setProviders(providers);
          router.setRules(at == null ? rules : rules.stream().map(rule -> rule.asOf(at)).toList());
          return router;
        });
  }

  @Override
  public void close() {
    routers.values().forEach(Router::close);
  }
}
