package io.routebox.rule;

import static java.util.Objects.requireNonNullElse;

import io.routebox.engine.Provider;
import io.routebox.engine.ServiceUrl;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** Matches the patterns of a {@link Scope.Selector}. */
final class Selectors {
  private Selectors() {}

  static boolean matchesName(String pattern, String service) {
    int start = pattern.indexOf('/') + 1;
    int end = pattern.indexOf(':', start);
    return matches(pattern.substring(start, end < 0 ? pattern.length() : end), service);
  }

  static boolean matchesService(String pattern, ServiceUrl consumer, List<Provider> providers) {
    if (!matchesName(pattern, consumer.service())) {
      return false;
    }
    Scope.Service parts = Scope.Service.parse(pattern);
    return matchesPart(parts.group(), "group", consumer, providers)
        && matchesPart(parts.version(), "version", consumer, providers);
  }

  /** Where a consumer asks for {@code *} or for several, its providers tell what it has got. */
  private static boolean matchesPart(
      String pattern, String key, ServiceUrl consumer, List<Provider> providers) {
    String asked = requireNonNullElse(consumer.parameter(key), "");
    return pattern.isEmpty()
        || ((asked.equals("*") || asked.contains(","))
            ? providers.stream()
                .anyMatch(
                    provider ->
                        matches(pattern, requireNonNullElse(provider.url().parameter(key), "")))
            : matches(pattern, asked));
  }

  /** The applications that a consumer calls. */
  static Stream<String> applicationsOf(ServiceUrl consumer, List<Provider> providers) {
    return Stream.concat(
            Stream.of(consumer.parameter("remote.application")),
            providers.stream()
                .map(Provider::url)
                .map(
                    url ->
                        url.parameters()
                            .getOrDefault("remote.application", url.parameter("application"))))
        .filter(Objects::nonNull)
        .distinct();
  }

  /** Takes each piece between two stars at its first place, so nothing is tried twice. */
  static boolean matches(String pattern, String text) {
    if (pattern.indexOf('*') < 0) {
      return pattern.equals(text);
    }
    String[] pieces = pattern.split("\\*", -1);
    int at = text.startsWith(pieces[0]) ? pieces[0].length() : -1;
    for (int i = 1; i < pieces.length - 1 && at >= 0; i++) {
      at = text.indexOf(pieces[i], at);
      at += at < 0 ? 0 : pieces[i].length();
    }
    String last = pieces[pieces.length - 1];
    return at >= 0 && text.length() - at >= last.length() && text.endsWith(last);
  }
}
