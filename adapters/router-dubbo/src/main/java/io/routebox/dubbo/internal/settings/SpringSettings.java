package io.routebox.dubbo.internal.settings;

import static java.util.Objects.requireNonNull;

import io.routebox.internal.adapter.SpringProperties;
import java.util.Collection;
import java.util.Optional;
import org.apache.dubbo.config.spring.extension.SpringExtensionInjector;
import org.apache.dubbo.rpc.model.ApplicationModel;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;

/** The only class that knows Spring, so that consumers without it work too. */
final class SpringSettings {
  private final ApplicationContext context;

  private SpringSettings(ApplicationContext context) {
    this.context = context;
  }

  static Optional<SpringSettings> of(ApplicationModel application) {
    // Fails with NoClassDefFoundError before Dubbo is asked for an extension that it cannot load.
    requireNonNull(ApplicationContext.class.getName());
    return Optional.ofNullable(SpringExtensionInjector.get(application).getContext())
        .map(SpringSettings::new);
  }

  @Nullable String property(String key) {
    return SpringProperties.get(context.getEnvironment(), key);
  }

  <T> Collection<T> beans(Class<T> type) {
    return context.getBeansOfType(type, false, false).values();
  }
}
