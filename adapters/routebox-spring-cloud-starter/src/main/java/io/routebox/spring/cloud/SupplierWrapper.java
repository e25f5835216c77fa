package io.routebox.spring.cloud;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.cloud.loadbalancer.core.ServiceInstanceListSupplier;

/**
 * Puts a {@link RoutingSupplier} after the suppliers that are beans of one Spring context: after
 * discovery, caching and health checks, and before a retry avoids an instance.
 */
final class SupplierWrapper implements BeanPostProcessor, DisposableBean {
  private final ObjectProvider<RoutedServices> services;
  private final List<RoutingSupplier> made = new CopyOnWriteArrayList<>();

  SupplierWrapper(ObjectProvider<RoutedServices> services) {
    this.services = services;
  }

  @Override
  public Object postProcessAfterInitialization(Object bean, String name) {
    if (!(bean instanceof ServiceInstanceListSupplier supplier)
        || RoutingSupplier.chainOf(supplier).anyMatch(RoutingSupplier.class::isInstance)) {
      return bean;
    }
    RoutingSupplier routing = new RoutingSupplier(supplier, services.getObject());
    made.add(routing);
    return routing;
  }

  @Override
  public void destroy() {
    made.forEach(RoutingSupplier::destroy);
  }
}
