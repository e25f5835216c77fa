package io.routebox.dubbo;

import static org.assertj.core.api.Assertions.assertThat;

import io.routebox.ConsumerStatus;
import io.routebox.internal.adapter.Baggage;
import io.routebox.testkit.AdapterContract;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.dubbo.config.ReferenceConfig;
import org.apache.dubbo.config.ServiceConfig;
import org.apache.dubbo.rpc.RpcContext;
import org.apache.dubbo.rpc.model.ApplicationModel;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("long")
final class DubboContractTest extends AdapterContract {
  private Cluster cluster;
  private Map<String, String> settings;
  private ApplicationModel consumer;
  private Greeter greeter;

  /** What a provider's thread carried during the last call. */
  private volatile Map<String, String> carried;

  @Override
  protected void start(Map<String, String> given) throws Exception {
    settings = given;
    settings.forEach(System::setProperty);
    cluster = new Cluster();
    for (Map<String, String> parameters : PROVIDERS) {
      ServiceConfig<Greeter> service = new ServiceConfig<>();
      service.setInterface(Greeter.class);
      service.setParameters(new HashMap<>(parameters));
      service.setRef(
          (Greeter)
              Proxy.newProxyInstance(
                  getClass().getClassLoader(),
                  new Class<?>[] {Greeter.class},
                  (self, method, arguments) -> {
                    if (method.getDeclaringClass() == Object.class) {
                      return method.invoke(parameters, arguments);
                    }
                    carried = Baggage.current();
                    return parameters.get("name");
                  }));
      cluster
          .bootstrap("greeter", "contract")
          .protocol(Cluster.port("dubbo"))
          .service(service)
          .start();
    }
    ReferenceConfig<Greeter> reference = new ReferenceConfig<>();
    reference.setInterface(Greeter.class);
    reference.setLoadbalance("roundrobin");
    reference.setTimeout(20_000);
    reference.setParameters(new HashMap<>(Map.of("migration.step", "FORCE_INTERFACE")));
    consumer =
        cluster.bootstrap("web", "contract").reference(reference).start().getApplicationModel();
    greeter = reference.get();
  }

  @AfterAll
  void stop() throws IOException {
    settings.keySet().forEach(System::clearProperty);
    cluster.close();
  }

  @Override
  protected String call(Map<String, String> attachments) {
    attachments.forEach(RpcContext.getClientAttachment()::setAttachment);
    try {
      return greeter.find("x");
    } finally {
      RpcContext.getClientAttachment().clearAttachments();
    }
  }

  @Override
  protected ConsumerStatus status() {
    return RouteboxStatus.ofAll(List.of(consumer));
  }

  @Test
  void onlyTheNamedValuesTravelInAndOut() throws Exception {
    applyLanes();
    Baggage.carry(Map.of("x-lane", "gray"));
    try {
      assertThat(call(Map.of("x-other", "1"))).isEqualTo("c");
      assertThat(carried).isEqualTo(Map.of("x-lane", "gray"));
      assertThat(call(Map.of("x-lane", "stable"))).isNotEqualTo("c");
    } finally {
      Baggage.carry(Map.of());
    }
    call(Map.of("x-lane", "gray\r\nHost: elsewhere"));
    assertThat(carried).isEmpty();
  }
}
