package io.routebox.spring.cloud;

import io.routebox.ConsumerStatus;
import io.routebox.LocalSettings;
import io.routebox.Routebox;
import io.routebox.Router;
import io.routebox.SourceStatus;
import io.routebox.bundle.Bundles;
import io.routebox.centres.RegistryCentre;
import io.routebox.document.DocumentException;
import io.routebox.document.Text;
import io.routebox.engine.ServiceUrl;
import io.routebox.internal.adapter.Hosts;
import io.routebox.internal.adapter.HttpCall;
import io.routebox.internal.adapter.Setup;
import io.routebox.policy.Policy;
import io.routebox.spring.internal.StatusSource;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.cloud.client.ServiceInstance;
import org.springframework.core.env.Environment;

/** What all the load balancers of one application share. It closes with the application. */
final class RoutedServices implements StatusSource, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(RoutedServices.class);

  final Policy policy;
  final HttpCall.Hiding hiding;

  private final ExecutorService background = Setup.newBackground();
  private final Routebox routebox;
  private final @Nullable RegistryCentre centre;
  private final Bundles bundles;
  private final String host;
  private final Map<String, String> parameters = new HashMap<>();

  RoutedServices(LocalSettings local, Environment environment, Setup.Components beans) {
    policy = local.policy();
    hiding = new HttpCall.Hiding(policy);
    host = Hosts.bracketed(environment.getProperty("spring.cloud.client.ip-address", "127.0.0.1"));
    Map.of("application", "spring.application.name", "zone", "spring.cloud.loadbalancer.zone")
        .forEach(
            (name, key) ->
                Optional.ofNullable(environment.getProperty(key))
                    .ifPresent(value -> parameters.put(name, value)));
    for (String pair :
        local
            .get("routebox.parameters")
            .map(list -> list.split("\\s*,\\s*", -1))
            .orElse(new String[0])) {
      if (!pair.matches("[^=\\s]+=.*")) {
        throw new DocumentException(
            "routebox.parameters", "expected NAME=VALUE, not '" + Text.shorten(pair, 60) + "'");
      }
      parameters.put(pair.substring(0, pair.indexOf('=')), pair.substring(pair.indexOf('=') + 1));
    }
    List<String> sources = Bundles.sourcesIn(local);
    routebox = Setup.routebox(local, policy, beans, background);
    centre = local.get("routebox.registry").map(RegistryCentre::open).orElse(null);
    bundles = Bundles.follow(local, centre);
    if (bundles.status().isEmpty() && !sources.isEmpty()) {
      LOG.warn(
          "Routebox has no rules for HTTP calls; set routebox.bundles=file:FOLDER, or routebox.registry");
    }
    LOG.info("Routebox routes load-balanced HTTP calls under the policy {}", policy.name());
  }

  /** A service's id is a host name, whose letter case means nothing. */
  Router<ServiceInstance> newRouter(String serviceId) {
    String service = serviceId.toLowerCase(Locale.ROOT);
    return routebox.router(
        ServiceUrl.of("consumer", host, 0, service, parameters),
        instance -> urlOf(instance, service),
        instance -> !(instance instanceof ServiceRouting.Unhealthy));
  }

  private static ServiceUrl urlOf(ServiceInstance instance, String service) {
    Map<String, String> own = new HashMap<>(Map.of("application", service));
    Optional.ofNullable(instance.getMetadata())
        .ifPresent(
            metadata ->
                metadata.forEach(
                    (name, value) -> {
                      if (name != null && value != null) {
                        own.put(name, value);
                      }
                    }));
    return ServiceUrl.of(
        instance.isSecure() ? "https" : "http",
        Hosts.bracketed(instance.getHost()),
        Math.max(0, instance.getPort()),
        service,
        own);
  }

  Bundles bundles() {
    return bundles;
  }

  /**
   * The sources are there before the first call has made a router. They are asked first, so that no
   * rule is older than its source says unless it is loading.
   */
  @Override
  public ConsumerStatus status() {
    List<SourceStatus> sources = bundles.status();
    ConsumerStatus own = routebox.consumerStatus();
    return new ConsumerStatus(own.services(), sources, own.loading());
  }

  @Override
  public void close() {
    bundles.close();
    if (centre != null) {
      centre.close();
    }
    background.shutdown();
    routebox.close();
  }
}
