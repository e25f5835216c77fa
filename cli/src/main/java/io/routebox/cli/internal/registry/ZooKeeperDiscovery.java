package io.routebox.cli.internal.registry;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import io.routebox.engine.ServiceUrl;
import io.routebox.rule.Scope;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.dubbo.common.URL;
import org.jspecify.annotations.Nullable;

/**
 * Providers in ZooKeeper.
 *
 * @param services the node that has the services, their mapping and their metadata
 * @param applications the node that has the instances
 */
record ZooKeeperDiscovery(ZooKeeperNodes nodes, String services, String applications)
    implements Discovery {
  @Override
  public List<ServiceUrl> providersOf(Scope.Service service) throws IOException {
    return nodes.children(services + "/" + URL.encode(service.name()) + "/providers").stream()
        .map(ServiceUrl::parse)
        .toList();
  }

  @Override
  public @Nullable String applicationsOf(String service) throws IOException {
    return nodes.read(services + "/mapping/" + service).text();
  }

  @Override
  public List<Instance> instancesOf(String application) throws IOException {
    List<Instance> instances = new ArrayList<>();
    for (String child : nodes.children(applications + "/" + application)) {
      String text = nodes.read(applications + "/" + application + "/" + child).text();
      // It may have left since it was listed.
      if (text != null) {
        JsonObject node = JsonParser.parseString(text).getAsJsonObject();
        instances.add(
            Instance.of(
                application,
                node.get("address").getAsString(),
                node.get("port").getAsInt(),
                node.getAsJsonObject("payload").getAsJsonObject("metadata")));
      }
    }
    return instances;
  }

  @Override
  public @Nullable String metadataOf(String application, String revision) throws IOException {
    return nodes.read(services + "/metadata/" + application + "/" + revision).text();
  }
}
