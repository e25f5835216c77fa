package io.routebox.dubbo.internal.settings;

import static java.util.Objects.requireNonNull;

import io.routebox.document.Text;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.dubbo.config.spring.extension.SpringExtensionInjector;
import org.apache.dubbo.rpc.model.ApplicationModel;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.springframework.context.ApplicationContext;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.MutablePropertySources;
import org.springframework.core.env.PropertySource;
import org.springframework.core.env.PropertySourcesPropertyResolver;

/** The only class that knows Spring, so that consumers without it work too. */
final class SpringSettings {
  /** The sources that Spring fills from this machine. Any other may be fed by a config centre. */
  private static final Pattern LOCAL =
      Pattern.compile(
          "commandLineArgs|systemProperties|systemEnvironment|defaultProperties|spring\\.application\\.json|Inlined Test Properties"
              + "|(Config resource '|applicationConfig: \\[)?(class path resource |file |classpath:|file:).*");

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
    MutablePropertySources local = new MutablePropertySources();
    if (context.getEnvironment() instanceof ConfigurableEnvironment environment) {
      for (PropertySource<?> source : environment.getPropertySources()) {
        if (LOCAL.matcher(source.getName()).matches()) {
          local.addLast(source);
        } else if (!source.getName().equals("configurationProperties")
            && source.containsProperty(key)) {
          LoggerFactory.getLogger(SpringSettings.class)
              .warn(
                  "{} in the property source {} is ignored, because that source may be remote",
                  key,
                  Text.printable(source.getName()));
        }
      }
    }
    PropertySourcesPropertyResolver resolver = new PropertySourcesPropertyResolver(local);
    // Spring gives each item of a YAML list a key of its own.
    List<String> items = new ArrayList<>();
    while (resolver.containsProperty(key + "[" + items.size() + "]")) {
      items.add(resolver.getProperty(key + "[" + items.size() + "]", ""));
    }
    return resolver.containsProperty(key) || items.isEmpty()
        ? resolver.getProperty(key)
        : String.join(",", items);
  }

  <T> Collection<T> beans(Class<T> type) {
    return context.getBeansOfType(type, false, false).values();
  }
}
