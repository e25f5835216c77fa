package io.routebox.benchmarks;

import io.routebox.engine.ServiceUrl;
import io.routebox.rule.Rule;
import java.util.List;
import java.util.Map;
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

  /**
   * The rule's text, which runs unchanged in Dubbo too. It puts the argument in a list, so each new
   * one runs the script.
   */
  static String text(String language) {
    return switch (language) {
      case "condition" -> "arguments[0] = z1* => zone = z1";
      case "javascript" ->
          """
          (function route(invokers) {
            function zoneOf(ids) { var id = ids[0]; return id.substring(0, 2); }
            var zone = zoneOf([invocation.getArguments()[0]]);
            var kept = new java.util.ArrayList();
            for (var i = 0; i < invokers.size(); i++) {
              if (zone == invokers.get(i).getUrl().getParameter('zone')) kept.add(invokers.get(i));
            }
            return kept;
          }(invokers))""";
      case "groovy" ->
          "def zoneOf(ids) { def id = ids[0]; id.substring(0, 2) }\ndef zone = zoneOf([invocation.getArguments()[0]])\ninvokers.findAll { it.getUrl().getParameter('zone') == zone }";
      case "ruby" ->
          "def zone_of(ids); id = ids[0]; id[0, 2]; end\nzone = zone_of([invocation.getArguments[0]])\ninvokers.select { |p| p.getUrl.getParameter('zone') == zone }";
      default -> throw new IllegalArgumentException(language);
    };
  }

  /**
   * The same job done another way: by a {@code pattern}, a {@code loop}, the {@code helper} as it
   * stands, or a {@code derived} read. With {@code available}, it asks each provider that too.
   */
  static String text(String language, String way) {
    String helper =
        Map.of(
                "javascript",
                "return id.substring(0, 2);",
                "groovy",
                "id.substring(0, 2)",
                "ruby",
                "id[0, 2]")
            .getOrDefault(language, "");
    String other =
        switch (way + " " + language) {
          case "pattern javascript" -> "return /^(z\\d):/.exec(id)[1];";
          case "pattern groovy" -> "(id =~ /^(z\\d):/)[0][1]";
          case "pattern ruby" -> "id[/^(z\\d):/, 1]";
          case "loop javascript" ->
              "var h = 0; for (var i = 0; i < id.length; i++) h = (h * 31 + id.charCodeAt(i)) % 1000003; return h < 0 ? '' : id.substring(0, 2);";
          case "loop groovy" ->
              "int h = 0; for (int i = 0; i < id.length(); i++) h = (h * 31 + id.codePointAt(i)) % 1000003; h < 0 ? '' : id.substring(0, 2)";
          case "loop ruby" ->
              "id.each_char.inject(0) { |h, c| (h * 31 + c.ord) % 1000003 } < 0 ? '' : id[0, 2]";
          default -> helper;
        };
    String text = helper.isEmpty() ? text(language) : text(language).replace(helper, other);
    if (way.startsWith("derived")) {
      String prefix = language.equals("ruby") ? "[0, 2]" : ".substring(0, 2)";
      text = text.replaceFirst("= zone(?:Of|_of)\\(\\[(.*)]\\)", "= $1" + prefix);
    }
    return way.endsWith("available")
        ? text.replaceFirst(
            "(zone == )?(invokers.get\\(i\\)|it|p)\\.getUrl", "$2.isAvailable() && $0")
        : text;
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
