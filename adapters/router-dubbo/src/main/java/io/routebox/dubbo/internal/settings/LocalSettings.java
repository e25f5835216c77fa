package io.routebox.dubbo.internal.settings;

import static java.util.Objects.requireNonNullElse;

import io.routebox.policy.Policy;
import java.util.List;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.dubbo.rpc.model.ApplicationModel;
import org.jspecify.annotations.Nullable;

/**
 * Finds the consumer's policy and listeners. It never asks Dubbo's merged configuration: the config
 * centre feeds that, and whoever writes rules could then choose the policy.
 */
public final class LocalSettings {
  private static final String POLICY = "routebox.policy";
  private static final String POLICY_RESOURCE = "routebox-policy.yaml";

  private final ApplicationModel application;
  private final Optional<SpringSettings> spring;

  public LocalSettings(ApplicationModel application) {
    this.application = application;
    this.spring = springOf(application);
  }

  private static Optional<SpringSettings> springOf(ApplicationModel application) {
    try {
      return SpringSettings.of(application);
    } catch (NoClassDefFoundError e) {
      return Optional.empty();
    }
  }

  public Policy policy() {
    return Stream.<Supplier<@Nullable String>>of(
            () -> System.getProperty(POLICY),
            () -> System.getenv("ROUTEBOX_POLICY"),
            () -> spring.map(settings -> settings.property(POLICY)).orElse(null),
            // This part of Dubbo's configuration is the local dubbo.properties alone.
            () -> application.modelEnvironment().getPropertiesConfiguration().getProperty(POLICY),
            () ->
                loader().getResource(POLICY_RESOURCE) == null
                    ? null
                    : "classpath:" + POLICY_RESOURCE)
        .map(Supplier::get)
        .filter(name -> name != null && !name.isBlank())
        .findFirst()
        .map(String::strip)
        .map(Policy::load)
        .orElseGet(Policy::defaults);
  }

  /** Services on the class path, and Spring's beans. */
  public <T> List<T> components(Class<T> type) {
    return Stream.concat(
            ServiceLoader.load(type, loader()).stream().map(ServiceLoader.Provider::get),
            spring.stream().flatMap(settings -> settings.beans(type).stream()))
        .toList();
  }

  private static ClassLoader loader() {
    return requireNonNullElse(
        Thread.currentThread().getContextClassLoader(), LocalSettings.class.getClassLoader());
  }
}
