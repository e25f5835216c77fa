package io.routebox.spring;

import io.routebox.spring.internal.StatusSource;
import java.util.List;
import java.util.Map;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/**
 * The health indicator {@code routebox}. With a source away or a rule refused, a consumer still
 * routes by its last good rules, and a restart mends neither. So the status is then one of its own,
 * which Boot shows and leaves out of the application's.
 */
final class RouteboxHealth {
  private static final String SWITCH = "management.health.routebox.enabled";
  private static final int MAX_PROBLEMS = 20;

  private record Found(String status, Map<String, Object> details) {}

  private RouteboxHealth() {}

  private static Found in(ObjectProvider<StatusSource> adapters) {
    List<String> problems = StatusSource.ofAll(adapters).problems();
    return problems.isEmpty()
        ? new Found("UP", Map.of())
        : new Found("DEGRADED", Map.of("problems", problems.stream().limit(MAX_PROBLEMS).toList()));
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(name = "org.springframework.boot.actuate.health.HealthIndicator")
  @ConditionalOnProperty(name = SWITCH, matchIfMissing = true)
  static final class BeforeBoot4 {
    @Bean
    org.springframework.boot.actuate.health.HealthIndicator routeboxHealthIndicator(
        ObjectProvider<StatusSource> adapters) {
      return () -> {
        Found found = in(adapters);
        return org.springframework.boot.actuate.health.Health.status(found.status())
            .withDetails(found.details())
            .build();
      };
    }
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(name = "org.springframework.boot.health.contributor.HealthIndicator")
  @ConditionalOnProperty(name = SWITCH, matchIfMissing = true)
  static final class Boot4 {
    @Bean
    HealthIndicator routeboxHealthIndicator(ObjectProvider<StatusSource> adapters) {
      return () -> {
        Found found = in(adapters);
        return Health.status(found.status()).withDetails(found.details()).build();
      };
    }
  }
}
