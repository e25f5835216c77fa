package io.routebox.dubbo;

import static java.util.Objects.requireNonNullElse;

import io.routebox.engine.ServiceUrl;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.apache.dubbo.common.URL;
import org.apache.dubbo.metadata.MetadataInfo;
import org.apache.dubbo.registry.client.InstanceAddressURL;
import org.jspecify.annotations.Nullable;

/** Copies Dubbo's URLs, some of which change with the thread that reads them. */
final class DubboUrls {
  private DubboUrls() {}

  static ServiceUrl consumer(URL url) {
    return copy(url, url.getPath(), new HashMap<>(url.getParameters()));
  }

  /** The provider's own parameters, without those that Dubbo mixes in from the consumer. */
  static ServiceUrl provider(URL url, URL consumer) {
    Map<String, String> parameters = new HashMap<>();
    String path = consumer.getServiceInterface();
    if (url instanceof InstanceAddressURL instance) {
      parameters.putAll(instance.getInstance().getAllParams());
      MetadataInfo.ServiceInfo service = serviceOf(instance, consumer);
      if (service != null) {
        parameters.putAll(service.getAllParams());
        path = service.getPath();
      }
    } else {
      parameters.putAll(url.getOriginalParameters());
      path = url.getPath();
    }
    parameters.put("remote.application", url.getRemoteApplication());
    return copy(url, path, parameters);
  }

  /** An instance's URL would take the service from whatever the thread called or set up last. */
  private static MetadataInfo.@Nullable ServiceInfo serviceOf(
      InstanceAddressURL url, URL consumer) {
    return url.getMetadataInfo().getServices().values().stream()
        .filter(
            service ->
                consumer.getServiceInterface().equals(service.getName())
                    && url.getProtocol().equals(service.getProtocol()))
        .max(
            Comparator.comparing(
                service -> consumer.getServiceKey().equals(service.getServiceKey())))
        .orElse(null);
  }

  private static ServiceUrl copy(URL url, @Nullable String path, Map<String, String> parameters) {
    parameters.values().removeIf(Objects::isNull);
    String host = requireNonNullElse(url.getHost(), "");
    return ServiceUrl.of(
        requireNonNullElse(url.getProtocol(), ""),
        host.contains(":") && !host.startsWith("[") ? "[" + host + "]" : host,
        Math.max(0, url.getPort()),
        requireNonNullElse(path, ""),
        parameters);
  }
}
