package io.routebox.dubbo.internal.settings;

import io.routebox.LocalSettings;
import java.util.List;
import java.util.Optional;
import org.apache.dubbo.rpc.model.ApplicationModel;

/**
 * Finds the consumer's settings and listeners. It never asks Dubbo's merged configuration: the
 * config centre feeds that, and whoever writes rules could then choose the policy.
 */
public final class DubboSettings {

  private final ApplicationModel application;
  private final Optional<SpringSettings> spring;

  public DubboSettings(ApplicationModel application) {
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

  public LocalSettings local() {
    return new LocalSettings(
        key ->
            spring
                .map(settings -> settings.property(key))
                .filter(value -> !value.isBlank())
                // This part of Dubbo's configuration is the local dubbo.properties alone.
                .orElseGet(
                    () ->
                        application
                            .modelEnvironment()
                            .getPropertiesConfiguration()
                            .getProperty(key)));
  }

  /** Spring's beans, if there are any. */
  public <T> List<T> beans(Class<T> type) {
    return spring.stream().flatMap(settings -> settings.beans(type).stream()).toList();
  }
}
