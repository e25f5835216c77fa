package io.routebox.cli.internal.registry;

import io.routebox.document.Text;
import io.routebox.engine.ServiceUrl;
import io.routebox.rule.Bundle;
import io.routebox.rule.Scope;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Warns of names that the registry has no sign of. A rule may come before its service, so none is
 * refused.
 */
public final class KnownServices {
  private final Registry registry;

  public KnownServices(Registry registry) {
    this.registry = registry;
  }

  public void check(Scope.Service service) {
    Optional<List<ServiceUrl>> registered =
        registry.read(store -> store.registered(service.name()));
    if (registered.isEmpty()) {
      warnOf(service.name(), registry.read(Store::serviceNames));
      return;
    }
    Scope anyHost =
        new Scope.Service(
            Scope.Service.ANY_HOST, service.name(), service.group(), service.version());
    if (!registered.get().isEmpty()
        && registered.get().stream()
            .allMatch(url -> anyHost.excludes(url, List.of()).isPresent())) {
      registry.warn(
          "no provider or consumer in the registry has the group and the version of "
              + anyHost
              + ", so the rule has no effect yet");
    }
  }

  /** A registry that lists no service at all is only a config centre, and tells nothing. */
  public void check(Bundle bundle) {
    List<String> names = registry.read(Store::serviceNames);
    bundle.rules().stream()
        .flatMap(
            rule ->
                rule.scope() instanceof Scope.Selector selector
                    ? selector.services().stream()
                    : Stream.<String>empty())
        .distinct()
        .filter(
            pattern ->
                !names.isEmpty()
                    && names.stream()
                        .noneMatch(new Scope.Selector(List.of(pattern), List.of())::mayInclude))
        .limit(20)
        .forEach(pattern -> warnOf(pattern, names));
  }

  private void warnOf(String service, List<String> names) {
    registry.warn(
        "the registry has no provider or consumer of "
            + service
            + ", so a rule for it has no effect yet"
            + hintAmong(service, names));
  }

  /** The words that name a service of much the same name, if there is one. */
  public String hintFor(String service) {
    return hintAmong(service, registry.read(Store::serviceNames));
  }

  private static String hintAmong(String service, List<String> names) {
    return Text.didYouMean(service, names.stream().filter(name -> !name.equals(service)).toList());
  }

  /** Only providers that are listed under their services' names count. */
  public void checkAddress(String address) {
    boolean any = false;
    for (String service : registry.read(Store::serviceNames)) {
      for (ServiceUrl url : registry.read(store -> store.registered(service)).orElse(List.of())) {
        if (url.host().equals(address) || url.address().equals(address)) {
          return;
        }
        any |= !url.protocol().equals("consumer");
      }
    }
    if (any) {
      registry.warn(
          "no service in the registry lists a provider at "
              + address
              + "; a drain goes by the host as providers register it");
    }
  }
}
