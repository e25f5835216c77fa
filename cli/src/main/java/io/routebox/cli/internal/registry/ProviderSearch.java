package io.routebox.cli.internal.registry;

import static java.util.Objects.requireNonNullElse;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import io.routebox.cases.internal.Explanation;
import io.routebox.engine.ServiceUrl;
import io.routebox.internal.adapter.Hosts;
import io.routebox.rule.Scope;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Finds a service's providers under either kind of discovery. One that is under both counts once.
 */
public final class ProviderSearch {
  private final Registry registry;
  private final Scope.Service service;
  private final List<ServiceUrl> found = new ArrayList<>();
  private boolean complete = true;

  /** A service that names no group takes any, and likewise for the version. */
  public ProviderSearch(Registry registry, Scope.Service service) {
    this.registry = registry;
    this.service = service;
    registry.read(store -> search(store.discovery()));
  }

  public List<ServiceUrl> providers() {
    return found.stream()
        .filter(
            url ->
                matches(service.group(), url.parameter("group"))
                    && matches(service.version(), url.parameter("version")))
        .filter(
            url ->
                !"false".equals(url.parameter("enabled"))
                    && !"true".equals(url.parameter("disabled")))
        .sorted(Comparator.comparing(ServiceUrl::address).thenComparing(ServiceUrl::toString))
        .toList();
  }

  /** Whether every instance could be described. */
  public boolean isComplete() {
    return complete;
  }

  private static boolean matches(String wanted, @Nullable String value) {
    return wanted.isEmpty() || wanted.equals("*") || wanted.equals(value);
  }

  private boolean search(Discovery discovery) throws IOException {
    found.addAll(discovery.providersOf(service));
    Set<String> listed = found.stream().map(ServiceUrl::address).collect(Collectors.toSet());
    try (MetadataClient client = new MetadataClient()) {
      for (String application :
          requireNonNullElse(discovery.applicationsOf(service.name()), "").split(",", -1)) {
        Map<String, List<Discovery.Instance>> byRevision =
            (application.isBlank()
                    ? List.<Discovery.Instance>of()
                    : discovery.instancesOf(application.strip()))
                .stream()
                    .filter(instance -> !listed.contains(hostOf(instance) + ":" + instance.port()))
                    .collect(
                        Collectors.groupingBy(
                            instance ->
                                instance.metadata().getOrDefault("dubbo.metadata.revision", "0")));
        // Revision 0 stands for an instance without services.
        byRevision.remove("0");
        for (Map.Entry<String, List<Discovery.Instance>> alike : byRevision.entrySet()) {
          add(
              alike.getValue(),
              metadataOf(discovery, client, alike.getKey(), alike.getValue()),
              listed);
        }
      }
    }
    return complete;
  }

  /** Instances of one revision have the same services, so any of them can tell. */
  private static @Nullable JsonObject metadataOf(
      Discovery discovery,
      MetadataClient client,
      String revision,
      List<Discovery.Instance> instances)
      throws IOException {
    Discovery.Instance first = instances.get(0);
    if ("remote".equals(first.metadata().get("dubbo.metadata.storage-type"))) {
      String text = discovery.metadataOf(first.application(), revision);
      return text == null ? null : JsonParser.parseString(text).getAsJsonObject();
    }
    return instances.stream()
        .limit(3)
        .map(instance -> client.ask(instance, revision))
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(null);
  }

  private void add(
      List<Discovery.Instance> instances, @Nullable JsonObject metadata, Set<String> listed) {
    if (metadata == null) {
      complete = false;
      registry.warn(
          "the services of "
              + Explanation.list(
                  instances.stream().map(one -> hostOf(one) + ":" + one.port()).toList())
              + " are not in the registry, and cannot be asked from here, so they are left out");
      return;
    }
    for (JsonElement item : metadata.getAsJsonObject("services").asMap().values()) {
      JsonObject offered = item.getAsJsonObject();
      if (offered.get("name").getAsString().equals(service.name())) {
        instances.stream()
            .map(instance -> urlOf(instance, offered))
            .filter(url -> !listed.contains(url.address()))
            .forEach(found::add);
      }
    }
  }

  /** As the adapter shows it to rules: the instance's parameters, and over them the service's. */
  private ServiceUrl urlOf(Discovery.Instance instance, JsonObject offered) {
    Map<String, String> parameters = new HashMap<>(instance.metadata());
    parameters.keySet().removeIf(key -> key.matches("dubbo\\.(endpoints|metadata[.-].*)|meta-v"));
    parameters.putAll(
        Discovery.Instance.of("", "", 0, offered.getAsJsonObject("params")).metadata());
    for (String key : List.of("group", "version")) {
      if (offered.get(key) instanceof JsonPrimitive value) {
        parameters.put(key, value.getAsString());
      }
    }
    parameters.putIfAbsent("application", instance.application());
    String protocol = offered.get("protocol").getAsString();
    int port =
        offered.get("port") instanceof JsonPrimitive own && own.getAsInt() > 0
            ? own.getAsInt()
            : portOf(instance, protocol);
    return ServiceUrl.of(
        protocol,
        hostOf(instance),
        port,
        offered.get("path") instanceof JsonPrimitive path ? path.getAsString() : service.name(),
        parameters);
  }

  private static int portOf(Discovery.Instance instance, String protocol) {
    return JsonParser.parseString(instance.metadata().getOrDefault("dubbo.endpoints", "[]"))
        .getAsJsonArray()
        .asList()
        .stream()
        .map(JsonElement::getAsJsonObject)
        .filter(endpoint -> endpoint.get("protocol").getAsString().equals(protocol))
        .map(endpoint -> endpoint.get("port").getAsInt())
        .findFirst()
        .orElse(instance.port());
  }

  private static String hostOf(Discovery.Instance instance) {
    return Hosts.bracketed(instance.host());
  }
}
