package io.routebox.dubbo;

import static java.util.Objects.requireNonNullElse;

import io.routebox.engine.ServiceUrl;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.apache.dubbo.common.URL;

/** Copies Dubbo's URLs, some of which change with the thread that reads them. */
final class DubboUrls {
  private DubboUrls() {}

  static ServiceUrl consumer(URL url) {
    return copy(url, new HashMap<>(url.getParameters()));
  }

  /** The provider's own parameters, without those that Dubbo mixes in from the consumer. */
  static ServiceUrl provider(URL url) {
    Map<String, String> parameters = new HashMap<>(url.getOriginalParameters());
    parameters.put("remote.application", url.getRemoteApplication());
    return copy(url, parameters);
  }

  private static ServiceUrl copy(URL url, Map<String, String> parameters) {
    parameters.values().removeIf(Objects::isNull);
    String host = requireNonNullElse(url.getHost(), "");
    return ServiceUrl.of(
        requireNonNullElse(url.getProtocol(), ""),
        host.contains(":") && !host.startsWith("[") ? "[" + host + "]" : host,
        Math.max(0, url.getPort()),
        requireNonNullElse(url.getPath(), ""),
        parameters);
  }
}
