package io.routebox.dubbo;

import static org.assertj.core.api.Assertions.assertThat;

import io.routebox.document.Text;
import io.routebox.loopback.LoopbackZooKeeper;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.curator.test.InstanceSpec;
import org.apache.dubbo.common.URL;
import org.apache.dubbo.common.config.configcenter.DynamicConfiguration;
import org.apache.dubbo.config.ApplicationConfig;
import org.apache.dubbo.config.ConfigCenterConfig;
import org.apache.dubbo.config.ProtocolConfig;
import org.apache.dubbo.config.ReferenceConfig;
import org.apache.dubbo.config.RegistryConfig;
import org.apache.dubbo.config.ServiceConfig;
import org.apache.dubbo.config.bootstrap.DubboBootstrap;
import org.apache.dubbo.registry.Registry;
import org.apache.dubbo.registry.RegistryFactory;
import org.apache.dubbo.rpc.model.ApplicationModel;
import org.apache.dubbo.rpc.model.FrameworkModel;

/** A ZooKeeper server, providers and consumers, all real and all on loopback. */
final class Cluster implements AutoCloseable {
  static final String SERVICE = Greeter.class.getName();
  static final String SCRIPT_KEY = "greeter.script-router";

  final LoopbackZooKeeper zookeeper;
  final Registry registry;
  final List<ReferenceConfig<?>> references = new ArrayList<>();
  DynamicConfiguration config;
  private final ApplicationModel operator;
  private int namespace;
  private final List<FrameworkModel> frameworks = new ArrayList<>();

  Cluster() throws Exception {
    zookeeper = new LoopbackZooKeeper();
    operator = framework().newApplication();
    operator.getApplicationConfigManager().setApplication(new ApplicationConfig("operator"));
    registry = registry("dubbo");
  }

  Registry registry(String group) {
    URL url = URL.valueOf(address()).addParameter("group", group).setScopeModel(operator);
    return operator
        .getExtensionLoader(RegistryFactory.class)
        .getAdaptiveExtension()
        .getRegistry(url);
  }

  /**
   * Dubbo lets only one application in a JVM listen to a path, so each test gets paths of its own.
   */
  void newConfigCentre() {
    config = configCentre("test" + ++namespace);
  }

  DynamicConfiguration configCentre(String root) {
    return configCentre(address(), root);
  }

  DynamicConfiguration configCentre(String address, String root) {
    URL url =
        URL.valueOf(address).addParameter("namespace", root).setPath(root).setScopeModel(operator);
    return new org.apache.dubbo.configcenter.support.zookeeper.ZookeeperDynamicConfigurationFactory(
            operator)
        .getDynamicConfiguration(url);
  }

  private String address() {
    return zookeeper.address() + "?file.cache=false&delay-notification=0";
  }

  private FrameworkModel framework() {
    frameworks.add(new FrameworkModel());
    return frameworks.get(frameworks.size() - 1);
  }

  DubboBootstrap bootstrap(String name, String group) {
    ApplicationConfig application = new ApplicationConfig(name);
    application.setQosEnable(false);
    application.setEnableFileCache(false);

    RegistryConfig source = new RegistryConfig(address());
    source.setGroup(group);
    return DubboBootstrap.newInstance(framework()).application(application).registry(source);
  }

  static ProtocolConfig port(String protocol) {
    ProtocolConfig port = new ProtocolConfig(protocol, InstanceSpec.getRandomPort());
    port.setThreads(32);
    return port;
  }

  ServiceConfig<Greeter> provider(String name, String protocol, Map<String, String> parameters) {
    ServiceConfig<Greeter> service = new ServiceConfig<>();
    service.setInterface(Greeter.class);
    service.setParameters(new HashMap<>(parameters));
    service.setRef(
        new Greeter() {
          @Override
          public String find(String zone) {
            return name;
          }

          @Override
          public String save(Order order) {
            return name;
          }
        });

    ServiceConfig<Stock> stock = new ServiceConfig<>();
    stock.setInterface(Stock.class);
    stock.setParameters(new HashMap<>(parameters));
    stock.setRef(item -> name);
    DubboBootstrap provider =
        bootstrap("greeter", "dubbo").protocol(port(protocol)).service(service);
    // Those that come and go leave the second service alone.
    (name.matches("east|west|north") ? provider.service(stock) : provider).start();
    return service;
  }

  /**
   * Takes a provider out of the registry while it still answers. {@code unexport} alone closes it
   * after a fixed pause, whether or not consumers have heard by then.
   */
  static void deregister(ServiceConfig<?> service) {
    RegistryFactory registries =
        service
            .getApplicationModel()
            .getExtensionLoader(RegistryFactory.class)
            .getAdaptiveExtension();
    service.getScopeModel().getServiceRepository().getExportedServices().stream()
        .flatMap(provider -> provider.getStatedUrl().stream())
        .forEach(
            url -> registries.getRegistry(url.getRegistryUrl()).unregister(url.getProviderUrl()));
  }

  /**
   * Starts a consumer of two services, and returns the first. {@code step} is Dubbo's name for a
   * mode of discovery.
   */
  <T> ReferenceConfig<T> consumer(String step, boolean generic) {
    ConfigCenterConfig centre = new ConfigCenterConfig();
    centre.setAddress(address());
    centre.setNamespace("test" + namespace);
    return consumer(step, generic, centre);
  }

  <T> ReferenceConfig<T> consumer(String step, boolean generic, ConfigCenterConfig... centres) {
    ReferenceConfig<T> reference = new ReferenceConfig<>();
    reference.setInterface(SERVICE);
    reference.setGeneric(Boolean.toString(generic));
    reference.setLoadbalance("roundrobin");
    reference.setRetries(0);
    reference.setTimeout(20_000);
    reference.setParameters(new HashMap<>(Map.of("zone", "east", "migration.step", step)));
    bootstrap("web", "dubbo").configCenters(List.of(centres)).reference(reference).start();
    // Dubbo sends every call through the routers of the service that was referenced last.
    ReferenceConfig<Stock> later = new ReferenceConfig<>(reference.getScopeModel());
    later.setInterface(Stock.class);
    later.setLoadbalance("roundrobin");
    later.setParameters(new HashMap<>(Map.of("migration.step", step)));
    later.get();
    references.addAll(List.of(reference, later));
    return reference;
  }

  /** A rule URL, written the way of Dubbo's guide. */
  static URL rule(String scheme, String text, String settings) {
    return URL.valueOf(
        scheme
            + "://0.0.0.0/"
            + SERVICE
            + "?category=routers&dynamic=false"
            + settings
            + "&rule="
            + URL.encode(text));
  }

  void publishScript(String type, String script) {
    config.publishConfig(
        SCRIPT_KEY,
        "dubbo",
        "configVersion: v3.0\nkey: greeter\ntype: "
            + type
            + "\nscript: "
            + Text.quoted(script)
            + "\n");
  }

  static Set<String> reached(Supplier<String> call) {
    return Stream.generate(call).limit(24).collect(Collectors.toSet());
  }

  static void awaitReaches(Supplier<String> call, String... providers) {
    boolean settled = await(() -> reached(call).equals(Set.of(providers)));
    // Other threads' calls take turns of the round robin, so a later sample may miss a provider.
    assertThat(reached(call)).as("after %s", Events.ALL).isSubsetOf(providers);
    assertThat(settled)
        .as("all of %s are reached after %s", List.of(providers), Events.ALL)
        .isTrue();
  }

  /**
   * Polls, because Dubbo gives no signal when a change has arrived. The caller asserts the result.
   */
  static boolean await(BooleanSupplier condition) {
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(10);
    while (!condition.getAsBoolean()) {
      if (System.nanoTime() - deadline > 0) {
        return false;
      }
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(20));
    }
    return true;
  }

  /**
   * Only now, because destroying one framework closes servers and clients that the others share.
   */
  @Override
  public void close() throws IOException {
    for (int i = frameworks.size() - 1; i >= 0; i--) {
      frameworks.get(i).destroy();
    }
    zookeeper.close();
  }
}
