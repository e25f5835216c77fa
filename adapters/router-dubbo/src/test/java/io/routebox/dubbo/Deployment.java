package io.routebox.dubbo;

import static org.assertj.core.api.Assertions.assertThat;

import io.routebox.document.Text;
import io.routebox.dubbo.internal.routing.ApplicationRouting;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.dubbo.common.URL;
import org.apache.dubbo.common.config.configcenter.DynamicConfiguration;
import org.apache.dubbo.config.ModuleConfig;
import org.apache.dubbo.config.ReferenceConfig;
import org.apache.dubbo.config.ServiceConfig;
import org.apache.dubbo.config.bootstrap.DubboBootstrap;
import org.apache.dubbo.registry.Registry;
import org.apache.dubbo.registry.support.AbstractRegistry;
import org.apache.dubbo.registry.support.RegistryManager;
import org.apache.dubbo.rpc.RpcException;
import org.apache.dubbo.rpc.model.ApplicationModel;
import org.apache.dubbo.rpc.model.ModuleModel;

/** Providers, one consumer and their rules, under a registry group of their own. */
final class Deployment {
  /** One service of one provider. An empty group or version stands for none. */
  record Export(
      String application,
      String instance,
      Class<? extends Services> type,
      String group,
      String version,
      String lane) {
    @Override
    public String toString() {
      return instance + ":" + group + "/" + type.getSimpleName() + ":" + version + ":" + lane;
    }
  }

  final String name;
  final Registry registry;
  final DynamicConfiguration config;
  final ApplicationModel consumer;
  final Map<Export, ServiceConfig<Services>> exports = new LinkedHashMap<>();
  private final Cluster cluster;
  private final Map<String, Set<Export>> visits = new ConcurrentHashMap<>();
  private int checks;

  Deployment(Cluster cluster, String name, List<Export> all) {
    this.cluster = cluster;
    this.name = name;
    all.stream()
        .collect(Collectors.groupingBy(Export::instance, TreeMap::new, Collectors.toList()))
        .values()
        .forEach(this::provide);
    registry = cluster.registry(name);
    config = cluster.configCentre(name);
    consumer = cluster.bootstrap("web", name).start().getApplicationModel();
  }

  private void provide(List<Export> ofOneInstance) {
    DubboBootstrap provider =
        cluster
            .bootstrap(name + ofOneInstance.get(0).application(), name)
            .protocol(Cluster.port("dubbo"));
    for (Export export : ofOneInstance) {
      ServiceConfig<Services> service = new ServiceConfig<>();
      service.setInterface(export.type());
      service.setGroup(export.group().isEmpty() ? null : export.group());
      service.setVersion(export.version().isEmpty() ? null : export.version());
      service.setParameters(
          new HashMap<>(Map.of("lane", export.lane(), "instance", export.instance())));
      service.setRef(new Visited(export));
      provider.service(service);
      exports.put(export, service);
    }
    provider.start();
  }

  private final class Visited implements Services.Plain, Services.Grouped, Services.Versioned {
    private final Export export;

    Visited(Export export) {
      this.export = export;
    }

    @Override
    public List<String> visit(String token) {
      visits.computeIfAbsent(token, unused -> ConcurrentHashMap.newKeySet()).add(export);
      return new ArrayList<>(List.of(export.instance()));
    }
  }

  ModuleModel newModule() {
    ModuleModel module = consumer.newModule();
    module.getConfigManager().setModule(new ModuleConfig());
    return module;
  }

  ReferenceConfig<Services> refer(
      ModuleModel module,
      Class<? extends Services> type,
      String group,
      String version,
      Map<String, String> parameters) {
    ReferenceConfig<Services> reference = new ReferenceConfig<>(module);
    reference.setInterface(type);
    reference.setGroup(group.isEmpty() ? null : group);
    reference.setVersion(version.isEmpty() ? null : version);
    reference.setCheck(false);
    reference.setRetries(0);
    reference.setTimeout(20_000);
    reference.setMerger("true");
    reference.setParameters(new HashMap<>(parameters));
    reference.get();
    return reference;
  }

  URL register(Class<?> type, String scheme, String text, String settings) {
    URL url = Cluster.rule(scheme, text, settings).setPath(type.getName());
    registry.register(url);
    return url;
  }

  void publishScript(String application, String type, int priority, String script) {
    config.publishConfig(
        name + application + ".script-router",
        "dubbo",
        "type: " + type + "\npriority: " + priority + "\nscript: " + Text.quoted(script));
  }

  void removeScript(String application) {
    config.removeConfig(name + application + ".script-router", "dubbo");
  }

  /** Where enough calls go that a provider is all but certain to get one. */
  Set<Export> reached(ReferenceConfig<Services> reference, int calls) {
    String token = "check " + ++checks;
    try {
      for (int i = 0; i < calls; i++) {
        reference.get().visit(token);
      }
    } catch (RpcException e) {
      return Set.of();
    }
    return Set.copyOf(visits.getOrDefault(token, Set.of()));
  }

  void assertReaches(
      ReferenceConfig<Services> reference, Collection<Export> expected, Object context) {
    int calls = 20 * expected.size();
    if (!Cluster.await(() -> reached(reference, calls).equals(Set.copyOf(expected)))) {
      assertThat(reached(reference, calls))
          .as("%s after %s", reference.getUniqueServiceName(), context)
          .containsExactlyInAnyOrderElementsOf(expected);
    }
  }

  void assertReaches(ReferenceConfig<Services> reference, Predicate<Export> expected) {
    assertReaches(
        reference,
        exports.keySet().stream()
            .filter(export -> export.type() == reference.getInterfaceClass())
            .filter(expected)
            .toList(),
        Events.ALL);
  }

  ApplicationRouting.Census census() {
    return ApplicationRouting.of(consumer).census();
  }

  /** The consumer's subscriptions to rule URLs, as Dubbo's registry client has them. */
  long subscriptions() {
    return RegistryManager.getInstance(consumer).getRegistries().stream()
        .filter(AbstractRegistry.class::isInstance)
        .flatMap(client -> ((AbstractRegistry) client).getSubscribed().entrySet().stream())
        .filter(subscription -> subscription.getKey().hasParameter("routebox"))
        .mapToLong(subscription -> subscription.getValue().size())
        .sum();
  }
}
