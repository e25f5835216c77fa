package io.routebox.spring.dubbo;

import io.routebox.dubbo.RouteboxStatus;
import io.routebox.spring.internal.StatusSource;
import org.apache.dubbo.rpc.model.ApplicationModel;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;

/**
 * Gives the endpoint and the health indicator the status of Dubbo's references. Dubbo finds the
 * adapter by itself.
 */
@AutoConfiguration
@ConditionalOnClass(ApplicationModel.class)
public final class RouteboxDubboAutoConfiguration {
  @Bean
  StatusSource routeboxDubboStatus(ObjectProvider<ApplicationModel> applications) {
    return () -> RouteboxStatus.ofAll(applications.stream().toList());
  }
}
