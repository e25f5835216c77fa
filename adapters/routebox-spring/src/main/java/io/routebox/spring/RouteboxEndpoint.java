package io.routebox.spring;

import io.routebox.spring.internal.StatusSource;
import java.util.Map;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.actuate.endpoint.annotation.Endpoint;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;

/** The Actuator endpoint {@code routebox}, which only reads. */
@Endpoint(id = "routebox")
public final class RouteboxEndpoint {
  private final ObjectProvider<StatusSource> adapters;

  RouteboxEndpoint(ObjectProvider<StatusSource> adapters) {
    this.adapters = adapters;
  }

  /** The status of each service and source. */
  @ReadOperation
  public Map<String, Object> status() {
    return StatusSource.ofAll(adapters).toMap();
  }
}
