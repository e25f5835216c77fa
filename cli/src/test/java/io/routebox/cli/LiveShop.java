package io.routebox.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.routebox.loopback.LoopbackZooKeeper;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.apache.curator.test.InstanceSpec;
import org.apache.dubbo.common.utils.NetUtils;
import org.apache.dubbo.config.ApplicationConfig;
import org.apache.dubbo.config.ProtocolConfig;
import org.apache.dubbo.config.ReferenceConfig;
import org.apache.dubbo.config.RegistryConfig;
import org.apache.dubbo.config.ServiceConfig;
import org.apache.dubbo.config.bootstrap.DubboBootstrap;
import org.apache.dubbo.rpc.model.FrameworkModel;

/** A ZooKeeper, and a stable and a canary provider of two services, all on loopback. */
public final class LiveShop implements AutoCloseable {
  /** Each provider answers with its lane. */
  public interface Orders {
    String find(int user);
  }

  /** The second service. */
  public interface Prices {
    String quote(int user);
  }

  final LoopbackZooKeeper zookeeper = new LoopbackZooKeeper();

  /** Of each provider, by its lane. */
  final Map<String, String> addresses = new HashMap<>();

  private final List<FrameworkModel> providers = new ArrayList<>();

  LiveShop() throws Exception {
    System.setProperty("dubbo.application.enable-file-cache", "false");
    for (String lane : List.of("stable", "canary")) {
      FrameworkModel framework = new FrameworkModel();
      providers.add(framework);
      int port = InstanceSpec.getRandomPort();
      addresses.put(lane, NetUtils.getLocalHost() + ":" + port);
      application(framework, "shop")
          .protocol(new ProtocolConfig("dubbo", port))
          .service(service(Orders.class, user -> lane, lane))
          .service(service(Prices.class, user -> lane, lane))
          .start();
    }
  }

  DubboBootstrap application(FrameworkModel framework, String name) {
    return DubboBootstrap.newInstance(framework)
        .application(new ApplicationConfig(name))
        .registry(
            new RegistryConfig(zookeeper.address() + "?file.cache=false&delay-notification=0"));
  }

  private static <T> ServiceConfig<T> service(Class<T> type, T answer, String lane) {
    ServiceConfig<T> service = new ServiceConfig<>();
    service.setInterface(type);
    service.setRef(answer);
    service.setParameters(new HashMap<>(Map.of("lane", lane)));
    return service;
  }

  static <T> ReferenceConfig<T> reference(Class<T> type) {
    ReferenceConfig<T> reference = new ReferenceConfig<>();
    reference.setInterface(type);
    reference.setRetries(0);
    reference.setTimeout(20_000);
    reference.setParameters(new HashMap<>(Map.of("migration.step", "FORCE_INTERFACE")));
    return reference;
  }

  static void await(String what, BooleanSupplier condition) throws InterruptedException {
    for (int i = 0; i < 600 && !condition.getAsBoolean(); i++) {
      Thread.sleep(50);
    }
    assertThat(condition.getAsBoolean()).as(what).isTrue();
  }

  @Override
  public void close() throws IOException {
    providers.forEach(FrameworkModel::destroy);
    zookeeper.close();
  }
}
