package io.routebox.spring;

import io.micrometer.core.instrument.MeterRegistry;
import io.routebox.micrometer.RouteboxMeters;
import org.apache.dubbo.rpc.model.ApplicationModel;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.actuate.autoconfigure.endpoint.condition.ConditionalOnAvailableEndpoint;
import org.springframework.boot.actuate.autoconfigure.metrics.CompositeMeterRegistryAutoConfiguration;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;

/**
 * The meters and the endpoint. Dubbo finds the adapter by itself, and the adapter finds the meters
 * among the beans.
 */
@AutoConfiguration(after = CompositeMeterRegistryAutoConfiguration.class)
@ConditionalOnClass(ApplicationModel.class)
public final class RouteboxAutoConfiguration {
  @Bean
  @ConditionalOnBean(MeterRegistry.class)
  @ConditionalOnMissingBean
  RouteboxMeters routeboxMeters(MeterRegistry registry) {
    return new RouteboxMeters(registry);
  }

  @Bean
  @ConditionalOnAvailableEndpoint
  @ConditionalOnMissingBean
  RouteboxEndpoint routeboxEndpoint(ObjectProvider<ApplicationModel> applications) {
    return new RouteboxEndpoint(applications);
  }
}
