package io.routebox.spring.cloud;

import io.routebox.LocalSettings;
import io.routebox.internal.adapter.Setup;
import io.routebox.internal.adapter.SpringProperties;
import java.util.Collection;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.cloud.loadbalancer.annotation.LoadBalancerClients;
import org.springframework.cloud.loadbalancer.core.ServiceInstanceListSupplier;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.env.Environment;

/**
 * Routes the calls of every Spring Cloud LoadBalancer in the application, and carries the headers
 * of {@code routebox.propagate} on.
 */
@AutoConfiguration
@ConditionalOnClass(ServiceInstanceListSupplier.class)
@LoadBalancerClients(defaultConfiguration = RouteboxLoadBalancerAutoConfiguration.EachService.class)
@Import({
  Propagation.Servlets.class,
  Propagation.Reactive.class,
  Propagation.BlockingClients.class,
  Propagation.Feign.class
})
public final class RouteboxLoadBalancerAutoConfiguration {
  /** For the context that each service's load balancer has. */
  static final class EachService {
    @Bean
    static SupplierWrapper routeboxServiceSupplierWrapper(ObjectProvider<RoutedServices> services) {
      return new SupplierWrapper(services);
    }
  }

  /** A supplier may also be a bean of the application itself. */
  @Bean
  static SupplierWrapper routeboxSupplierWrapper(ObjectProvider<RoutedServices> services) {
    return new SupplierWrapper(services);
  }

  /** Made at the start, so that a policy that cannot be read stops that. */
  @Bean
  @Lazy(false)
  RoutedServices routeboxServices(Environment environment, ListableBeanFactory beans) {
    return new RoutedServices(
        settingsIn(environment),
        environment,
        new Setup.Components() {
          @Override
          public <T> Collection<T> ofType(Class<T> type) {
            return beans.getBeansOfType(type, false, false).values();
          }
        });
  }

  static LocalSettings settingsIn(Environment environment) {
    return new LocalSettings(key -> SpringProperties.get(environment, key));
  }
}
