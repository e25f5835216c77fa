package io.routebox.spring;

import io.routebox.dubbo.RouteboxStatus;
import java.util.Map;
import org.apache.dubbo.rpc.model.ApplicationModel;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.actuate.endpoint.annotation.Endpoint;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;

/** The Actuator endpoint {@code routebox}, which only reads. */
@Endpoint(id = "routebox")
public final class RouteboxEndpoint {
  private final ObjectProvider<ApplicationModel> applications;

  RouteboxEndpoint(ObjectProvider<ApplicationModel> applications) {
    this.applications = applications;
  }

  /** The status of each service and source. */
  @ReadOperation
  public Map<String, Object> status() {
    return RouteboxStatus.ofAll(applications.stream().toList()).toMap();
  }
}
