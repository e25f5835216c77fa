package io.routebox.cases.internal;

import static java.util.Objects.requireNonNull;

import io.routebox.Call;
import io.routebox.Decision;
import io.routebox.Routebox;
import io.routebox.engine.ServiceUrl;
import io.routebox.rule.Rule;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Runs cases in order. Cases with the same rules and providers share a router, and so its cache.
 */
public final class CaseRunner {
  private static final int MAX_ROUTERS = 16;

  private final Routebox routebox;
  private final Map<Case.Setup, Simulation> routers =
      new LinkedHashMap<>(MAX_ROUTERS, 0.75f, /* accessOrder= */ true);

  public CaseRunner(Routebox routebox) {
    this.routebox = routebox;
  }

  public CaseResult run(Case tested) {
    long start = System.nanoTime();
    Simulation consumer =
        routers.computeIfAbsent(
            tested.setup(),
            setup -> new Simulation(routebox, setup.consumer(), setup.providers(), setup.rules()));
    consumer.setHealth(tested.unavailable(), tested.down());
    ShareCheck share = tested.expectShare();
    Call call = share == null ? tested.call() : ShareCheck.callFor(tested.call(), share.firstId());
    Decision<ServiceUrl> decision = consumer.route(call);
    List<String> problems = List.of();
    if (share != null) {
      double sum = 0;
      for (long id = share.firstId(); id <= share.lastId(); id++) {
        Decision<ServiceUrl> next = consumer.route(ShareCheck.callFor(tested.call(), id));
        sum += share.partOf(next.selected());
        // The case is judged by its first call that has an error, or that misses 'expect'.
        boolean misses =
            next.hasErrors()
                || (tested.expect() != null
                    && !tested.expect().equals(Explanation.addresses(next.selected())));
        decision = misses && !decision.hasErrors() ? next : decision;
      }
      problems = share.problemsOf(sum);
    }
    Map<Rule, Decision<ServiceUrl>> shadows = consumer.preview(call);
    if (routers.size() > MAX_ROUTERS) {
      requireNonNull(routers.remove(routers.keySet().iterator().next())).close();
    }
    return CaseResult.judge(
        tested, decision, shadows, problems, Duration.ofNanos(System.nanoTime() - start));
  }
}
