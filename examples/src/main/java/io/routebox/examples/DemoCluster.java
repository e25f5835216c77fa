package io.routebox.examples;

import io.routebox.loopback.LoopbackZooKeeper;
import io.routebox.rule.Rule;
import io.routebox.rule.Scope;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.apache.curator.test.InstanceSpec;
import org.apache.dubbo.common.URL;
import org.apache.dubbo.common.config.configcenter.DynamicConfiguration;
import org.apache.dubbo.common.config.configcenter.DynamicConfigurationFactory;
import org.apache.dubbo.config.ApplicationConfig;
import org.apache.dubbo.config.ProtocolConfig;
import org.apache.dubbo.config.ReferenceConfig;
import org.apache.dubbo.config.RegistryConfig;
import org.apache.dubbo.config.ServiceConfig;
import org.apache.dubbo.config.bootstrap.DubboBootstrap;
import org.apache.dubbo.registry.Registry;
import org.apache.dubbo.registry.RegistryFactory;
import org.apache.dubbo.rpc.model.ApplicationModel;
import org.apache.dubbo.rpc.model.FrameworkModel;

/**
 * ZooKeeper and three providers of two services in this JVM, with an operator who publishes rules.
 */
final class DemoCluster implements AutoCloseable {
  /** The system properties of the demo's JVMs. */
  static final Map<String, String> SETTINGS =
      Map.of("dubbo.application.enable-file-cache", "false", "dubbo.service.shutdown.wait", "1000");

  private final LoopbackZooKeeper zookeeper;
  private final Registry registry;
  private final DynamicConfiguration configCentre;

  DemoCluster() throws Exception {
    SETTINGS.forEach(System::setProperty);
    zookeeper = new LoopbackZooKeeper();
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
    return zookeeper.address() + "?file.cache=false&delay-notification=0";
  }

  DubboBootstrap application(String name) {
    return DubboBootstrap.newInstance(new FrameworkModel())
        .application(new ApplicationConfig(name))
        .registry(new RegistryConfig(address()));
  }

  static <T> ReferenceConfig<T> reference(Class<T> service) {
    ReferenceConfig<T> reference = new ReferenceConfig<>();
    reference.setInterface(service);
    reference.setLoadbalance("roundrobin");
    reference.setTimeout(20_000);
    reference.setParameters(new HashMap<>(Map.of("migration.step", "FORCE_INTERFACE")));
    return reference;
  }

  private void provider(String name, String zone, String lane) {
    Map<String, String> labels = Map.of("zone", zone, "lane", lane);
    application("greeter")
        .protocol(new ProtocolConfig("dubbo", InstanceSpec.getRandomPort()))
        .service(service(Greeter.class, user -> name, labels))
        .service(service(Cashier.class, user -> name, labels))
        .start();
  }

  private static <T> ServiceConfig<T> service(Class<T> type, T answer, Map<String, String> labels) {
    ServiceConfig<T> service = new ServiceConfig<>();
    service.setInterface(type);
    service.setParameters(new HashMap<>(labels));
    service.setRef(answer);
    return service;
  }

  /** Conditions run before the script. */
  private static URL urlOf(Class<?> service, String condition) {
    return URL.valueOf(
        Rule.condition(condition)
            .withPriority(1)
            .withScope(Scope.Service.parse(service.getName()))
            .toUrl());
  }

  void publishCondition(Class<?> service, String condition) {
    registry.register(urlOf(service, condition));
  }

  void removeCondition(Class<?> service, String condition) {
    registry.unregister(urlOf(service, condition));
  }

  /** The script is the providers' application's, so it is for both services. */
  void publishScript(String type, String script) {
    configCentre.publishConfig(
        "greeter.script-router",
        "dubbo",
        "configVersion: v3.0\nkey: greeter\ntype: " + type + "\nscript: |\n  " + script + "\n");
  }

  void removeScript() {
    configCentre.removeConfig("greeter.script-router", "dubbo");
  }

  @Override
  public void close() throws IOException {
    FrameworkModel.destroyAll();
    zookeeper.close();
  }
}
