package io.routebox.cli.internal.registry;

import com.google.gson.JsonPrimitive;
import io.routebox.engine.ServiceUrl;
import io.routebox.rule.Scope;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Providers in Nacos. As in Dubbo, an instance that is disabled or unhealthy is none. */
record NacosDiscovery(NacosConfigs nacos, String namespace, String group) implements Discovery {
  @Override
  public List<ServiceUrl> providersOf(Scope.Service service) throws IOException {
    return instancesOf(
            String.join(":", "providers", service.name(), service.version(), service.group()))
        .stream()
        .map(
            one ->
                ServiceUrl.of(
                    one.metadata().getOrDefault("protocol", "dubbo"),
                    one.host(),
                    one.port(),
                    one.metadata().getOrDefault("path", service.name()),
                    one.metadata()))
        .toList();
  }

  @Override
  public @Nullable String applicationsOf(String service) throws IOException {
    return nacos.read("mapping", service);
  }

  @Override
  public List<Instance> instancesOf(String name) throws IOException {
    JsonPrimitive no = new JsonPrimitive(false);
    return nacos.instances(namespace, group, name).stream()
        .filter(one -> !no.equals(one.get("enabled")) && !no.equals(one.get("healthy")))
        .map(
            one ->
                Instance.of(
                    name,
                    one.get("ip").getAsString(),
                    one.get("port").getAsInt(),
                    one.getAsJsonObject("metadata")))
        .toList();
  }

  @Override
  public @Nullable String metadataOf(String application, String revision) throws IOException {
    return nacos.read(revision, application);
  }
}
