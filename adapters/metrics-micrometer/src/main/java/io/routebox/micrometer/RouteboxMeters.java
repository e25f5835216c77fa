package io.routebox.micrometer;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.routebox.AuditEvent;
import io.routebox.AuditListener;
import io.routebox.ConsumerStatus;
import io.routebox.Decision;
import io.routebox.DecisionListener;
import io.routebox.StatusListener;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Records decisions and audit events, and has the {@link RuleMeters}. Give it to {@code
 * Routebox.Builder}'s {@code onDecision} and {@code onAudit}, or, in a Dubbo consumer under Spring,
 * declare it as a bean.
 *
 * <p>No tag holds a rule's text, or anything of a call. In the meters for decisions and events,
 * services beyond the first 200 share the tag {@code other}.
 */
public final class RouteboxMeters implements DecisionListener, AuditListener, StatusListener {
  private static final int MAX_SERVICES = 200;

  private record Meters(String service, Timer hits, Timer misses) {}

  private final MeterRegistry registry;
  private final Map<String, Meters> services = new ConcurrentHashMap<>();
  private final RuleMeters rules;
  private volatile @Nullable Meters other;

  /** Meters in a registry. */
  public RouteboxMeters(MeterRegistry registry) {
    this.registry = registry;
    this.rules = new RuleMeters(registry);
  }

  @Override
  public void onChange(Supplier<ConsumerStatus> status) {
    rules.onChange(status);
  }

  @Override
  public void onClose(Supplier<ConsumerStatus> status) {
    rules.onClose(status);
  }

  @Override
  public void onDecision(String service, Decision<?> decision, boolean cached, long nanos) {
    Meters meters = metersOf(service);
    (cached ? meters.hits() : meters.misses()).record(nanos, TimeUnit.NANOSECONDS);
    if (decision.selected().isEmpty()) {
      registry.counter("routebox.empty", "service", meters.service()).increment();
    }
    if (decision.hasErrors()) {
      decision
          .rules()
          .forEach(
              rule ->
                  rule.error()
                      .ifPresent(
                          error ->
                              registry
                                  .counter(
                                      "routebox.errors",
                                      "service",
                                      meters.service(),
                                      "kind",
                                      error.kind().toString())
                                  .increment()));
    }
  }

  @Override
  public void onEvent(AuditEvent event) {
    registry
        .counter(
            "routebox.events",
            "service",
            metersOf(event.service()).service(),
            "type",
            event.type().toString())
        .increment();
  }

  private Meters metersOf(String service) {
    Meters known = services.getOrDefault(service, other);
    return known != null ? known : add(service);
  }

  private synchronized Meters add(String service) {
    if (services.size() < MAX_SERVICES) {
      return services.computeIfAbsent(service, this::register);
    }
    Meters shared = register("other");
    other = shared;
    return services.getOrDefault(service, shared);
  }

  private Meters register(String service) {
    return new Meters(service, timer(service, "hit"), timer(service, "miss"));
  }

  private Timer timer(String service, String cache) {
    return Timer.builder("routebox.decisions")
        .description("The time to route one call")
        .tags("service", service, "cache", cache)
        .register(registry);
  }
}
