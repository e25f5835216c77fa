package io.routebox.spring;

import io.micrometer.core.instrument.MeterRegistry;
import io.routebox.micrometer.RouteboxMeters;
import io.routebox.micrometer.RuleMeters;
import io.routebox.spring.internal.StatusSource;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.actuate.autoconfigure.endpoint.condition.ConditionalOnAvailableEndpoint;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;

/**
 * The meters, the health indicator and the endpoint. Each adapter finds the meters among the beans.
 */
@AutoConfiguration(
    afterName = {
      "org.springframework.boot.actuate.autoconfigure.metrics.CompositeMeterRegistryAutoConfiguration",
      // Where Boot 4 has it.
      "org.springframework.boot.micrometer.metrics.autoconfigure.CompositeMeterRegistryAutoConfiguration"
    })
@Import({RouteboxHealth.BeforeBoot4.class, RouteboxHealth.Boot4.class})
public final class RouteboxAutoConfiguration {
  @Bean
  @ConditionalOnBean(MeterRegistry.class)
  @ConditionalOnMissingBean({RouteboxMeters.class, RuleMeters.class})
  @ConditionalOnProperty(name = "routebox.metrics.timer", matchIfMissing = true)
  RouteboxMeters routeboxMeters(MeterRegistry registry) {
    return new RouteboxMeters(registry);
  }

  @Bean
  @ConditionalOnBean(MeterRegistry.class)
  @ConditionalOnMissingBean({RouteboxMeters.class, RuleMeters.class})
  @ConditionalOnProperty(name = "routebox.metrics.timer", havingValue = "false")
  RuleMeters routeboxRuleMeters(MeterRegistry registry) {
    return new RuleMeters(registry);
  }

  @Bean
  @ConditionalOnAvailableEndpoint
  @ConditionalOnMissingBean
  RouteboxEndpoint routeboxEndpoint(ObjectProvider<StatusSource> adapters) {
    return new RouteboxEndpoint(adapters);
  }
}
