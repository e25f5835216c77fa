package io.routebox.benchmarks;

import io.routebox.engine.ServiceUrl;
import io.routebox.rule.Rule;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The one job that everything here does: keep the providers in the zone that an argument starts
 * with.
 */
final class Zones {
  static final String CONSUMER =
      "consumer://10.9.9.9/com.foo.BarService?interface=com.foo.BarService&application=web&methods=find,save";
  static final List<String> LANGUAGES = List.of("javascript", "groovy", "ruby");
  static final int COUNT = 4;

  private Zones() {}

  /** The rule's text, which runs unchanged in Dubbo too. */
  static String text(String language) {
    return switch (language) {
      case "condition" -> "arguments[0] = z1* => zone = z1";
      case "javascript" ->
          """
          (function route(invokers) {
            var zone = invocation.getArguments()[0].substring(0, 2);
            var kept = new java.util.ArrayList();
            for (var i = 0; i < invokers.size(); i++) {
              if (zone == invokers.get(i).getUrl().getParameter('zone')) kept.add(invokers.get(i));
            }
            return kept;
          }(invokers))""";
      case "groovy" ->
          "def zone = invocation.getArguments()[0].substring(0, 2)\ninvokers.findAll { it.getUrl().getParameter('zone') == zone }";
      case "ruby" ->
          "zone = invocation.getArguments[0][0, 2]\ninvokers.select { |p| p.getUrl.getParameter('zone') == zone }";
      default -> throw new IllegalArgumentException(language);
    };
  }

  static Rule rule(String language) {
    return (language.equals("condition")
            ? Rule.condition(text(language))
            : Rule.script(language, text(language)))
        .withRuntime(true);
  }

  /** The same rule under another hash. */
  static Rule variant(String language, long number) {
    return (language.equals("condition")
            ? Rule.condition(text(language) + " & serial != " + number)
            : Rule.script(language, "serial" + number + " = " + number + ";\n" + text(language)))
        .withRuntime(true);
  }

  static String provider(int index) {
    return "dubbo://10.0."
        + index / 250
        + "."
        + index % 250
        + ":20880/com.foo.BarService?interface=com.foo.BarService&methods=find,save&side=provider&weight=100&zone=z"
        + index % COUNT;
  }

  static List<String> providers(int count) {
    return IntStream.range(0, count).mapToObj(Zones::provider).toList();
  }

  /** Throws unless these are the providers of the zone {@code z1}. */
  static void check(List<String> addresses, int count) {
    List<String> expected =
        IntStream.range(0, count)
            .filter(i -> i % COUNT == 1)
            .mapToObj(i -> ServiceUrl.parse(provider(i)).address())
            .toList();
    if (!addresses.equals(expected)) {
      throw new IllegalStateException(
          "selected " + addresses.size() + " providers, and not the zone's " + expected.size());
    }
  }
}
