package io.routebox.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.alibaba.fastjson2.JSON;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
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
import java.util.regex.Pattern;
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
  private static final Pattern LAST_DIGITS = Pattern.compile("0[0-4]$");
  private static final Map<String, String> PINNED = Map.of("1003", "a", "1007", "b");

  private CanaryRules() {}

  private static long id(Invocation call) {
    return (Long) call.getArguments()[0];
  }

  private static String user(Invocation call) {
    return call.getAttachment("user");
  }

  private static long crc32(Invocation call) {
    CRC32 sum = new CRC32();
    sum.update(user(call).getBytes(UTF_8));
    return sum.getValue();
  }

  private static byte[] md5(Invocation call) {
    try {
      return MessageDigest.getInstance("MD5").digest(user(call).getBytes(UTF_8));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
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
        lane("percent", false, call -> crc32(call) % 100 < 5, percent, percent, percent),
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
            id + "[1001, 1003, 1007, 1009, 1013].include?(id)"),
        lane(
            "helper",
            true,
            call -> id(call) % 100 < 5,
            "function inRollout(key, percent) { return key % 100 < percent }; "
                + id
                + "inRollout(id, 5)",
            "def inRollout(key, percent) { key % 100 < percent }; " + id + "inRollout(id, 5)",
            "def in_rollout(key, percent) = key % 100 < percent; " + id + "in_rollout(id, 5)"),
        lane(
            "pattern",
            true,
            call -> LAST_DIGITS.matcher(user(call)).find(),
            user + "/0[0-4]$/.test(user)",
            user + "user =~ /0[0-4]$/",
            user + "user =~ /0[0-4]$/"),
        lane(
            "loop",
            true,
            call ->
                user(call).chars().reduce(0, (hash, unit) -> (hash * 31 + unit) % 1000003) % 100
                    < 5,
            user
                + "var h = 0; for (var j = 0; j < user.length; j++) { h = (h * 31 + user.charCodeAt(j)) % 1000003 }; h % 100 < 5",
            user
                + "int h = 0; for (char c : user.toCharArray()) { h = (h * 31 + (int) c) % 1000003 }; h % 100 < 5",
            user
                + "h = user.each_byte.reduce(0) { |sum, b| (sum * 31 + b) % 1000003 }; h % 100 < 5"),
        lane(
            "CRC32",
            true,
            call -> crc32(call) % 100 < 5,
            user
                + "LET crc = new java.util.zip.CRC32(); crc.update(user.getBytes()); crc.getValue() % 100 < 5",
            user
                + "LET crc = new java.util.zip.CRC32(); crc.update(user.bytes); crc.value % 100 < 5",
            user + "Zlib.crc32(user) % 100 < 5"),
        lane(
            "MD5",
            true,
            call -> (md5(call)[0] & 0xff) < 13,
            user
                + "(java.security.MessageDigest.getInstance('MD5').digest(user.getBytes())[0] & 0xff) < 13",
            user
                + "(java.security.MessageDigest.getInstance('MD5').digest(user.bytes)[0] & 0xff) < 13",
            "require 'digest'; " + user + "Digest::MD5.hexdigest(user)[0, 2].to_i(16) < 13"),
        lane(
            "branches",
            true,
            call -> id(call) % 100 < 5,
            "var key; if (invocation.getAttachment('override')) { key = 0 } else { key = invocation.getArguments()[0] }; key % 100 < 5",
            "def key; if (invocation.getAttachment('override')) { key = 0 } else { key = invocation.getArguments()[0] }; key % 100 < 5",
            "key = invocation.getAttachment('override'); key ||= invocation.getArguments()[0]; key.to_i % 100 < 5"),
        lane(
            "map",
            true,
            call -> PINNED.containsKey(user(call)),
            user + "LET pinned = { '1003': 'a', '1007': 'b' }; pinned[user] !== undefined",
            user + "LET pinned = ['1003': 'a', '1007': 'b']; pinned[user] != null",
            user + "pinned = { '1003' => 'a', '1007' => 'b' }; pinned[user]"),
        lane(
            "JSON",
            true,
            call -> JSON.parseObject(call.getAttachment("context")).getLongValue("id") % 100 < 5,
            "JSON.parse(invocation.getAttachment('context')).id % 100 < 5",
            "new groovy.json.JsonSlurper().parseText(invocation.getAttachment('context')).id % 100 < 5",
            "require 'json'; JSON.parse(invocation.getAttachment('context'))['id'] % 100 < 5"));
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
