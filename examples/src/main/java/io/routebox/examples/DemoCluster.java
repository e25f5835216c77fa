package io.routebox.examples;

import io.routebox.rule.Rule;
import io.routebox.rule.Scope;
import java.io.IOException;
import java.net.InetAddress;
import java.util.HashMap;
import java.util.Map;
import org.apache.curator.test.InstanceSpec;
import org.apache.curator.test.TestingServer;
import org.apache.dubbo.common.URL;
import org.apache.dubbo.common.config.configcenter.DynamicConfiguration;
import org.apache.dubbo.common.config.configcenter.DynamicConfigurationFactory;
import org.apache.dubbo.common.utils.NetUtils;
import org.apache.dubbo.config.ApplicationConfig;
import org.apache.dubbo.config.ProtocolConfig;
import org.apache.dubbo.config.RegistryConfig;
import org.apache.dubbo.config.ServiceConfig;
import org.apache.dubbo.config.bootstrap.DubboBootstrap;
import org.apache.dubbo.registry.Registry;
import org.apache.dubbo.registry.RegistryFactory;
import org.apache.dubbo.rpc.model.ApplicationModel;
import org.apache.dubbo.rpc.model.FrameworkModel;

/** ZooKeeper and three Dubbo providers in this JVM, with an operator who publishes rules. */
final class DemoCluster implements AutoCloseable {
  /** Without the first, Dubbo would take the address of a real interface. */
  static final Map<String, String> ON_LOOPBACK =
      Map.of(
          "dubbo.network.interface.ignored",
          ".*",
          "dubbo.application.qos-enable",
          "false",
          "dubbo.application.enable-file-cache",
          "false",
          "dubbo.application.logger",
          "slf4j",
          "dubbo.service.shutdown.wait",
          "1000");

  private final TestingServer zookeeper;
  private final Registry registry;
  private final DynamicConfiguration configCentre;

  DemoCluster() throws Exception {
    ON_LOOPBACK.forEach(System::setProperty);
    if (!InetAddress.getByName(NetUtils.getLocalHost()).isLoopbackAddress()) {
      throw new IllegalStateException(
          "this machine's name stands for "
              + NetUtils.getLocalHost()
              + ", and the demo runs on loopback only");
    }
    System.setProperty("zookeeper.admin.enableServer", "false");
    zookeeper =
        new TestingServer(
            new InstanceSpec(
                null,
                -1,
                -1,
                -1,
                true,
                -1,
                -1,
                -1,
                Map.of("clientPortAddress", "127.0.0.1"),
                "127.0.0.1"),
            true);
    provider("east-1", "east", "stable");
    provider("east-canary", "east", "canary");
    provider("west-1", "west", "stable");
    ApplicationModel operator = application("operator").getApplicationModel();
    URL url = URL.valueOf(address()).setScopeModel(operator);
    registry =
        operator
            .getExtensionLoader(RegistryFactory.class)
            .getExtension("zookeeper")
            .getRegistry(url);
    configCentre =
        operator
            .getExtensionLoader(DynamicConfigurationFactory.class)
            .getExtension("zookeeper")
            .getDynamicConfiguration(url);
  }

  String address() {
    return "zookeeper://127.0.0.1:"
        + zookeeper.getPort()
        + "?file.cache=false&delay-notification=0";
  }

  DubboBootstrap application(String name) {
    return DubboBootstrap.newInstance(new FrameworkModel())
        .application(new ApplicationConfig(name))
        .registry(new RegistryConfig(address()));
  }

  private void provider(String name, String zone, String lane) {
    ServiceConfig<Greeter> service = new ServiceConfig<>();
    service.setInterface(Greeter.class);
    service.setParameters(new HashMap<>(Map.of("zone", zone, "lane", lane)));
    service.setRef(user -> name);
    application("greeter")
        .protocol(new ProtocolConfig("dubbo", InstanceSpec.getRandomPort()))
        .service(service)
        .start();
  }

  private static URL urlOf(String condition) {
    return URL.valueOf(
        Rule.condition(condition).withScope(Scope.Service.parse(Greeter.class.getName())).toUrl());
  }

  void publishCondition(String condition) {
    registry.register(urlOf(condition));
  }

  void publishScript(String script) {
    configCentre.publishConfig(
        "greeter.script-router",
        "dubbo",
        "configVersion: v3.0\nkey: greeter\ntype: javascript\nscript: |\n  " + script + "\n");
  }

  void remove(String condition) {
    registry.unregister(urlOf(condition));
    configCentre.removeConfig("greeter.script-router", "dubbo");
  }

  @Override
  public void close() throws IOException {
    FrameworkModel.destroyAll();
    zookeeper.close();
  }
}
