package io.routebox.internal.adapter;

import io.routebox.document.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.Environment;
import org.springframework.core.env.MutablePropertySources;
import org.springframework.core.env.PropertySource;
import org.springframework.core.env.PropertySourcesPropertyResolver;

/**
 * Reads settings from those of Spring's property sources that are local. Only an adapter that has
 * Spring loads this class.
 */
public final class SpringProperties {
  /** The sources that Spring fills from this machine. Any other may be fed by a config centre. */
  private static final Pattern LOCAL =
      Pattern.compile(
          "commandLineArgs|systemProperties|systemEnvironment|defaultProperties|spring\\.application\\.json|Inlined Test Properties"
              + "|(Config resource '|applicationConfig: \\[)?(class path resource |file |classpath:|file:).*");

  private SpringProperties() {}

  public static @Nullable String get(Environment all, String key) {
    MutablePropertySources local = new MutablePropertySources();
    if (all instanceof ConfigurableEnvironment environment) {
      for (PropertySource<?> source : environment.getPropertySources()) {
        if (LOCAL.matcher(source.getName()).matches()) {
          local.addLast(source);
        } else if (!source.getName().equals("configurationProperties")
            && source.containsProperty(key)) {
          LoggerFactory.getLogger(SpringProperties.class)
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
}
