package io.routebox.dubbo;

import io.routebox.ConsumerStatus;
import io.routebox.RouterStatus;
import io.routebox.dubbo.internal.routing.ApplicationRouting;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;
import org.apache.dubbo.rpc.model.ApplicationModel;

/** Asks a running consumer what it holds. */
public final class RouteboxStatus {
  private RouteboxStatus() {}

  /**
   * The status of each service, and of each group of one, that an application refers to. Empty
   * until it has a reference.
   */
  public static List<RouterStatus> of(ApplicationModel application) {
    ApplicationRouting routing = application.getBeanFactory().getBean(ApplicationRouting.class);
    return routing == null ? List.of() : routing.status();
  }

  /** The same for some applications together, with the state of their sources of rules. */
  public static ConsumerStatus ofAll(Collection<ApplicationModel> applications) {
    return ConsumerStatus.merge(
        applications.stream()
            .distinct()
            .flatMap(
                application ->
                    Stream.ofNullable(
                        application.getBeanFactory().getBean(ApplicationRouting.class)))
            .map(ApplicationRouting::consumerStatus)
            .toList());
  }
}
