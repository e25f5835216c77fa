package io.routebox.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.time.LocalTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import org.apache.dubbo.rpc.Invocation;
import org.apache.dubbo.rpc.Invoker;

/**
 * A family of rules that send some calls to some providers, each in three languages and by hand in
 * Java.
 */
final class CanaryRules {
  /**
   * One way to choose.
   *
   * @param parameter what the chosen providers have {@code wanted} as
   * @param exact whether all who are given one call choose alike
   * @param scripts by language, statements that set {@code wanted}
   */
  record Choice(
      String name,
      String parameter,
      boolean exact,
      Function<Invocation, String> java,
      Map<String, String> scripts) {}

  private static final Set<Long> TESTERS = Set.of(1001L, 1003L, 1007L, 1009L, 1013L);
  private static final List<String> SHARDS = List.of("0", "1", "2", "3");

  private CanaryRules() {}

  private static long id(Invocation call) {
    return (Long) call.getArguments()[0];
  }

  private static String user(Invocation call) {
    return call.getAttachment("user");
  }

  private static Choice lane(
      String name,
      boolean exact,
      Predicate<Invocation> java,
      String javascript,
      String groovy,
      String ruby) {
    UnaryOperator<String> lane =
        test -> test.replaceFirst("(?s)^(.*; )?(.*)$", "$1LET wanted = ($2) ? 'canary' : 'stable'");
    return new Choice(
        name,
        "lane",
        exact,
        call -> java.test(call) ? "canary" : "stable",
        Map.of(
            "javascript",
            lane.apply(javascript),
            "groovy",
            lane.apply(groovy),
            "ruby",
            lane.apply(ruby)));
  }

  static List<Choice> all() {
    String id = "LET id = invocation.getArguments()[0]; ";
    String user = "LET user = invocation.getAttachment('user'); ";
    String percent = user + "routing.percent(user, 5)";
    return List.of(
        new Choice(
            "shard",
            "shard",
            true,
            call -> SHARDS.get((int) (id(call) % 4)),
            Map.of(
                "javascript",
                id + "LET wanted = String(id % 4)",
                "groovy",
                id + "LET wanted = (id % 4).toString()",
                "ruby",
                id + "wanted = (id % 4).to_s")),
        lane(
            "hash",
            false,
            call -> Math.abs(user(call).hashCode() % 100) < 5,
            user + "Math.abs(user.hashCode() % 100) < 5",
            user + "Math.abs(user.hashCode() % 100) < 5",
            user + "Zlib.crc32(user) % 100 < 5"),
        lane(
            "prefix",
            true,
            call -> user(call).startsWith("17"),
            user + "user.startsWith('17')",
            user + "user.startsWith('17')",
            user + "user.start_with?('17')"),
        lane(
            "suffix",
            true,
            call -> user(call).endsWith("3") || user(call).endsWith("7"),
            user + "['3', '7'].indexOf(user.slice(-1)) >= 0",
            user + "user[-1] in ['3', '7']",
            user + "%w[3 7].include?(user[-1])"),
        lane(
            "percent",
            false,
            call -> {
              CRC32 sum = new CRC32();
              sum.update(user(call).getBytes(UTF_8));
              return sum.getValue() % 100 < 5;
            },
            percent,
            percent,
            percent),
        lane(
            "random",
            false,
            call -> ThreadLocalRandom.current().nextInt(100) < 5,
            "Math.random() < 0.05",
            "new Random().nextInt(100) < 5",
            "rand(100) < 5"),
        lane(
            "window",
            false,
            call -> {
              int hour = LocalTime.now(ZoneId.systemDefault()).getHour();
              return hour >= 22 || hour < 6;
            },
            "LET hour = new Date().getHours(); hour >= 22 || hour < 6",
            "LET hour = java.time.LocalTime.now().getHour(); hour >= 22 || hour < 6",
            "hour = Time.now.hour; hour >= 22 || hour < 6"),
        lane(
            "range",
            true,
            call -> id(call) >= 1000 && id(call) < 5000,
            id + "id >= 1000 && id < 5000",
            id + "id in 1000L..<5000L",
            id + "(1000...5000).cover?(id)"),
        lane(
            "list",
            true,
            call -> TESTERS.contains(id(call)),
            id + "[1001, 1003, 1007, 1009, 1013].indexOf(Number(id)) >= 0",
            id + "id in [1001L, 1003L, 1007L, 1009L, 1013L]",
            id + "[1001, 1003, 1007, 1009, 1013].include?(id)"));
  }

  /** A rule in Dubbo's Java-like style, or in the language's own. */
  static String script(Choice choice, String language, boolean javaLike, boolean asksAvailability) {
    String form =
        switch (language + (javaLike ? " as Java" : "")) {
          case "javascript as Java" ->
              "(function route(invokers) {\n%s;\nvar kept = new java.util.ArrayList();\nfor (var i = 0; i < invokers.size(); i++) {\n  var p = invokers.get(i);\n  if (wanted == p.getUrl().getParameter('%s')%s) kept.add(p);\n}\nreturn kept;\n}(invokers))";
          case "groovy as Java" ->
              "%s\nList kept = new ArrayList()\nfor (int i = 0; i < invokers.size(); i++) {\n  def p = invokers.get(i)\n  if (wanted.equals(p.getUrl().getParameter('%s'))%s) kept.add(p)\n}\nreturn kept";
          case "ruby as Java" ->
              "%s\nkept = []\nfor i in 0...invokers.size\n  p = invokers.get(i)\n  kept << p if wanted == p.getUrl.getParameter('%s')%s\nend\nkept";
          case "javascript" -> "%s;\ninvokers.filter(p => p.url.getParameter('%s') === wanted%s)";
          case "groovy" -> "%s\ninvokers.findAll { p -> p.url.getParameter('%s') == wanted%s }";
          default -> "%s\ninvokers.select { |p| p.url.get_parameter('%s') == wanted%s }";
        };
    String declare =
        language.equals("ruby")
            ? ""
            : language.equals("groovy") ? "def " : javaLike ? "var " : "const ";
    return form.formatted(
        requireNonNull(choice.scripts().get(language)).replace("LET ", declare),
        choice.parameter(),
        asksAvailability ? " && p.isAvailable()" : "");
  }

  static List<Invoker<Object>> byHand(
      Choice choice, boolean asksAvailability, List<Invoker<Object>> providers, Invocation call) {
    String wanted = choice.java().apply(call);
    List<Invoker<Object>> kept = new ArrayList<>();
    for (Invoker<Object> provider : providers) {
      if (wanted.equals(provider.getUrl().getParameter(choice.parameter()))
          && (!asksAvailability || provider.isAvailable())) {
        kept.add(provider);
      }
    }
    return kept;
  }

  /** The choice of {@code examples/canary}, whose scripts are files. */
  static Choice example() {
    return lane(
        "example",
        true,
        call -> "canary".equals(call.getAttachment("lane")) || id(call) % 100 < 5,
        "",
        "",
        "");
  }

  static List<String> providers(int count) {
    return IntStream.range(0, count)
        .mapToObj(
            i ->
                Zones.provider(i)
                    + "&shard="
                    + i % 4
                    + "&lane="
                    + (i % 20 == 1 ? "canary" : "stable"))
        .toList();
  }
}
