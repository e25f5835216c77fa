package io.routebox.dubbo.internal.routing;

import static java.util.Objects.requireNonNullElse;

import io.routebox.engine.ServiceUrl;
import io.routebox.internal.adapter.Hosts;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import org.apache.dubbo.common.URL;
import org.apache.dubbo.metadata.MetadataInfo;
import org.apache.dubbo.registry.client.InstanceAddressURL;
import org.apache.dubbo.rpc.Invoker;
import org.apache.dubbo.rpc.RpcContext;
import org.apache.dubbo.rpc.RpcServiceContext;
import org.jspecify.annotations.Nullable;

/** Copies Dubbo's URLs, some of which change with the thread that reads them. */
final class DubboUrls {
  private DubboUrls() {}

  /** The consumer with its overrides, which never make it another reference. */
  static ServiceUrl consumer(URL overridden, URL reference) {
    Map<String, String> parameters = new HashMap<>(overridden.getParameters());
    for (String key :
        List.of("interface", "group", "version", "default.group", "default.version")) {
      parameters.put(key, reference.getParameter(key));
    }
    return copy(reference, reference.getPath(), parameters);
  }

  /** The provider's own parameters, without those that Dubbo mixes in from the consumer. */
  static ServiceUrl provider(Invoker<?> invoker, URL consumer) {
    return read(
        invoker,
        consumer,
        (url, asked) -> {
          Map<String, String> parameters = new HashMap<>();
          String path = consumer.getServiceInterface();
          if (url instanceof InstanceAddressURL instance) {
            parameters.putAll(instance.getInstance().getAllParams());
            MetadataInfo.ServiceInfo service = serviceOf(instance, asked);
            if (service != null) {
              parameters.putAll(service.getAllParams());
              parameters.put("group", service.getGroup());
              parameters.put("version", service.getVersion());
              path = service.getPath();
            }
          } else {
            parameters.putAll(url.getOriginalParameters());
            path = url.getPath();
          }
          parameters.put("remote.application", url.getRemoteApplication());
          return copy(url, path, parameters);
        });
  }

  /** Empty if the provider names none. */
  static String applicationOf(Invoker<?> invoker, URL consumer) {
    return read(
        invoker, consumer, (url, asked) -> requireNonNullElse(url.getRemoteApplication(), ""));
  }

  /**
   * Reads a provider's URL, and the consumer's as it applies to that provider. An instance has one
   * URL for all its services. Where a wildcard matched one, its invoker says which by setting the
   * thread's consumer URL.
   */
  private static <R> R read(Invoker<?> invoker, URL consumer, BiFunction<URL, URL, R> reader) {
    RpcServiceContext context = RpcContext.getServiceContext();
    URL before = context.getConsumerUrl();
    context.setConsumerUrl(consumer);
    try {
      URL url = invoker.getUrl();
      return reader.apply(url, context.getConsumerUrl());
    } finally {
      context.setConsumerUrl(before);
    }
  }

  private static MetadataInfo.@Nullable ServiceInfo serviceOf(InstanceAddressURL url, URL asked) {
    return url.getMetadataInfo().getServices().values().stream()
        .filter(
            service ->
                asked.getServiceInterface().equals(service.getName())
                    && named(asked.getGroup()).equals(named(service.getGroup()))
                    && named(asked.getVersion()).equals(named(service.getVersion())))
        .max(
            Comparator.comparing(
                    (MetadataInfo.ServiceInfo service) ->
                        url.getProtocol().equals(service.getProtocol()))
                .thenComparing(service -> url.getPort() == service.getPort()))
        .orElse(null);
  }

  /** Removes the wildcard that Dubbo leaves in place for a service without a group or a version. */
  private static String named(@Nullable String value) {
    return value == null || Groups.areSeveral(value) || value.equals("0.0.0") ? "" : value;
  }

  private static ServiceUrl copy(URL url, @Nullable String path, Map<String, String> parameters) {
    parameters.values().removeIf(Objects::isNull);
    return ServiceUrl.of(
        requireNonNullElse(url.getProtocol(), ""),
        Hosts.bracketed(requireNonNullElse(url.getHost(), "")),
        Math.max(0, url.getPort()),
        requireNonNullElse(path, ""),
        parameters);
  }
}
