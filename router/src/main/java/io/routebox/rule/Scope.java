package io.routebox.rule;

import io.routebox.document.Text;
import io.routebox.engine.Provider;
import io.routebox.engine.ServiceUrl;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The consumers that a rule is for. */
public sealed interface Scope {
  /** Every consumer of every service. */
  Scope EVERYONE = new Everyone();

  /** Why the rule is not for this consumer of these providers; empty if it is. */
  Optional<String> excludes(ServiceUrl consumer, List<Provider> providers);

  /** The scope of a bare rule. */
  record Everyone() implements Scope {
    @Override
    public Optional<String> excludes(ServiceUrl consumer, List<Provider> providers) {
      return Optional.empty();
    }

    @Override
    public String toString() {
      return "every service";
    }
  }

  /**
   * The consumers of one service.
   *
   * @param host the one consumer host, or {@link #ANY_HOST}
   * @param group empty for none, which matches only consumers that have none
   * @param version likewise
   */
  record Service(String host, String name, String group, String version) implements Scope {
    /** The host that stands for every consumer. */
    public static final String ANY_HOST = "0.0.0.0";

    /** Reads {@code group/service:version} or {@code service:version:group}, for any host. */
    public static Service parse(String key) {
      int slash = key.indexOf('/');
      String[] parts = (key.substring(slash + 1) + "::").split(":", -1);
      return new Service(
          ANY_HOST, parts[0], slash < 0 ? parts[2] : key.substring(0, slash), parts[1]);
    }

    @Override
    public Optional<String> excludes(ServiceUrl consumer, List<Provider> providers) {
      if (!(name.equals("*") || name.equals(consumer.service()))
          || !accepts(consumer.parameter("group"), group)
          || !accepts(consumer.parameter("version"), version)) {
        return Optional.of("the rule is for the service " + Text.shorten(serviceKey(), 200));
      }
      boolean here = host.equals(ANY_HOST) || host.equalsIgnoreCase(consumer.host());
      return here
          ? Optional.empty()
          : Optional.of("the rule is for the consumer on " + Text.shorten(host, 200));
    }

    /** As in Dubbo's registry, a consumer may ask for {@code *} or for several. */
    private static boolean accepts(@Nullable String asked, String value) {
      return asked == null
          ? value.isEmpty()
          : asked.equals("*")
              || asked.equals(value)
              || List.of(asked.split("\\s*,\\s*", -1)).contains(value);
    }

    private String serviceKey() {
      return (group.isEmpty() ? "" : group + "/") + name + (version.isEmpty() ? "" : ":" + version);
    }

    @Override
    public String toString() {
      return serviceKey() + (host.equals(ANY_HOST) ? "" : " on " + host);
    }
  }

  /**
   * The consumers that are, or that call, an application.
   *
   * @param assumed whether providers that name no application count as this one
   */
  record Application(String name, boolean assumed) implements Scope {
    @Override
    public Optional<String> excludes(ServiceUrl consumer, List<Provider> providers) {
      List<String> called = Selectors.applicationsOf(consumer, providers).toList();
      boolean applies =
          name.equals(consumer.parameter("application"))
              || called.contains(name)
              || (assumed && called.isEmpty());
      return applies
          ? Optional.empty()
          : Optional.of("the rule is for the application " + Text.shorten(name, 200));
    }

    @Override
    public String toString() {
      return "application " + name;
    }
  }

  /**
   * The consumers that a bundle's rule is for. In a pattern, {@code *} stands for any text. If both
   * lists have patterns, one of each has to match; if neither has, the rule is for every service.
   *
   * @param services each {@code [GROUP/]NAME[:VERSION]}, which takes any group and any version that
   *     it does not name
   * @param applications those of the providers
   */
  record Selector(List<String> services, List<String> applications) implements Scope {
    /** Copies the lists. */
    public Selector {
      services = List.copyOf(services);
      applications = List.copyOf(applications);
    }

    /** Whether a service of this name is selected, in some group, version and application. */
    public boolean mayInclude(String service) {
      return services.isEmpty()
          || services.stream().anyMatch(pattern -> Selectors.matchesName(pattern, service));
    }

    @Override
    public Optional<String> excludes(ServiceUrl consumer, List<Provider> providers) {
      return (services.isEmpty()
                  || services.stream()
                      .anyMatch(pattern -> Selectors.matchesService(pattern, consumer, providers)))
              && (applications.isEmpty()
                  || Selectors.applicationsOf(consumer, providers)
                      .anyMatch(
                          name ->
                              applications.stream()
                                  .anyMatch(pattern -> Selectors.matches(pattern, name))))
          ? Optional.empty()
          : Optional.of("the rule is for " + Text.shorten(toString(), 200));
    }

    @Override
    public String toString() {
      return (services.isEmpty() ? "every service" : String.join(", ", services))
          + (applications.isEmpty() ? "" : " of application " + String.join(", ", applications));
    }
  }
}
