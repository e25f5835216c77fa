package io.routebox.cli.internal.cases;

import static java.util.Objects.requireNonNull;

import io.routebox.Decision;
import io.routebox.Routebox;
import io.routebox.Router;
import io.routebox.engine.ServiceUrl;
import io.routebox.rule.Rule;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

/**
 * Runs cases in order. Cases with the same rules and providers share a router, and so its cache.
 */
public final class CaseRunner {
  private static final int MAX_ROUTERS = 16;

  private final Routebox routebox;
  private final Map<Case.Setup, Router<ServiceUrl>> routers =
      new LinkedHashMap<>(MAX_ROUTERS, 0.75f, /* accessOrder= */ true);
  private volatile Set<String> unavailable = Set.of();

  public CaseRunner(Routebox routebox) {
    this.routebox = routebox;
  }

  public CaseResult run(Case tested) {
    long start = System.nanoTime();
    unavailable = tested.unavailable();
    Router<ServiceUrl> router = routers.computeIfAbsent(tested.setup(), this::router);
    Decision<ServiceUrl> decision = router.route(tested.call());
    Map<Rule, Decision<ServiceUrl>> shadows = router.preview(tested.call());
    if (routers.size() > MAX_ROUTERS) {
      requireNonNull(routers.remove(routers.keySet().iterator().next())).close();
    }
    return CaseResult.judge(tested, decision, shadows, Duration.ofNanos(System.nanoTime() - start));
  }

  private Router<ServiceUrl> router(Case.Setup setup) {
    Router<ServiceUrl> router =
        routebox.router(setup.consumer(), url -> url, url -> !unavailable.contains(url.address()));
    router.setProviders(setup.providers());
    router.setRules(setup.rules());
    return router;
  }
}
