package io.routebox.micrometer;

import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.routebox.AuditEvent;
import io.routebox.Call;
import io.routebox.Routebox;
import io.routebox.Router;
import io.routebox.rule.Rule;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

final class RouteboxMetersTest {
  private final SimpleMeterRegistry registry = new SimpleMeterRegistry();
  private final RouteboxMeters meters = new RouteboxMeters(registry);

  @Test
  void countsDecisionsHitsErrorsAndEvents() {
    try (Routebox routebox = Routebox.builder().onAudit(meters).onDecision(meters).build()) {
      Router<String> router = routebox.router("consumer://10.0.0.9/Shop", url -> url);
      router.setProviders(List.of("dubbo://10.0.0.1:1/Shop"));
      router.setRules(
          List.of(Rule.condition("method = drop =>").withRuntime(true), Rule.condition("= =>")));
      Stream.of("find", "find", "find", "drop").forEach(method -> router.route(Call.of(method)));
    }
    assertThat(
            registry
                .get("routebox.decisions")
                .tags("service", "Shop", "cache", "hit")
                .timer()
                .count())
        .isEqualTo(2);
    assertThat(registry.get("routebox.decisions").tags("cache", "miss").timer().count())
        .isEqualTo(2);
    assertThat(registry.get("routebox.empty").counter().count()).isEqualTo(1);
    assertThat(registry.get("routebox.errors").tags("kind", "syntax").counter().count())
        .isEqualTo(4);
    assertThat(registry.get("routebox.events").tags("type", "refused").counter().count())
        .isEqualTo(1);
  }

  @Test
  void tagsAreBounded() {
    IntStream.range(0, 1000)
        .forEach(
            i ->
                meters.onEvent(
                    new AuditEvent(AuditEvent.Type.LOADED, "hash" + i, "service" + i, "")));
    assertThat(registry.get("routebox.events").counters()).hasSize(201);
    assertThat(registry.get("routebox.events").tag("service", "other").counter().count())
        .isEqualTo(800);
  }
}
